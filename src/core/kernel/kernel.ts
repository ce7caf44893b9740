import { NON_NAME_BITS } from '../automaton/people/format.js';
import { KERNEL_SECTIONS, type TableOptions, type Tables } from '../automaton/tables.js';
import { LOOK_BEHIND } from '../text/constants.js';
import { decodeLeniently, decoder, encoder } from '../text/utf8.js';
import { CharacterTable } from './character-table.js';
import type { Charsets } from './charsets.js';
import { type Counter, newCounter } from './counter.js';
import {
  type DecodingSetting,
  type Host,
  type Instance,
  instantiate,
  type KernelCalls,
  type Setting,
} from './instance.js';
import {
  ENTRY_BYTES,
  ENTRY_MASK,
  MASK_FILL,
  MATCH_EXTRA,
  MATCH_WORDS,
  PADDING,
  RESULT_LIMIT,
  RESULT_OUTPUT,
  RESULT_OUTPUT_BOUND,
  SLICE_SLACK,
} from './layout.js';
import { Area, Memory } from './memory.js';
import { ViewRoom } from './view-room.js';

export interface KernelOptions extends TableOptions {
  readonly entryCount: number;
  readonly leftmostLongest: boolean;
  readonly maskChar: string;
  readonly strategy: number;
  readonly sliceLength: number;
  readonly isSpeltAs: Host['isSpeltAs'];
  readonly entityCode: (name: string) => number;
  readonly charsets: Charsets;
  /** The text that replaces an entry's matches; undefined to fill them. */
  readonly maskOf: (entry: number) => string | undefined;
}

const SPARE_BYTES = 256 * 1024;
/** Before a window: its context, and zeros before that. */
const ROOM_BEFORE = Math.ceil((LOOK_BEHIND + PADDING) / 64) * 64;
/** The longest list of one window has two occurrences of three words at each byte. */
const LIST_BYTES_PER_BYTE = 24;

/**
 * One dictionary in WebAssembly memory, with room to work on one window. Any number of streams share it,
 * so what it holds about a window is good only until the next call to `find`.
 */
export class Kernel {
  readonly calls: KernelCalls;
  readonly memory: Memory;
  readonly counter: Counter;
  readonly viewRoom: ViewRoom;
  /** Where a window's text begins, with LOOK_BEHIND bytes of room before it. */
  input = 0;
  matches = 0;
  candidates = 0;
  /** It is set by the DFA, if there is one. */
  nextState: Host['nextState'] | undefined;
  anchorStarts = 0;
  /** For each level of nesting, the room that decoded text has needed there. */
  readonly decodedRooms: number[] = [];
  private readonly instance: Instance;
  private readonly options: KernelOptions;
  private readonly sectionSizes: number[];
  private readonly fillLength: number;
  private readonly maskAddresses: Map<string, number> = new Map();
  /** The fill of each short length. */
  private readonly fills: string[] = new Array(128).fill('');
  private capacity = 0;
  private readonly characters: CharacterTable;
  private readonly areas: Record<'input' | 'output' | 'replacements', Area>;
  private readonly decodedAreas: Area[] = [];

  constructor({ shape, sections, alphabet }: Tables, options: KernelOptions) {
    this.options = options;
    this.sectionSizes = KERNEL_SECTIONS.map((name) => sections[name].length);
    const memory = new Memory(this.sectionSizes.reduce((sum, size) => sum + size, SPARE_BYTES));
    const characters = new CharacterTable(memory, alphabet, sections.standIns, options);
    this.memory = memory;
    this.characters = characters;
    const [input, output, replacements] = [0, 0, 0].map(() => new Area(memory));
    this.areas = { input, output, replacements };
    const textAt = (start: number, end: number): string => decoder.decode(memory.bytes.subarray(start, end));
    this.instance = instantiate(memory.wasm, {
      describe: (code: number): number => characters.describe(code),
      standInOf: (code: number): number => characters.standInOf(code),
      isSpeltAs: options.isSpeltAs,
      nextState: (row: number, byte: number): number => this.nextState?.(row, byte) ?? 0,
      entityCode: (start: number, end: number): number => options.entityCode(textAt(start, end)),
      placeOf: (from: number, start: number, end: number): number =>
        this.viewRoom.placeOf(from, decodeLeniently(memory.bytes, start, end)),
      isCharsetRead: (start: number, end: number): boolean => options.charsets.isRead(textAt(start, end)),
      codePageCharacter: (at: number, end: number): number => options.charsets.characterAt(memory.bytes, at, end),
    });
    this.calls = this.instance;
    this.calls.setUp();
    this.viewRoom = new ViewRoom(memory, this.calls);
    for (const name of KERNEL_SECTIONS) {
      const address = memory.allocate(sections[name].length);
      memory.bytes.set(sections[name], address);
      this.set({ [name]: address });
    }
    const fill = encoder.encode(options.maskChar);
    // A slice is never shorter than the history that is carried over to it, so carrying costs constant time a symbol.
    const sliceLength = Math.max(options.sliceLength, shape.longestPattern);
    const sliceRoom = sliceLength + SLICE_SLACK;
    const historyBytes = Math.ceil((shape.longestPattern + 1) / 16) * 64;
    this.fillLength = fill.length;
    this.counter = newCounter(this.calls, memory, options.entryCount);
    this.set({
      ...shape,
      splitsCase: Number(options.variants),
      lineBuffered: Number(options.lineBuffered),
      strategy: options.strategy,
      leftmostLongest: Number(options.leftmostLongest),
      fillCharacter: fill.reduceRight((word, byte) => (word << 8) | byte, 0),
      fillLength: fill.length,
      entryStates: this.counter.entryStates,
      countedEntries: this.counter.countedEntries,
      nonNames: options.people ? memory.allocate(8 << NON_NAME_BITS) : 0,
      sliceLength,
      symbols: memory.allocate(64 + sliceRoom * 2) + 64,
      states: memory.allocate(64 + sliceRoom * 4) + 64,
      offsets: memory.allocate(historyBytes + sliceRoom * 4) + historyBytes,
    });
  }

  setUpDecoding(settings: Partial<Record<DecodingSetting, number>>): void {
    this.set(settings);
    this.calls.setUpDecoding();
  }

  mayBeginPattern(code: number): boolean {
    return this.calls.childOf(0, this.characters.firstSymbolOf(code)) !== 0;
  }

  /** Views of the tables, good until memory next grows. The kernel has the only copy. */
  sections(): Tables['sections'] {
    const views = KERNEL_SECTIONS.map((name, index) => {
      const address: number = this.instance[name].value;
      return [name, this.memory.bytes.subarray(address, address + this.sectionSizes[index])];
    });
    return Object.fromEntries(views);
  }

  /** Makes room for a window of this many bytes. It may move `input`. */
  reserve(length: number): void {
    this.reserveLists(length);
    const input = this.areas.input.reserve(ROOM_BEFORE + length) + ROOM_BEFORE;
    if (input !== this.input) this.set({ input });
    this.input = input;
  }

  /** The address of room for the decoded texts of one level of nesting. */
  roomForDecoded(level: number, size: number): number {
    this.decodedAreas[level] ??= new Area(this.memory);
    return this.decodedAreas[level].reserve(size);
  }

  /** Gives these matches of the window, by their indexes, the very bytes that replace them. */
  replace(replacements: readonly (readonly [match: number, bytes: Uint8Array])[]): void {
    let at = this.areas.replacements.reserve(replacements.reduce((sum, [, bytes]) => sum + bytes.length + 8, 0));
    const { words } = this.memory;
    for (const [match, bytes] of replacements) {
      words[this.matches / 4 + match * MATCH_WORDS + MATCH_EXTRA] = at;
      words[at / 4] = bytes.length;
      this.memory.bytes.set(bytes, at + 4);
      at += (bytes.length + 7) & ~3;
    }
  }

  /** The masked text of the window from the address `covered` on. It spoils the input, and is lent. */
  render(covered: number, matchCount: number): Uint8Array {
    const { memory, calls } = this;
    memory.words[RESULT_OUTPUT_BOUND] = (memory.words[RESULT_LIMIT] - this.input) * this.fillLength;
    for (
      let match = calls.findUnmasked(0, matchCount);
      match < matchCount;
      match = calls.findUnmasked(match, matchCount)
    ) {
      this.installMask(memory.words[this.matches / 4 + match * MATCH_WORDS + 2]);
    }
    const end = calls.render(this.areas.output.reserve(memory.words[RESULT_OUTPUT_BOUND]), covered, matchCount);
    return memory.bytes.subarray(memory.words[RESULT_OUTPUT], end);
  }

  /** What survives of the text at these addresses, with a mask for each character if it `fills`. */
  hidden(start: number, end: number, fills: boolean): string {
    const output = this.areas.output.reserve((end - start) * this.fillLength);
    const stop = this.calls.writeHidden(output, start, end, fills);
    const { bytes } = this.memory;
    // Most often it is nothing but the fill, and decoding a short text costs far more than looking it up.
    const fill = this.options.maskChar.charCodeAt(0);
    let at = output;
    while (at < stop && bytes[at] === fill && fill < 0x80) at++;
    if (at < stop || stop - output >= this.fills.length) return decoder.decode(bytes.subarray(output, stop));
    this.fills[stop - output] ||= this.options.maskChar.repeat(stop - output);
    return this.fills[stop - output];
  }

  private installMask(entry: number): void {
    const text = this.options.maskOf(entry);
    let mask = MASK_FILL;
    if (text !== undefined) {
      const bytes = encoder.encode(text);
      mask = this.maskAddresses.get(text) ?? this.memory.take(4 + bytes.length, 4);
      this.memory.words[mask / 4] = bytes.length;
      this.memory.bytes.set(bytes, mask + 4);
      this.maskAddresses.set(text, mask);
    }
    this.memory.words[(this.counter.entryStates + entry * ENTRY_BYTES + ENTRY_MASK) / 4] = mask;
  }

  /** Makes room for what is listed of a text of this many bytes. Any lists in hand are lost. */
  reserveLists(length: number): void {
    if (length + LOOK_BEHIND <= this.capacity) return;
    const { memory } = this;
    const capacity = 2 ** Math.ceil(Math.log2(length + LOOK_BEHIND));
    const areas = {
      foldedText: memory.allocate(capacity),
      wordStarts: memory.allocate(capacity / 8),
      unspacedStarts: memory.allocate(capacity / 8),
      complexBytes: memory.allocate(capacity / 8),
      hitStarts: memory.allocate(capacity / 8),
      anchorStarts: memory.allocate(capacity / 8),
      doubtfulStarts: memory.allocate(capacity / 8),
      base64Bytes: memory.allocate(capacity / 8),
      capitals: memory.allocate(capacity / 8),
      hexBytes: memory.allocate(capacity / 8),
      runStarts: memory.allocate(capacity),
      hexStarts: memory.allocate(capacity * 2),
      stretches: memory.allocate(capacity * LIST_BYTES_PER_BYTE),
      hits: memory.allocate(capacity * 8),
      allowEnds: memory.allocate(capacity * 4),
      matches: memory.allocate(capacity * LIST_BYTES_PER_BYTE),
      candidates: memory.allocate(capacity * LIST_BYTES_PER_BYTE),
    };
    this.set(areas);
    this.matches = areas.matches;
    this.candidates = areas.candidates;
    this.anchorStarts = areas.anchorStarts;
    this.capacity = capacity;
  }

  private set(settings: Partial<Record<Setting, number>>): void {
    for (const [name, value] of Object.entries(settings)) this.instance[name as Setting].value = value;
  }
}
