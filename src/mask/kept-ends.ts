import type { Kernel } from '../kernel/kernel.js';
import { CR, ESC, LF, TAB } from '../text/constants.js';
import type { Folder } from '../text/folder.js';
import { characterLength, codePointAt, decodeLeniently } from '../text/utf8.js';
import type { Masks } from './masks.js';

/** The addresses of the characters that a fill would mask. */
function characterStarts(kernel: Kernel, folder: Folder, start: number, end: number): number[] {
  const { bytes } = kernel.memory;
  const starts: number[] = [];
  for (let at = start; at < end; ) {
    const sequenceEnd = bytes[at] === ESC ? kernel.calls.csiEnd(at) : 0;
    if (sequenceEnd !== 0) {
      at = sequenceEnd;
      continue;
    }
    const length = characterLength(bytes, at, end);
    const code = codePointAt(bytes, at, length);
    const { role } = folder.character(code);
    if (role === 'base' || (role === 'space' && code !== LF && code !== CR && code !== TAB)) starts.push(at);
    at += length;
  }
  return starts;
}

/** The part of a match that is masked when its ends stay readable. They take at most half, and the first goes first. */
export function withoutKeptEnds(
  kernel: Kernel,
  folder: Folder,
  masks: Masks,
  start: number,
  end: number,
): [number, number] {
  if (masks.holdsSecret(decodeLeniently(kernel.memory.bytes, start, end))) return [start, end];
  const starts = characterStarts(kernel, folder, start, end);
  const half = starts.length >> 1;
  const first = Math.min(masks.keepFirst, half);
  const last = Math.min(masks.keepLast, half - first);
  return [first === 0 ? start : starts[first], last === 0 ? end : starts[starts.length - last]];
}
