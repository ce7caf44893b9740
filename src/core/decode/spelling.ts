// How an encoded match is spelt in its source: which bytes a mask replaces. All other bytes in it survive.
import { CR, ESC, TAB } from '../text/constants.js';
import { characterLength, codePointAt, decodeLeniently } from '../text/utf8.js';
import type { Decoding } from './decoding.js';

/** A span is a start, an end and an action: one of these, or the byte to write. */
export const SPAN_FIELDS = 3;
export const FILL = -1;
export const DROP = -2;
/** A line break of a secret. It survives only if it is not encoded, as only then is it a line of the input. */
export const SECRET_BREAK = -3;

export interface Spelling {
  /** The match, decoded. */
  readonly text: string;
  spans: number[];
  /** It lies in base64 or hex, so its spans say what is written, whatever the mask. */
  isInPlace: boolean;
}

/** An occurrence, by its addresses in some text. One that is written there as it is has no spelling. */
export interface Hit {
  start: number;
  end: number;
  rank: number;
  /** The readings that led to it, as the digits of a number. */
  route: number;
  spelling?: Spelling;
}

/** As in plain text, each character is filled, its marks go, and line breaks, tabs and colours survive. */
export function spell({ kernel, folder, isSecret }: Decoding, { start, end, rank }: Hit): Spelling {
  const { bytes } = kernel.memory;
  const spans: number[] = [];
  for (let at = start, next = start; at < end; at = next) {
    const byte = bytes[at];
    const sequenceEnd = byte === ESC ? kernel.calls.csiEnd(at) : 0;
    next = sequenceEnd || at + characterLength(bytes, at, end);
    const isBreak = byte >= TAB && byte <= CR;
    if (isBreak && isSecret(rank)) spans.push(at, next, SECRET_BREAK);
    if (isBreak || sequenceEnd !== 0) continue;
    const role = byte < 0x80 ? 'base' : folder.character(codePointAt(bytes, at, next - at)).role;
    spans.push(at, next, role === 'mark' || role === 'skipped' ? DROP : FILL);
  }
  return { text: decodeLeniently(bytes, start, end), spans, isInPlace: false };
}

/** The same spelling, with `origin` added to each address. */
export const shifted = (spelling: Spelling, origin: number): Spelling => ({
  ...spelling,
  spans: spelling.spans.map((field, index) => (index % SPAN_FIELDS === 2 ? field : field + origin)),
});

/** The same spelling, less what lies past `end`. */
export function cutAt(spelling: Spelling, end: number): Spelling {
  const spans: number[] = [];
  for (let index = 0; spelling.spans[index] < end; index += SPAN_FIELDS)
    spans.push(spelling.spans[index], Math.min(end, spelling.spans[index + 1]), spelling.spans[index + 2]);
  return { ...spelling, spans };
}

/** Replace the bytes from the first offset up to the second by the text. */
export type Run = [start: number, end: number, text: string];

/**
 * The edits that mask the spans from the offset `from` on: a fill, or `mask` and then nothing.
 * There is always one, since a mask must be written even if all of its match was covered.
 */
export function runsOf(
  { spans, isInPlace }: Spelling,
  from: number,
  maskChar: string,
  mask: string | undefined,
): Run[] {
  const fill = isInPlace || mask === undefined ? maskChar : '';
  const runs: Run[] = [];
  let run: Run | undefined;
  for (let index = 0; index < spans.length; index += SPAN_FIELDS) {
    if (spans[index + 1] <= from || spans[index + 2] === SECRET_BREAK) continue;
    const [start, end, action] = [Math.max(from, spans[index]), spans[index + 1], spans[index + 2]];
    if (run?.[1] !== start) {
      run = [start, end, ''];
      runs.push(run);
    }
    run[1] = end;
    run[2] += action === FILL ? fill : action === DROP ? '' : String.fromCharCode(action);
  }
  if (runs.length === 0) runs.push([from, from, '']);
  if (!isInPlace) runs[0][2] = (mask ?? '') + runs[0][2];
  return runs;
}
