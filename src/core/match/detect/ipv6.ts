// The text forms of RFC 4291 (section 2.2).
import {
  byteAt,
  type Detector,
  followsEscape,
  isAlphanumeric,
  isHex,
  latin1,
  opensToken,
  runEnd,
  type Scene,
  times,
} from './detector.js';

const [DOT, COLON] = [0x2e, 0x3a];
const LONGEST_IPV6 = 45;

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
