// A first test of whether base64 opens with text, by three lookups. Two neighbouring characters fix one decoded byte.
import { ESC } from '../../../text/constants';
import { BASE64_PAIRS } from '../../decode-layout';
import { base64Value } from './source';

// Three bytes of text have no UTF-8 trail, or one after a lead. Each bit is one of these shapes.
const NO_TRAIL = 1;
const THIRD_TRAILS = 2;
const SECOND_TRAILS = 4;

/** The shapes that a byte suits in each of the three places, three bits apart. Any third byte suits SECOND_TRAILS. */
function shapesOf(byte: i32): i32 {
  if ((byte & 0xc0) === 0x80) return (SECOND_TRAILS << 3) | (THIRD_TRAILS << 6);
  // gzip opens with 1F 8B and ZIP with "PK" 03, and both get a warning.
  const isLead = byte >= 0xc0 || byte === 0x1f;
  if (byte < 0x20 && !isLead && u32(byte - 7) >= 7 && byte !== ESC && byte !== 0 && byte !== 3) return 0;
  const shapes = NO_TRAIL | THIRD_TRAILS | (NO_TRAIL << 3) | (NO_TRAIL << 6);
  return isLead ? shapes | SECOND_TRAILS | (THIRD_TRAILS << 3) : shapes;
}

export function fillPairs(): void {
  for (let second = 0; second < 0x80; second++) {
    for (let first = 0; first < 0x80 && base64Value(second) >= 0; first++) {
      const bits = (base64Value(first) << 6) | base64Value(second);
      if (bits < 0) continue;
      const shapes = (shapesOf(bits >> 4) & 7) | (shapesOf((bits >> 2) & 0xff) & 0x38) | (shapesOf(bits & 0xff) & 0xc0);
      store<u8>(first | (second << 8), shapes, BASE64_PAIRS);
    }
  }
}

/** @inline */
function shapesAt(at: i32): i32 {
  return i32(load<u8>(i32(load<u16>(at)), BASE64_PAIRS));
}

/** For four characters of base64 that begin a character of text, if they are text. @inline */
export function mayBeText(at: i32): bool {
  return (shapesAt(at) & (shapesAt(at + 1) >> 3) & ((shapesAt(at + 2) >> 6) | SECOND_TRAILS)) !== 0;
}
