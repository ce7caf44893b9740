import { READING_COUNT } from '../kernel/decode-layout.js';
import type { Kernel } from '../kernel/kernel.js';
import { PADDING, RESULT_SEGMENTS_END, RESULT_TEXT_END } from '../kernel/layout.js';
import { SourceMap } from './source-map.js';

/** A text in kernel memory, as one reading has decoded it. */
export interface Decoded {
  readonly reading: number;
  readonly start: number;
  readonly end: number;
  readonly map: SourceMap;
}

/** The room for text at a first try. Segments get four times as much. */
const FIRST_ROOM = 64 * 1024;

function tryDecoding(kernel: Kernel, readings: number, level: number, room: number): Decoded[] | undefined {
  const { calls, memory } = kernel;
  const area = kernel.roomForDecoded(level, room * 5);
  const all: Decoded[] = [];
  let [start, segments] = [area + PADDING, area + room];
  for (let reading = 0; reading < READING_COUNT; reading++) {
    if ((readings & (1 << reading)) === 0) continue;
    calls.setOutput(start, area + room - PADDING, segments, area + room * 5);
    if (!calls.decode(reading)) return undefined;
    const [end, segmentsEnd] = [memory.words[RESULT_TEXT_END], memory.words[RESULT_SEGMENTS_END]];
    if (end === start) continue;
    all.push({ reading, start, end, map: new SourceMap(memory, segments, segmentsEnd) });
    [start, segments] = [end + PADDING, segmentsEnd];
  }
  return all;
}

/** Decodes what the kernel has just planned. The texts are good until others are decoded at the same level of nesting. */
export function decodePlanned(kernel: Kernel, readings: number, level: number): Decoded[] {
  for (let room = Math.max(FIRST_ROOM, kernel.decodedRooms[level] ?? 0); ; room *= 2) {
    kernel.decodedRooms[level] = room;
    const all = tryDecoding(kernel, readings, level, room);
    if (all !== undefined) return all;
  }
}
