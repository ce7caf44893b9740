import { KEY_BYTES } from '../../automaton/format';
import { FIXED_END, LEADS, OVERLONG_SLOTS, PAYLOAD_MASKS, PREFIX_MASKS, SET_BITS, SPLATS } from '../layout';
import { LEAD_BITS, LEAD_OF_FOUR, LEAD_OF_THREE, LEAD_OF_TWO, TOP_BIT } from './byte-classes';
import { fillRunClasses } from './chance/classes';
import { VECTOR } from './vectors';
import { fillGapKinds } from './view/json-tokens';

function setLead(byte: i32, shift: i32, bias: i32): void {
  store<i32>(byte << 3, shift, LEADS);
  store<i32>(byte << 3, bias, LEADS + 4);
}

/** Fills the tables that are the same for every dictionary. */
export function setUp(): void {
  if (i32(__data_end) > FIXED_END) unreachable();
  if (KEY_BYTES > VECTOR) ERROR('a key is one vector');
  fillRunClasses();
  fillGapKinds();
  for (let byte = 0; byte < 256; byte++) {
    if (byte < TOP_BIT) setLead(byte, 12, 0);
    else if (byte >= LEAD_OF_TWO && byte < LEAD_OF_THREE) setLead(byte, 6, -((LEAD_OF_TWO & ~LEAD_BITS) << 6));
    else if (byte >= LEAD_OF_THREE && byte < LEAD_OF_FOUR) setLead(byte, 0, OVERLONG_SLOTS - (LEAD_OF_THREE << 12));
    // The first overlong slot stays empty, which sends every other lead to the general path.
    else setLead(byte, 31, OVERLONG_SLOTS);
    store<i32>(byte << 2, byte < LEAD_OF_THREE ? 0x3f3f : 0x3f3f3f, PAYLOAD_MASKS);
    memory.fill(SPLATS + (byte << 4), u8(byte), 16);
    if (byte <= 16) memory.fill(PREFIX_MASKS + (byte << 4), 0xff, byte);
    let row = SET_BITS + (byte << 3);
    for (let bits = byte; bits !== 0; bits &= bits - 1) store<u8>(row++, ctz(bits));
  }
}
