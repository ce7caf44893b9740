// A line that ends in `=` is cut by quoted-printable, or ends in the padding of base64, as many credentials do.
import { LF } from '../../text/constants.js';

/** The last character before one `=` has no bits to spare. */
const PADDED = /(?:^|[^\w+/-])(?:[\w+/-]{4})*(?:[\w+/-]{2}[AEIMQUYcgkosw048]|[\w+/-]{2}=)=$/;
/** In quoted-printable, an equals sign is always an escape. */
const OPENS_PAIR = /^\s*(?:export\b|["']?[\w.-]+["']? *(?:=(?![\dA-F]{2}|\s*\n)|:(?: |$)))/;
/** Encoders cut their lines at about this length. */
const [SHORTEST_CUT, LONGEST_CUT] = [70, 77];
const LONGEST_LOOK = 4096;

/** Whether a field's value, found by joining lines, in truth ended with its first line. */
export function endsInPadding(bytes: Uint8Array, context: number, start: number, end: number): boolean {
  if (!bytes.subarray(start, end).includes(LF)) return false;
  const text = Array.from(bytes.subarray(start, Math.min(end, start + LONGEST_LOOK)), (byte) =>
    String.fromCharCode(byte),
  );
  const [, first, rest] = /^([^\r\n]*=)\r?\n(.*)/s.exec(text.join('')) ?? [];
  if (first === undefined) return false;
  let lineStart = start;
  while (lineStart > context && start - lineStart <= LONGEST_CUT && bytes[lineStart - 1] !== LF) lineStart--;
  const length = start - lineStart + first.length;
  const mayBeCut = length >= SHORTEST_CUT && length <= LONGEST_CUT;
  if (mayBeCut) return PADDED.test(first) && OPENS_PAIR.test(rest);
  return length > LONGEST_CUT || /[\w+/-]{8}==?$/.test(first) || PADDED.test(first) || OPENS_PAIR.test(rest);
}
