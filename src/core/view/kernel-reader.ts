import type { Kernel } from '../kernel/kernel.js';
import {
  DEEPEST,
  FRAME_BYTES,
  JSON_KEEPS_KEYS,
  JSON_LONGEST_NAME,
  NOTE_COUNT,
  NOTE_SHIFT,
  NOTE_VALUE,
  NOTE_VALUE_END,
  RECORD_DOUBLES,
  SPAN_COUNT,
  STATE_LENGTH,
  STATE_WORDS,
  TEXT_LENGTH,
} from '../kernel/view-layout.js';
import type { FieldValues } from '../match/field-values.js';
import { ByteQueue } from '../text/byte-queue.js';
import { decodeLeniently } from '../text/utf8.js';
import { Shifts } from './shifts.js';
import { Spans } from './spans.js';

/** The kernel takes this much at a time, which bounds its lists. */
const SLICE = 64 * 1024;

/** The most that the state of a reader of JSON grows to: its words, a key with room to overrun, and the frames. */
export const jsonStateBytes = (fields: FieldValues | undefined): number =>
  STATE_WORDS * 4 + (fields?.longestName ?? 0) + 64 + (DEEPEST + 1) * FRAME_BYTES;

export function newJsonState(fields: FieldValues | undefined, keepsKeys: boolean): Int32Array {
  const state = new Int32Array(STATE_WORDS);
  state[JSON_KEEPS_KEYS] = Number(keepsKeys);
  state[JSON_LONGEST_NAME] = fields?.longestName ?? 0;
  return state;
}

/** One stream's place in the kernel's reader of JSON or CSV, and what that has told of the text. */
export class KernelReader {
  readonly shifts: Shifts = new Shifts();
  readonly spans: Spans = new Spans();
  protected state: Int32Array;
  private readonly kernel: Kernel;
  private readonly format: 'json' | 'csv';
  protected readonly fields: FieldValues | undefined;
  private readonly unread: ByteQueue = new ByteQueue();
  private readonly text: ByteQueue = new ByteQueue();
  private lent = 0;

  constructor(kernel: Kernel, format: 'json' | 'csv', state: Int32Array, fields: FieldValues | undefined) {
    this.kernel = kernel;
    this.format = format;
    this.state = state;
    this.fields = fields;
  }

  /** The text is lent until the next call. */
  read(bytes: Uint8Array, isLast: boolean): Uint8Array {
    const { text } = this;
    text.drop(this.lent);
    let at = 0;
    do {
      this.readSlice(bytes.subarray(at, at + SLICE), isLast && at + SLICE >= bytes.length);
      at += SLICE;
    } while (at < bytes.length);
    const decided = this.decidedTo(text.offset + text.length, isLast);
    this.lent = isLast ? text.length : Math.max(0, decided - text.offset);
    return text.view(0, this.lent);
  }

  /** The text past this offset is held back. */
  protected decidedTo(length: number, _isLast: boolean): number {
    return length;
  }

  /** Of text that is still held. */
  protected textOf(start: number, end: number): string {
    const { text } = this;
    return decodeLeniently(text.view(), start - text.offset, end - text.offset);
  }

  protected takeNote(kind: number, offset: number, value: number): void {
    if (kind === NOTE_SHIFT) this.shifts.add(offset, value);
    else if (kind === NOTE_VALUE) this.fields?.openAt(offset, this.fields.fields.places[value]);
    else if (kind === NOTE_VALUE_END) this.fields?.close(offset);
  }

  private readSlice(slice: Uint8Array, isLast: boolean): void {
    const { unread, text, fields } = this;
    const { memory, calls, viewRoom: room } = this.kernel;
    const isJson = this.format === 'json';
    const length = unread.length + slice.length;
    room.reserve(isJson ? jsonStateBytes(fields) : this.state.byteLength, length, fields?.fields);
    const { bytes, words, doubles } = memory;
    const [state, end] = [room.state / 4, room.source + length];
    words.set(this.state, state);
    if (unread.length > 0) bytes.set(unread.view(), room.source);
    bytes.set(slice, room.source + unread.length);
    const read = isJson ? calls.readJson : calls.readCsv;
    const stop = read(room.source, end, room.text, text.offset + text.length, isLast);
    unread.clear();
    if (stop < end) unread.append(bytes.subarray(stop, end));
    text.append(bytes.subarray(room.text, room.text + words[state + TEXT_LENGTH]));
    if (words[state + STATE_LENGTH] > this.state.length) this.state = new Int32Array(words[state + STATE_LENGTH]);
    this.state.set(words.subarray(state, state + this.state.length));
    this.spans.add(doubles.subarray(room.spans / 8, room.spans / 8 + words[state + SPAN_COUNT] * RECORD_DOUBLES));
    for (let at = room.notes / 8, left = words[state + NOTE_COUNT]; left > 0; at += RECORD_DOUBLES, left--)
      this.takeNote(doubles[at], doubles[at + 1], doubles[at + 2]);
  }
}
