// A certificate (RFC 5280) says where its names begin and end, and how they are encoded, and holds its IP addresses as
// bytes. All are written out as text, for the search.
import { BIG_ENDIAN, ESCAPED } from '../../decode-layout';
import { splat, VECTOR } from '../vectors';
import { byteAt } from '../window';
import { beginSegment, hasRoom, put, putEnd } from './output';
import { isBetween } from './source';
import { putNarrow, putWide } from './string-output';

// Tags of DER.
const BOOLEAN = 0x01;
const OCTET_STRING = 0x04;
const UTF8_STRING = 0x0c;
const PRINTABLE_STRING = 0x13;
/** In practice it holds Latin-1. */
const TELETEX_STRING = 0x14;
const BMP_STRING = 0x1e;
const SEQUENCE = 0x30;
const CONSTRUCTED = 0x20;
const EMAIL_NAME = 0x81;
const DNS_NAME = 0x82;
const URI_NAME = 0x86;
const IP_ADDRESS = 0x87;
/** A length from here on says how many bytes hold the length. */
const LONG_FORM = 0x80;

// An identifier 2.5.x.y is the bytes 06 03 55 x y. These are read with the first byte lowest.
const IDENTIFIER_TAG = 0x06;
const DIRECTORY_ARC = 0x55;
const IDENTIFIER_BYTES = 5;
/** 2.5.4, under which are the parts of a name, such as CN and O. */
const ATTRIBUTE = 0x04550306;
/** 2.5.29, and the number of one of its extensions. */
const EXTENSION = 0x1d550306;
const ALT_NAMES = 17;
const MOST_LEFT_OVER = 3;
const IPV4_BYTES = 4;
const IPV6_BYTES = 16;

/** Where the contents of the element at `at` begin. */
function contentsOf(at: i32): i32 {
  return at + 2 + (byteAt(at + 1) > LONG_FORM ? byteAt(at + 1) & 3 : 0);
}

function endOf(at: i32): i32 {
  let length = byteAt(at + 1) > LONG_FORM ? 0 : byteAt(at + 1);
  for (let next = at + 2; next < contentsOf(at); next++) length = (length << 8) | byteAt(next);
  return contentsOf(at) + length;
}

function putNumber(value: i32, base: i32, digits: i32 = 1): void {
  if (value >= base || digits > 1) putNumber(value / base, base, digits - 1);
  put('0123456789abcdef'.charCodeAt(value % base));
}

function putIpv4(start: i32): void {
  if (!hasRoom(0)) return;
  beginSegment(ESCAPED, start);
  for (let at = start; at < start + IPV4_BYTES; at++) {
    if (at > start) put(ascii('.'));
    putNumber(byteAt(at), 10);
  }
  putEnd(start + IPV4_BYTES);
}

/** The groups from `gap` up to `gapEnd` are left out. */
function putIpv6(start: i32, gap: i32, gapEnd: i32, digits: i32): void {
  if (!hasRoom(0)) return;
  beginSegment(ESCAPED, start);
  for (let at = start; at < start + IPV6_BYTES; at += 2) {
    if (at === gap || (at > start && (at < gap || at > gapEnd))) put(ascii(':'));
    if (at === gap) put(ascii(':'));
    if (at < gap || at >= gapEnd) putNumber((byteAt(at) << 8) | byteAt(at + 1), 16, digits);
  }
  putEnd(start + IPV6_BYTES);
}

/** As RFC 5952 has it, with `::` for the first of its longest rows of zeros; as openssl prints it; and in full. */
function putIpv6Spellings(start: i32): void {
  let gap = 0;
  let gapEnd = 0;
  for (let at = start, zeros = start; at < start + IPV6_BYTES; at += 2) {
    if (load<u16>(at) !== 0) zeros = at + 2;
    else if (at + 2 - zeros > max(2, gapEnd - gap)) {
      gap = zeros;
      gapEnd = at + 2;
    }
  }
  if (gap !== 0) putIpv6(start, gap, gapEnd, 1);
  putIpv6(start, 0, 0, 1);
  putIpv6(start, 0, 0, 4);
}

/** In a name constraint, a netmask follows the address. */
function putAddress(start: i32, length: i32): void {
  const isShort = length === IPV4_BYTES || length === IPV4_BYTES * 2;
  if (!isShort && length !== IPV6_BYTES && length !== IPV6_BYTES * 2) return;
  // One that was masked is a row of one byte.
  if (memory.compare(start, start + 1, (isShort ? IPV4_BYTES : IPV6_BYTES) - 1) === 0) return;
  if (isShort) putIpv4(start);
  else putIpv6Spellings(start);
}

function isTextName(tag: i32): bool {
  return tag === EMAIL_NAME || tag === DNS_NAME || tag === URI_NAME;
}

/** Whether the first tag and the one inside it are those of alternative names, which `openssl asn1parse` prints alone. */
export function opensNames(tag: i32, inner: i32): bool {
  return tag === SEQUENCE && (inner === IP_ADDRESS || isTextName(inner));
}

function putName(element: i32): void {
  const tag = byteAt(element);
  if (isTextName(tag) || tag === PRINTABLE_STRING || tag === UTF8_STRING || tag === TELETEX_STRING)
    putNarrow(contentsOf(element), endOf(element), 0);
  else if (tag === BMP_STRING) putWide(contentsOf(element), endOf(element), BIG_ENDIAN, 0);
}

/** Other extensions give the tags of names to other things, such as a serial number. */
function readExtension(value: i32, end: i32, holdsNames: bool): void {
  const stop = min(end, endOf(value));
  for (let at = contentsOf(value); at + 2 <= stop; at = (byteAt(at) & CONSTRUCTED) !== 0 ? contentsOf(at) : endOf(at)) {
    if (endOf(at) > stop) continue;
    if (byteAt(at) === IP_ADDRESS) putAddress(contentsOf(at), endOf(at) - contentsOf(at));
    else if (holdsNames) putName(at);
  }
}

function readIdentified(identifier: i32, end: i32): void {
  let value = identifier + IDENTIFIER_BYTES;
  if (load<i32>(identifier) === ATTRIBUTE && endOf(value) <= end) putName(value);
  if (load<i32>(identifier) !== EXTENSION) return;
  // A flag may say that it is critical.
  if (byteAt(value) === BOOLEAN) value += 3;
  if (byteAt(value) === OCTET_STRING)
    readExtension(value, end, byteAt(identifier + IDENTIFIER_BYTES - 1) === ALT_NAMES);
}

/** Takes a block of bytes of any kind, since a certificate may lie in a key store or in signed data. */
export function putCertificateNames(start: i32, end: i32): void {
  // Hex may run on into a number that begins the next line.
  const isWhole = isBetween(end - endOf(start), 0, MOST_LEFT_OVER);
  if (opensNames(byteAt(start), byteAt(contentsOf(start))) && isWhole) readExtension(start, end, true);
  for (let at = start; at < end; at += VECTOR) {
    const tags = i8x16.eq(v128.load(at), splat(IDENTIFIER_TAG));
    const arcs = i8x16.eq(v128.load(at, 2), splat(DIRECTORY_ARC));
    for (let bits = i8x16.bitmask(v128.and(tags, arcs)); bits !== 0; bits &= bits - 1)
      if (at + ctz(bits) + IDENTIFIER_BYTES + 2 <= end) readIdentified(at + ctz(bits), end);
  }
}
