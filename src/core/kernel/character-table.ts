import { SYMBOL_NONE } from '../automaton/format.js';
import { standInFinder } from '../automaton/stand-ins.js';
import type { TableOptions } from '../automaton/tables.js';
import { describeCharacter } from '../text/character.js';
import { CR, ESC, LF } from '../text/constants.js';
import { Folder } from '../text/folder.js';
import { windows1252 } from '../text/utf8.js';
import {
  ASCII_SYMBOLS,
  CHARACTERS,
  GROUPS_SHIFT,
  INFO_HAS_PARTS,
  INFO_KIND_SHIFT,
  INFO_KNOWN,
  INFO_LOWER,
  INFO_MARK,
  INFO_PLAIN,
  INFO_SKIPPED,
  INFO_UPPER,
  MOST_PARTS,
  PART_IS_LAST,
  PART_RANK_SHIFT,
  PARTS,
  STRAY_CODES,
} from './layout.js';
import type { Memory } from './memory.js';

/** Tells the kernel what each code point means under one dictionary, the first time that it meets it. */
export class CharacterTable {
  private readonly memory: Memory;
  private readonly options: TableOptions;
  private readonly symbols: Map<number, number> = new Map();
  /** Lists of parts are shared, so all of Unicode fits the fixed area. */
  private readonly partLists: Map<string, number> = new Map();
  private partCount = 0;
  private readonly standIns: Int32Array;
  private findStandIn: ((code: number) => number) | undefined;

  constructor(memory: Memory, alphabet: Int32Array, standIns: Uint8Array, options: TableOptions) {
    this.standIns = new Int32Array(Uint8Array.from(standIns).buffer);
    this.memory = memory;
    this.options = options;
    for (let symbol = 0; symbol < alphabet.length; symbol++) this.symbols.set(alphabet[symbol], symbol);
    const strayCodes = new Uint16Array(memory.bytes.buffer, STRAY_CODES, 0x80);
    for (let code = 0; code < 0x80; code++) {
      const info = this.describe(code);
      memory.words[CHARACTERS / 4 + code] = info;
      memory.bytes[ASCII_SYMBOLS + code] = info;
      strayCodes[code] = windows1252(0x80 + code);
    }
  }

  symbolOf(code: number): number {
    return this.symbols.get(code) ?? SYMBOL_NONE;
  }

  /** The symbol that a character begins with; none if no pattern can hold all of it. */
  firstSymbolOf(code: number): number {
    const symbols = describeCharacter(code, this.options).folded.map((part) => this.symbolOf(part));
    return symbols.includes(SYMBOL_NONE) ? SYMBOL_NONE : (symbols[0] ?? SYMBOL_NONE);
  }

  standInOf(code: number): number {
    if (this.findStandIn === undefined) {
      const folder = new Folder(this.options);
      this.findStandIn = standInFinder(
        this.standIns,
        (each: number) => folder.character(each),
        (part: number): boolean => this.symbols.has(part),
      );
    }
    return this.findStandIn(code);
  }

  describe(code: number): number {
    const { role, kind, folded, ranks, groups } = describeCharacter(code, this.options);
    const char = String.fromCodePoint(code);
    const letterCase = char !== char.toLowerCase() ? INFO_UPPER : char !== char.toUpperCase() ? INFO_LOWER : 0;
    const info = INFO_KNOWN | letterCase | (kind << INFO_KIND_SHIFT) | (role === 'mark' ? INFO_MARK : 0);
    if (role === 'skipped') return info | INFO_SKIPPED;
    if (this.options.lineBuffered && (code === LF || code === CR)) return info | INFO_PLAIN | SYMBOL_NONE;
    const symbols = folded.map((part) => this.symbolOf(part));
    if (symbols.length === 0) return info;
    // ESC is never plain, so that the fast paths stop at it and look for a sequence.
    const isPlain =
      role !== 'mark' && code !== ESC && (symbols.length === 1 || symbols.every((symbol) => symbol === SYMBOL_NONE));
    if (isPlain) return info | INFO_PLAIN | symbols[0] | (groups[0] << GROUPS_SHIFT);
    return (
      info |
      INFO_HAS_PARTS |
      this.storeParts(
        symbols.map((symbol, index) => symbol | (ranks[index] << PART_RANK_SHIFT) | (groups[index] << GROUPS_SHIFT)),
      )
    );
  }

  private storeParts(parts: number[]): number {
    const key = parts.join();
    let first = this.partLists.get(key);
    if (first === undefined) {
      first = this.partCount;
      this.partCount += parts.length;
      if (this.partCount > MOST_PARTS) throw new Error('the table of character parts is full');
      this.memory.words.set(parts, PARTS / 4 + first);
      this.memory.words[PARTS / 4 + this.partCount - 1] |= PART_IS_LAST;
      this.partLists.set(key, first);
    }
    return first;
  }
}
