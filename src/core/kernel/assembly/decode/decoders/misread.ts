// UTF-8 that was read as Windows-1252 or Latin-1 and saved again, as in MÃ¼ller.
import { STRAY_CODES } from '../../../layout';
import { peek, put } from '../source';

/** The continuation byte that the character at `at` was read from, or 0. */
function continuationAt(at: i32): i32 {
  const lead = peek(at);
  if (lead === 0xc2) return (peek(at + 1) & 0xc0) === 0x80 ? peek(at + 1) : 0;
  if (lead !== 0xc5 && lead !== 0xc6 && lead !== 0xcb && lead !== 0xe2) return 0;
  let code = ((lead & 0x1f) << 6) | (peek(at + 1) & 0x3f);
  if (lead === 0xe2) code = (code << 6) | (peek(at + 2) & 0x3f);
  for (let index = 0; index < 0x20; index++) if (i32(load<u16>(index << 1, STRAY_CODES)) === code) return 0x80 + index;
  return 0;
}

export function readMisread(at: i32): i32 {
  const lead = peek(at + 1) + 0x40;
  put(lead);
  let end = at + 2;
  for (let left = lead < 0xe0 ? 1 : lead < 0xf0 ? 2 : 3; left > 0; left--) {
    const byte = continuationAt(end);
    if (byte === 0) return 0;
    put(byte);
    end += peek(end) === 0xe2 ? 3 : 2;
  }
  return end;
}
