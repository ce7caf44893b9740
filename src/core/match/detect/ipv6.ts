// The text forms of RFC 4291 (section 2.2).
import {
  backTo,
  byteAt,
  type Detector,
  followsEscape,
  HEX,
  isAlphanumeric,
  isHex,
  latin1,
  opensToken,
  runEnd,
  type Scene,
} from './detector.js';

const [DOT, COLON, BRACKET] = [0x2e, 0x3a, 0x5b];
const LONGEST_IPV6 = 45;

const DOTTED_END = /:(\d{1,3}\.){3}\d{1,3}$/;

function isIpv6(written: string): boolean {
  const text = written.includes('.') ? written.replace(DOTTED_END, ':0:0') : written;
  const gap = text.indexOf('::');
  let groups = 0;
  let pairs = 0;
  for (let at = gap === 0 ? 2 : 0; at < text.length; groups++) {
    const first = at;
    while (at < text.length && isHex(text.charCodeAt(at))) at++;
    if (at === first || at - first > 4) return false;
    if (at - first === 2) pairs++;
    if (at === gap) at += 2;
    else if (at < text.length && (text.charCodeAt(at) !== COLON || ++at === text.length)) return false;
  }
  // Eight pairs are a hardware address, and a::b is a name in C++.
  return gap < 0 ? groups === 8 && pairs < 8 : groups < 8 && (groups > 2 || /\d/.test(written));
}

const isAddressByte = (byte: number): boolean => isHex(byte) || byte === COLON || byte === DOT;

/** The address that is this whole run, but for a port, a full stop, or the first letters of a word after a colon. */
function addressLength(scene: Scene, start: number): number {
  const end = runEnd(scene, start, LONGEST_IPV6 + 8, isAddressByte);
  const run = latin1(scene, start, end - start);
  const whole = isAlphanumeric(byteAt(scene, end))
    ? run.replace(/(?<!:)[:.][^:.]*$|(?<=::)[^:.]*$/, (rest) => (/^[:.]/.test(rest) ? '' : '!'))
    : run;
  const trimmed = whole.replace(/\.+$|(?<!:):$/, '');
  if (isIpv6(trimmed)) return trimmed.length;
  const withoutPort = trimmed.replace(/[:.]\d{1,5}$/, '');
  return isIpv6(withoutPort) ? withoutPort.length : 0;
}

/** As in Python's `rows[1::2]`. Of such addresses only `::1` is ever a host's, as in Postfix's `localhost[::1]`. */
const isSlice = (scene: Scene, start: number): boolean =>
  byteAt(scene, start - 1) === BRACKET &&
  /^[\w)\]]\[(?!::1\])\d{0,2}::-?\d{0,2}[\],]/.test(latin1(scene, start - 2, 10));

/** `at` is the colon after the first group, or the second colon of an address that begins with two. */
function lookForIpv6(scene: Scene, at: number): void {
  let start = at - 1;
  while (
    scene.bytes[at - 1] !== COLON &&
    at - start < 5 &&
    isHex(byteAt(scene, start - 1)) &&
    !followsEscape(scene, start)
  )
    start--;
  if (!opensToken(scene, start)) return;
  if (byteAt(scene, start - 1) === COLON) {
    // After a label such as "addr:" an address may start; in the middle of a chain of hex groups it may not.
    let group = start - 1;
    while (start - group < 6 && isHex(byteAt(scene, group - 1))) group--;
    if (byteAt(scene, start - 2) === COLON || (group < start - 1 && start - group < 6 && opensToken(scene, group)))
      return;
  }
  const length = addressLength(scene, start);
  if (length > 0 && !isSlice(scene, start)) scene.found(start, start + length);
}

/** Any of the groups before `::` may be the address's first. */
function lookAroundGap(scene: Scene, end: number): void {
  lookForIpv6(scene, end - 1);
  for (let at = end - 2; at > end - LONGEST_IPV6 && isAddressByte(byteAt(scene, at - 1)); at--)
    if (scene.bytes[at] === COLON && isHex(scene.bytes[at - 1])) lookForIpv6(scene, at);
}

export const ipv6: Detector = [
  [`${HEX}::|::${HEX}`, (scene, end) => lookAroundGap(scene, scene.bytes[end - 1] === COLON ? end : end - 1)],
  [`${HEX}(?::${HEX}{1,4}){5}:`, (scene, end) => lookForIpv6(scene, backTo(scene, end, COLON, 6))],
];
