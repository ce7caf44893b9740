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

function putAddress(start: i32, length: i32): void {
  // One that was masked is a row of one byte.
  if (memory.compare(start, start + 1, length - 1) === 0 || !hasRoom(0)) return;
  const isShort = length === IPV4_BYTES;
  beginSegment(ESCAPED, start);
  for (let at = start; at < start + length; at += isShort ? 1 : 2) {
    if (at > start) put(isShort ? ascii('.') : ascii(':'));
    putNumber(isShort ? byteAt(at) : (byteAt(at) << 8) | byteAt(at + 1), isShort ? 10 : 16);
  }
  putEnd(start + length);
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
      if (byteAt(name) === IP_ADDRESS && (length === IPV4_BYTES || length === IPV6_BYTES))
        putAddress(contentsOf(name), length);
    }
  }
}
