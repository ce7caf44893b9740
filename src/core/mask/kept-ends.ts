import { FILL, SPAN_FIELDS, type Spelling } from '../decode/spelling.js';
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

/** Takes where each character starts. The ends take at most half, and the first goes first. */
function between(masks: Masks, starts: readonly number[], start: number, end: number): [number, number] {
  const half = starts.length >> 1;
  const first = Math.min(masks.keepFirst, half);
  const last = Math.min(masks.keepLast, half - first);
  return [first === 0 ? start : starts[first], last === 0 ? end : starts[starts.length - last]];
}

/** The part of a match that is masked when its ends stay readable. */
export function withoutKeptEnds(
  kernel: Kernel,
  folder: Folder,
  masks: Masks,
  start: number,
  end: number,
): [number, number] {
  if (masks.holdsSecret(decodeLeniently(kernel.memory.bytes, start, end))) return [start, end];
  return between(masks, characterStarts(kernel, folder, start, end), start, end);
}

/** The same for an encoded match. */
export function withoutKeptSpans(masks: Masks, spelling: Spelling): Spelling {
  const { text, spans, isInPlace } = spelling;
  if (isInPlace || masks.holdsSecret(text)) return spelling;
  const starts: number[] = [];
  for (let index = 0; index < spans.length; index += SPAN_FIELDS) if (spans[index + 2] === FILL) starts.push(index);
  const [first, last] = between(masks, starts, 0, spans.length);
  // A span with a byte to write is one of another term, in a tag that the match spans.
  const stays = (index: number): boolean => (index >= first && index < last) || spans[index + 2] >= 0;
  return { ...spelling, spans: spans.filter((_, index) => stays(index - (index % SPAN_FIELDS))) };
}
