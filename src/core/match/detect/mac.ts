// Hardware addresses: 48 or 64 bits, as pairs of hex digits or in groups of four.
import {
  byteAt,
  type Detector,
  HEX,
  isAlphanumeric,
  isHex,
  latin1,
  OPENING,
  opensToken,
  type Scene,
} from './detector.js';

const MAC =
  /^[\da-f]{2}([:-])[\da-f]{2}(?:\1[\da-f]{2}){4}(?:(?:\1[\da-f]{2}){2}(?![a-z\d]))?|^[\da-f]{4}(?:(?:\.[\da-f]{4}){2}(?:\.[\da-f]{4}(?![a-z\d]))?|(?::[\da-f]{4}){3})/i;
const LONGEST_MAC = 23;
/** A date and a time, as in the name of a file, and the digits of a telephone number or an account. */
const LOOK_ALIKE = /^\d\d-(?:0[1-9]|1[0-2])-(?:0[1-9]|[12]\d|3[01])-[0-2]\d-[0-5]\d-[0-5]\d[\d-]*$|^[1-9][\d.]+$/;

/** InfiniBand writes four groups with colons, and so does a part of an IPv6 address. */
const isInIpv6 = (scene: Scene, start: number, end: number): boolean =>
  /(?::|(?<![a-z\d])[\da-f]{1,4}):$/i.test(latin1(scene, start - 6, 6)) ||
  /^:(?::|[\da-f]{1,4}(?![a-z\d]))/i.test(latin1(scene, end, 6));

function lookForMac(scene: Scene, start: number, separator: number): void {
  const address = opensToken(scene, start) ? MAC.exec(latin1(scene, start, LONGEST_MAC + 1))?.[0] : undefined;
  if (address === undefined || LOOK_ALIKE.test(address)) return;
  const end = start + address.length;
  if (address[4] === ':' && isInIpv6(scene, start, end)) return;
  // A longer chain of pairs is a fingerprint or a dump.
  const isPair = (first: number): boolean =>
    isHex(byteAt(scene, first)) &&
    isHex(byteAt(scene, first + 1)) &&
    opensToken(scene, first) &&
    !isAlphanumeric(byteAt(scene, first + 2));
  const isChained =
    (byteAt(scene, start - 1) === separator && isPair(start - 3)) ||
    (byteAt(scene, end) === separator && isPair(end + 1));
  if (!isChained && !isAlphanumeric(byteAt(scene, end))) scene.found(start, end);
}

export const mac: Detector = [
  [`${OPENING}${HEX}{2}(?:[:-]${HEX}{2}){5}`, (scene, end) => lookForMac(scene, end - 17, scene.bytes[end - 3])],
  [`${HEX}{4}(?:[.:]${HEX}{4}){2}`, (scene, end) => lookForMac(scene, end - 14, scene.bytes[end - 5])],
];
