// The character references of HTML and XML.
import { ENTITY_CACHE, ENTITY_SLOTS } from '../../../decode-layout';
import { STRAY_CODES } from '../../../layout';
import { entityCode } from '../../host';
import { hashOf } from '../../word-keys';
import { hexValue, isAlphanumeric, isStarved, peek, putCode } from '../source';

const LONGEST_NAME = 32;
const MOST_DIGITS = 8;
const SEMICOLON = 0x3b;

function readNumeric(at: i32): i32 {
  const base = (peek(at + 2) | 0x20) === 0x78 ? 16 : 10;
  const first = base === 16 ? at + 3 : at + 2;
  let end = first;
  let code = 0;
  for (; u32(hexValue(peek(end))) < u32(base); end++) {
    if (end - first === MOST_DIGITS) return 0;
    code = code * base + hexValue(peek(end));
  }
  // Another encoding may have cut it in two.
  const next = peek(end);
  if (code === 0 || next === 0x3d || next === 0x5c || next === 0x25) return 0;
  // Browsers read these as Windows-1252, and do without the semicolon.
  if (u32(code - 0x80) < 0x20) code = i32(load<u16>((code - 0x80) << 1, STRAY_CODES));
  return putCode(code, next === SEMICOLON ? end + 1 : end);
}

export function readEntity(at: i32): i32 {
  if (peek(at + 1) === 0x23) return readNumeric(at);
  let end = at + 1;
  let hash: u64 = 0;
  for (; end - at <= LONGEST_NAME && isAlphanumeric(peek(end)); end++) hash = hashOf(rotl(hash, 7) + u64(peek(end)));
  if (peek(end) !== SEMICOLON || isStarved) return 0;
  const slot = ENTITY_CACHE + ((i32(hash >> 48) & (ENTITY_SLOTS - 1)) << 4);
  if (load<u64>(slot) !== hash) {
    store<i32>(slot, entityCode(at, end + 1), 8);
    store<u64>(slot, hash);
  }
  return putCode(load<i32>(slot, 8), end + 1);
}
