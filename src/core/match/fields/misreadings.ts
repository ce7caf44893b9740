// Values that only a wrong decoding shows.

import { LF, SPACE } from '../../text/constants.js';
import { latin1Of } from '../../text/latin1.js';

/** The last character before one `=` has no bits to spare. */
const PADDED = /(?:^|[^\w+/-])(?:[\w+/-]{4})*(?:[\w+/-]{2}[AEIMQUYcgkosw048]|[\w+/-]{2}=)=$/;
/** In quoted-printable, an equals sign is always an escape. */
const OPENS_PAIR = /^\s*(?:export\b|["']?[\w.-]+["']? *(?:=(?![\dA-F]{2}|\s*\n)|:(?: |$)))/;
/** Encoders cut their lines at about this length. */
const [SHORTEST_CUT, LONGEST_CUT] = [70, 77];
const ARMOUR_IN_DIFF = /^\n[-+ ]-----BEGIN |^\n[-+ ][^\n]*=\r?\n[-+ ]-----END /;
const LONGEST_LOOK = 4096;

/** A line that ends in `=` is cut by quoted-printable, or ends in the padding of base64, as many credentials do. */
function endsInPadding(bytes: Uint8Array, context: number, start: number, end: number): boolean {
  if (!bytes.subarray(start, end).includes(LF)) return false;
  const text = latin1Of(bytes.subarray(start, Math.min(end, start + LONGEST_LOOK)));
  const [, first, rest] = /^([^\r\n]*=)\r?\n(.*)/s.exec(text) ?? [];
  if (first === undefined) return false;
  let lineStart = start;
  while (lineStart > context && start - lineStart <= LONGEST_CUT && bytes[lineStart - 1] !== LF) lineStart--;
  const length = start - lineStart + first.length;
  const mayBeCut = length >= SHORTEST_CUT && length <= LONGEST_CUT;
  if (mayBeCut) return PADDED.test(first) && OPENS_PAIR.test(rest);
  return length > LONGEST_CUT || /[\w+/-]{8}==?$/.test(first) || PADDED.test(first) || OPENS_PAIR.test(rest);
}

/**
 * Whether a detector's match has joined a line that ends in padding, or one that is too short to be folded, to the next.
 * The match may not be found at all as it is written, so in doubt it stands.
 */
export function runsIntoNextLine(bytes: Uint8Array, context: number, start: number, end: number): boolean {
  const lastBreak = start + bytes.subarray(start, end).lastIndexOf(LF);
  if (lastBreak < start) return false;
  // A key in a diff is found as it is written, line by line.
  if (ARMOUR_IN_DIFF.test(latin1Of(bytes.subarray(Math.max(context, start - 2), end)))) return true;
  const before = latin1Of(bytes.subarray(Math.max(context, Math.min(start, lastBreak - LONGEST_CUT - 2)), lastBreak));
  const lineStart = before.lastIndexOf('\n') + 1;
  const line = before.slice(lineStart).replace(/\r$/, '');
  const isWrapped = bytes.subarray(start, lastBreak).includes(LF) && !/=\r?\n$/.test(before.slice(0, lineStart));
  if (bytes[lastBreak + 1] === SPACE && /^ \S* /.test(line) && /\w$/.test(line) && line.length < SHORTEST_CUT)
    return true;
  return PADDED.test(line) && (line.endsWith('==') || line.length > LONGEST_CUT || isWrapped);
}

/** Two quotes are one in SQL, but before the end of a value they are an empty string. */
const followsEmptyString = (bytes: Uint8Array, start: number): boolean =>
  /^[=:> ](?:''|"")[\s,;)\]}/>]/.test(latin1Of(bytes.subarray(start - 3, start + 1)));

/** Takes the addresses in the source of a field's value that was found in decoded text. */
export const isMisread = (bytes: Uint8Array, context: number, start: number, end: number): boolean =>
  (start - 3 >= context && followsEmptyString(bytes, start)) || endsInPadding(bytes, context, start, end);
