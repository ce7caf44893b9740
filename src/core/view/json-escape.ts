/** The bytes end inside the escape. */
export const UNFINISHED = -1;

const BACKSLASH = 0x5c;
const SHORT_ESCAPES: Readonly<Record<string, string>> = {
  '"': '"',
  '\\': '\\',
  '/': '/',
  b: '\b',
  f: '\f',
  n: '\n',
  r: '\r',
  t: '\t',
};
const SHORT_CODES: Uint8Array = new Uint8Array(0x100).map(
  (_, byte) => SHORT_ESCAPES[String.fromCharCode(byte)]?.charCodeAt(0) ?? 0,
);
const NOT_AN_ESCAPE = -2;

function unitAt(bytes: Uint8Array, at: number): number {
  let unit = 0;
  for (let index = 0; index < 6; index++) {
    if (at + index === bytes.length) return UNFINISHED;
    const byte = bytes[at + index];
    const letter = (byte | 0x20) - 0x61;
    const digit = byte >= 0x30 && byte <= 0x39 ? byte - 0x30 : letter >= 0 && letter < 6 ? letter + 10 : -1;
    if (index < 2 ? byte !== (index === 0 ? BACKSLASH : 0x75) : digit < 0) return NOT_AN_ESCAPE;
    if (index >= 2) unit = unit * 16 + digit;
  }
  return unit;
}

/** Reads the escape at a backslash. Returns its code point times 16 plus its length, or UNFINISHED. */
export function readEscape(bytes: Uint8Array, at: number, isLast: boolean): number {
  if (at + 1 < bytes.length && SHORT_CODES[bytes[at + 1]] !== 0) return SHORT_CODES[bytes[at + 1]] * 16 + 2;
  const unit = unitAt(bytes, at);
  const trail = unit >= 0xd800 && unit < 0xdc00 ? unitAt(bytes, at + 6) : NOT_AN_ESCAPE;
  if ((unit === UNFINISHED || trail === UNFINISHED) && !isLast) return UNFINISHED;
  if (unit < 0) return BACKSLASH * 16 + 1;
  if (trail >= 0xdc00 && trail < 0xe000) return (0x10000 + ((unit & 0x3ff) << 10) + (trail & 0x3ff)) * 16 + 12;
  return (unit >= 0xd800 && unit < 0xe000 ? 0xfffd : unit) * 16 + 6;
}
