// Fills the tables of decoding.
import { BASE64_VALUES, DECODER_FIRSTS, HEX_VALUES, HIGH_CLASSES, LOW_CLASSES } from '../../decode-layout';
import { fillPairs } from './base64-pairs';
import { fillRoles } from './stretch';
import { fillTable } from './table';

function addClass(first: i32, last: i32, bit: i32): void {
  for (let byte = first; byte <= last; byte++) {
    store<u8>(byte & 15, i32(load<u8>(byte & 15, LOW_CLASSES)) | bit, LOW_CLASSES);
    store<u8>(byte >> 4, i32(load<u8>(byte >> 4, HIGH_CLASSES)) | bit, HIGH_CLASSES);
  }
}

function setValues(table: i32, first: i32, count: i32, value: i32): void {
  for (let index = 0; index < count; index++) store<u8>(table + first + index, value + index);
}

function addSymbol(byte: i32, value: i32, bit: i32): void {
  setValues(BASE64_VALUES, byte, 1, value);
  addClass(byte, byte, bit);
}

export function setUpDecoding(): void {
  memory.fill(BASE64_VALUES, 0xff, 256);
  memory.fill(HEX_VALUES, 0xff, 256);
  for (let small = 0; small <= 0x20; small += 0x20) {
    setValues(BASE64_VALUES, 0x41 + small, 26, small === 0 ? 0 : 26);
    setValues(HEX_VALUES, 0x41 + small, 6, 10);
    addClass(0x41 + small, 0x4f + small, 1);
    addClass(0x50 + small, 0x5a + small, 2);
  }
  setValues(BASE64_VALUES, 0x30, 10, 52);
  setValues(HEX_VALUES, 0x30, 10, 0);
  addClass(0x30, 0x39, 4);
  addSymbol(0x2b, 62, 8);
  addSymbol(0x2d, 62, 8);
  addSymbol(0x2f, 63, 8);
  addSymbol(0x5f, 63, 0x10);
  fillPairs();
  fillTable();
  fillRoles();
  for (let byte = 0; byte < 256; byte++)
    if (load<i32>(byte << 2, DECODER_FIRSTS) !== 0)
      addClass(byte, byte, byte >> 4 === 2 ? 0x20 : u32(byte - 0x30) < 0x50 ? 0x40 : 0x80);
}
