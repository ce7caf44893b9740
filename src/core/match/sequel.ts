// Follows a match from its line into the next ones.
import { figure } from '../dictionary/limits.js';
import type { WarnAt } from '../errors.js';
import { decodeLeniently } from '../text/utf8.js';
import { LONGEST_CREDENTIAL } from './detect/credentials.js';
import { latin1 } from './detect/detector.js';
import type { LineMatch, Sequel, Span } from './expression.js';
import type { Window } from './window.js';

/** Most sequels are decided within this many bytes. */
const FIRST_LOOK = 256;
const TOO_LONG = `the value of a field may go on for over ${figure(LONGEST_CREDENTIAL)} bytes, and is not masked past its first line; check the output`;

/** The addresses of all that is to be masked. `own` is the part in the match's own line, which ends at `lineEnd`. */
export function withSequel(
  window: Window,
  match: LineMatch,
  own: Span | undefined,
  lineEnd: number,
  separator: number,
  warn: WarnAt,
): Span[] | 'unfinished' {
  let found: ReturnType<Sequel> = 'unfinished';
  for (let length = FIRST_LOOK; found === 'unfinished'; length *= 4) {
    const text = latin1(window, lineEnd, length);
    const valueEnd = separator === 0 ? text.indexOf('\0') : -1;
    const isComplete = valueEnd >= 0 || (window.isLast && text.length < length);
    found = (match.sequel as Sequel)(valueEnd >= 0 ? text.slice(0, valueEnd) : text, isComplete);
    if (found !== 'unfinished') break;
    if (text.length < length) return found;
    if (length < (match.longest ?? LONGEST_CREDENTIAL)) continue;
    warn(TOO_LONG, lineEnd + window.origin);
    found = undefined;
  }
  const parts = found === undefined ? [] : 'each' in found ? found.each : [found];
  const spans = parts.map(([start, end]): Span => [own?.[0] ?? lineEnd + start, lineEnd + end]);
  if (spans.length === 0 && own !== undefined) spans.push(own);
  return spans.filter(([start, end]) => end > start && match.isMatch?.(decodeLeniently(window.bytes, start, end)));
}
