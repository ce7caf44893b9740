import { FIXED_END, LEADS, OVERLONG_SLOTS, PAYLOAD_MASKS, PREFIX_MASKS, SET_BITS, SPLATS } from '../layout';
import { fillRunClasses } from './run-classes';
import { fillGapKinds } from './view/json-tokens';

function setLead(byte: i32, shift: i32, bias: i32): void {
  store<i32>(byte << 3, shift, LEADS);
  store<i32>(byte << 3, bias, LEADS + 4);
}

/** Fills the tables that are the same for every dictionary. */
export function setUp(): void {
  if (i32(__data_end) > FIXED_END) unreachable();
  fillRunClasses();
  fillGapKinds();
  for (let byte = 0; byte < 256; byte++) {
    if (byte < 0x80) setLead(byte, 12, 0);
    else if (byte >= 0xc2 && byte < 0xe0) setLead(byte, 6, -(0xc0 << 6));
    else if (byte >= 0xe0 && byte < 0xf0) setLead(byte, 0, OVERLONG_SLOTS - (0xe0 << 12));
    // The first overlong slot stays empty, which sends every other lead to the general path.
    else setLead(byte, 31, OVERLONG_SLOTS);
    store<i32>(byte << 2, byte < 0xe0 ? 0x3f3f : 0x3f3f3f, PAYLOAD_MASKS);
    memory.fill(SPLATS + (byte << 4), u8(byte), 16);
    if (byte <= 16) memory.fill(PREFIX_MASKS + (byte << 4), 0xff, byte);
    let row = SET_BITS + (byte << 3);
    for (let bits = byte; bits !== 0; bits &= bits - 1) store<u8>(row++, ctz(bits));
  }
}
