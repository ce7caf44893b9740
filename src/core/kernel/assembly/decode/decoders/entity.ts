// The character references of HTML and XML.
import { ESCAPES } from '../../../decode-layout';
import { ENTITY_CACHE, ENTITY_SLOTS, STRAY_CODES } from '../../../layout';
import { entityCode } from '../../host';
import { hashOf } from '../../word-keys';
import { putCode } from '../output';
import { follows, hexValue, isAlphanumeric, isBetween, isOneOf, needsMore, peek, small } from '../source';
import { addRow, CHARACTER } from '../table';

const LONGEST_NAME = 32;
const MOST_DIGITS = 8;
/** Browsers read the names of Latin-1 without a semicolon. Those of letters are one letter and one of these. */
const ACCENTS: StaticArray<string> = [
  'acute',
  'grave',
  'circ',
  'uml',
  'tilde',
  'ring',
  'cedil',
  'slash',
  'zlig',
  'elig',
];
const SIGNS: StaticArray<string> = ['amp', 'nbsp', 'quot'];

/** Whether another encoding may have cut the reference in two at this byte. @inline */
function mayBeCut(next: i32): bool {
  return isOneOf(next, '=\\%');
}

function readNumeric(at: i32): i32 {
  const base = small(peek(at + 2)) === ascii('x') ? 16 : 10;
  const first = base === 16 ? at + 3 : at + 2;
  let end = first;
  let code = 0;
  for (; u32(hexValue(peek(end))) < u32(base); end++) {
    if (end - first === MOST_DIGITS) return 0;
    code = code * base + hexValue(peek(end));
  }
  if (code === 0 || mayBeCut(peek(end))) return 0;
  // Browsers read these as Windows-1252, and do without the semicolon.
  if (isBetween(code, 0x80, 0x9f)) code = i32(load<u16>((code - 0x80) << 1, STRAY_CODES));
  return putCode(code, end + i32(peek(end) === ascii(';')));
}

/** The end of the name at `start` that needs no semicolon, or 0. */
function bareNameEnd(start: i32): i32 {
  for (let index = 0; index < ACCENTS.length; index++)
    if (follows(start + 1, unchecked(ACCENTS[index]))) return start + 1 + unchecked(ACCENTS[index]).length;
  for (let index = 0; index < SIGNS.length; index++) {
    const end = start + unchecked(SIGNS[index]).length;
    // In a query, `&quota=` is a key.
    if (follows(start, unchecked(SIGNS[index])) && (index === 1 || !isAlphanumeric(peek(end)))) return end;
  }
  return 0;
}

function codeOfName(start: i32, end: i32): i32 {
  let hash: u64 = 0;
  for (let at = start; at < end; at++) hash = hashOf(rotl(hash, 7) + u64(peek(at)));
  const slot = ENTITY_CACHE + ((i32(hash >> 48) & (ENTITY_SLOTS - 1)) << 4);
  if (load<u64>(slot) !== hash) {
    store<i32>(slot, entityCode(start, end), 8);
    store<u64>(slot, hash);
  }
  return load<i32>(slot, 8);
}

function readNamed(at: i32): i32 {
  let end = at + 1;
  while (end - at <= LONGEST_NAME && isAlphanumeric(peek(end))) end++;
  if (needsMore()) return 0;
  const code = peek(end) === ascii(';') ? codeOfName(at + 1, end) : -1;
  if (code >= 0) return putCode(code, end + 1);
  const bareEnd = bareNameEnd(at + 1);
  return bareEnd === 0 || mayBeCut(peek(bareEnd)) ? 0 : putCode(codeOfName(at + 1, bareEnd), bareEnd);
}

export function addRows(): void {
  addRow(ESCAPES, CHARACTER, readNumeric.index, '&#');
  addRow(ESCAPES, CHARACTER, readNamed.index, '&[A-Za-z]');
}
