// The text forms of RFC 3986 (section 3.2.2) and RFC 4291 (section 2.2).
import {
  byteAt,
  type Detector,
  followsEscape,
  isAlphanumeric,
  isDigit,
  isHex,
  latin1,
  opensToken,
  runEnd,
  type Scene,
  times,
} from './detector.js';

const [DOT, COLON] = [0x2e, 0x3a];
const LONGEST_IPV6 = 45;

/** The end of the dotted quad at `start`, or 0. Some tools pad to three digits; only dates and times pad to two. */
function quadEnd(scene: Scene, start: number): number {
  let at = start;
  for (let octet = 0; octet < 4; octet++) {
    if (octet > 0 && byteAt(scene, at++) !== DOT) return 0;
    const first = at;
    let value = 0;
    while (at - first < 4 && isDigit(byteAt(scene, at))) value = value * 10 + scene.bytes[at++] - 0x30;
    if (at === first || at - first > 3 || value > 255 || (at - first === 2 && value < 10)) return 0;
  }
  return at;
}

export const ipv4: Detector = {
  triggers: [[/\d/, /\./, /\d/, ...times(4, /[\d.]/)]],
  look(scene: Scene, at: number): void {
    let start = at - 1;
    while (at - start < 4 && isDigit(byteAt(scene, start - 1)) && !followsEscape(scene, start)) start--;
    const end = quadEnd(scene, start);
    if (end === 0) return;
    const before = byteAt(scene, start - 1);
    const isVersion = (before | 0x20) === 0x76 && opensToken(scene, start - 1);
    if (isVersion || (before === DOT && isDigit(byteAt(scene, start - 2)))) return;
    // More numbers make it a version or an object identifier, but tcpdump writes a port after a fifth dot.
    const more = byteAt(scene, end) === DOT ? /^\d+(\.\d)?/.exec(latin1(scene, end + 1, 8)) : null;
    const isPort =
      more !== null && more[1] === undefined && (Number(more[0]) > 255 || /^(2[1235]|53|80|123)$/.test(more[0]));
    if (more === null || isPort) scene.found(start, end);
  },
};

function isIpv6(text: string): boolean {
  const halves = text.replace(/:(\d{1,3}\.){3}\d{1,3}$/, ':0:0').split('::');
  const groups = halves.flatMap((half) => (half === '' ? [] : half.split(':')));
  if (halves.length > 2 || !groups.every((group) => /^[\da-f]{1,4}$/i.test(group))) return false;
  // Eight pairs are a hardware address, and a::b is a name in C++.
  if (halves.length === 1) return groups.length === 8 && groups.some((group) => group.length !== 2);
  return groups.length < 8 && (groups.length > 2 || /\d/.test(text));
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
  return [trimmed, trimmed.replace(/[:.]\d{1,5}$/, '')].find(isIpv6)?.length ?? 0;
}

export const ipv6: Detector = {
  triggers: [
    [/:/, /:/],
    [/[\da-f]/i, /:/, /:/],
    [/[\da-f]/i, /:/, /[\da-f]/i, ...times(2, /[\da-f:]/i)],
  ],
  look(scene: Scene, at: number): void {
    // Most triggers are times, which have too few colons.
    let colons = 0;
    let isShortened = scene.bytes[at - 1] === COLON;
    for (let next = at; next < at + LONGEST_IPV6 && isAddressByte(byteAt(scene, next)); next++) {
      if (scene.bytes[next] === COLON) colons++;
      isShortened ||= scene.bytes[next] === COLON && byteAt(scene, next + 1) === COLON;
    }
    if (colons < 6 && !isShortened) return;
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
    if (length > 0) scene.found(start, start + length);
  },
};
