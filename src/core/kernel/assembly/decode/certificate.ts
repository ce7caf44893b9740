// A certificate holds its IP addresses as bytes (RFC 5280, subjectAltName). They are written out as text, for the search.
import { ESCAPED } from '../../decode-layout';
import { byteAt } from '../window';
import { beginSegment, hasRoom, put, putEnd } from './output';

// Tags of DER.
const BOOLEAN = 0x01;
const SEQUENCE = 0x30;
const IP_ADDRESS = 0x87;
/** A length from here on says how many bytes hold the length. */
const LONG_FORM = 0x80;
/** The length and the bytes of the identifier 2.5.29.17, the first lowest. */
const ALT_NAMES = 0x111d5503;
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

function putNumber(value: i32, base: i32): void {
  if (value >= base) putNumber(value / base, base);
  put('0123456789abcdef'.charCodeAt(value % base));
}

function putIpv4(start: i32): void {
  beginSegment(ESCAPED, start);
  for (let at = start; at < start + IPV4_BYTES; at++) {
    if (at > start) put(ascii('.'));
    putNumber(byteAt(at), 10);
  }
  putEnd(start + IPV4_BYTES);
}

/** The groups from `gap` up to `gapEnd` are left out. */
function putIpv6(start: i32, gap: i32, gapEnd: i32): void {
  beginSegment(ESCAPED, start);
  for (let at = start; at < start + IPV6_BYTES; at += 2) {
    if (at === gap || (at > start && (at < gap || at > gapEnd))) put(ascii(':'));
    if (at === gap) put(ascii(':'));
    if (at < gap || at >= gapEnd) putNumber((byteAt(at) << 8) | byteAt(at + 1), 16);
  }
  putEnd(start + IPV6_BYTES);
}

/** As openssl prints it, and as RFC 5952 has it, with `::` for the first of its longest rows of zeros. */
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
  if (gap !== 0) putIpv6(start, gap, gapEnd);
  if (hasRoom(0)) putIpv6(start, 0, 0);
}

/** Takes a block of bytes of any kind. */
export function putCertificateAddresses(start: i32, end: i32): void {
  if (byteAt(start) !== SEQUENCE || byteAt(start + 1) <= LONG_FORM) return;
  for (let at = start; at + 16 <= end; at++) {
    if (load<i32>(at) !== ALT_NAMES) continue;
    // A flag may say that it is critical. Then an octet string holds the sequence of names.
    const names = contentsOf(byteAt(at + 4) === BOOLEAN ? at + 7 : at + 4);
    const stop = min(end, endOf(names));
    for (let name = contentsOf(names); name + 2 <= stop && endOf(name) <= stop; name = endOf(name)) {
      const length = endOf(name) - contentsOf(name);
      if (byteAt(name) !== IP_ADDRESS || (length !== IPV4_BYTES && length !== IPV6_BYTES)) continue;
      const address = contentsOf(name);
      // One that was masked is a row of one byte.
      if (memory.compare(address, address + 1, length - 1) === 0 || !hasRoom(0)) continue;
      if (length === IPV4_BYTES) putIpv4(address);
      else putIpv6Spellings(address);
    }
  }
}
