// Card, social security and telephone numbers.
import {
  byteAt,
  type Detector,
  endsWithWord,
  isAlphanumeric,
  isDigit,
  isHex,
  latin1,
  opensToken,
  runEnd,
  type Scene,
} from './detector.js';

const [DASH, DOT] = [0x2d, 0x2e];
const LONGEST_NUMBER = 32;
/** So many hex digits beside a number are data, whatever lies beyond them. */
const HEX_REACH = 64;

const digitsOf = (text: string): string => text.replace(/\D/g, '');

/** As `runEnd`, which is too slow to call for every number, since it takes any test. */
function digitsEnd({ bytes, limit }: Scene, start: number, most: number): number {
  const stop = Math.min(limit, start + most);
  let at = start;
  while (at < stop && isDigit(bytes[at])) at++;
  return at;
}

/** Whether digits and separators go on for long enough. It spares most numbers the cost of a string. */
function hasDigits({ bytes, limit }: Scene, start: number, wanted: number): boolean {
  let count = 0;
  for (let at = start; at < Math.min(limit, start + LONGEST_NUMBER) && count < wanted; at++) {
    const byte = bytes[at];
    if (isDigit(byte)) count++;
    else if (byte !== DASH && byte !== 0x20 && byte !== DOT && byte !== 0x28 && byte !== 0x29) break;
  }
  return count >= wanted;
}

/** Whether `0x`, `\x` or SQL's `X'` comes just before. */
function isMarkedAsHex(scene: Scene, at: number): boolean {
  const before = latin1(scene, at - 3, 3);
  return /(?:(?:^|[^a-z\d])0x|\\x|(?:^|\W)x')$/i.test(before);
}

/** Whether the text is a piece of something longer: a decimal, a chain of numbers, or a hash. */
function isFragment(scene: Scene, start: number, end: number, separator: number): boolean {
  const [before, after] = [byteAt(scene, start - 1), byteAt(scene, end)];
  const chains = (byte: number): boolean => byte === DOT || (byte === DASH && separator === DASH);
  if (isDigit(after) || (chains(after) && isDigit(byteAt(scene, end + 1)))) return true;
  if (chains(before) && isDigit(byteAt(scene, start - 2))) return true;
  let first = start;
  while (start - first < HEX_REACH && isHex(byteAt(scene, first - 1)) && !opensToken(scene, first)) first--;
  const last = runEnd(scene, end, HEX_REACH, isHex);
  if (isAlphanumeric(byteAt(scene, last)) && last - end < HEX_REACH) return false;
  if (isMarkedAsHex(scene, first)) return true;
  return (first < start || last > end) && (opensToken(scene, first) || start - first === HEX_REACH);
}

/** It passes over separators. */
function passesLuhn({ bytes }: Scene, start: number, end: number): boolean {
  let sum = 0;
  for (let at = end - 1, factor = 1; at >= start; at--) {
    if (!isDigit(bytes[at])) continue;
    const value = (bytes[at] - 0x30) * factor;
    sum += value > 9 ? value - 9 : value;
    factor = 3 - factor;
  }
  return sum % 10 === 0;
}

/** The groupings that cards are printed in, longest first. */
const CARD_FORMS: readonly RegExp[] = [
  /^\d{13,19}/,
  /^\d{4}([ -])\d{4}\1\d{4}\1\d{4}\1\d{3}/,
  /^\d{4}([ -])\d{4}\1\d{4}\1\d{1,4}/,
  /^\d{4}([ -])\d{6}\1\d{4,5}/,
];
/** ISO/IEC 7812 gives 3 to 6 to payment cards, and parts of 2 and 8. Timestamps begin with 1 or 20. */
const CARD_ISSUER = /^(?:[3-6]|(?:2[2-7]|8[12])\d{14})/;

/** ISO/IEC 7813: a card's stripe has `%B`, the number and `^`, or the number, `=` or `D`, and the year and month. */
function isInTrack(scene: Scene, start: number, end: number): boolean {
  if (byteAt(scene, end) === 0x5e) return (byteAt(scene, start - 1) | 0x20) === 0x62;
  return opensToken(scene, start) && /^D\d\d(?:0[1-9]|1[0-2])[125-7]\d\d/.test(latin1(scene, end, 8));
}

/** One in ten 64-bit ids passes Luhn. Cards of that length are few, and are not joined to a name as in `blk_-42`. */
function isLongId(scene: Scene, start: number, number: string): boolean {
  if (number.length <= 16) return false;
  const joint = byteAt(scene, start - 1) === DASH ? start - 2 : start - 1;
  const isJoined =
    byteAt(scene, joint) === 0x5f && !['card', 'pan', 'cc'].some((word) => endsWithWord(scene, joint, word));
  return isJoined || !/^(?:3[05689]|4|5[06-9]|6|8|22)/.test(number);
}

/** A shorter group beside a card is a counter, a date or its security code. */
const hasFurtherGroup = (scene: Scene, start: number, end: number): boolean =>
  /\d{4}-$/.test(latin1(scene, start - 5, 5)) || /^-\d{4}/.test(latin1(scene, end, 5));

function lookForCard(scene: Scene, start: number): void {
  const runsTo = digitsEnd(scene, start, 19);
  if (runsTo - start > 4 ? runsTo - start < 13 || !passesLuhn(scene, start, runsTo) : !hasDigits(scene, start, 13))
    return;
  const text = latin1(scene, start, LONGEST_NUMBER);
  for (const form of CARD_FORMS) {
    const [number = '', separator = ''] = form.exec(text) ?? [];
    const end = start + number.length;
    if (number === '' || !passesLuhn(scene, start, end) || !CARD_ISSUER.test(digitsOf(number))) continue;
    if (isInTrack(scene, start, end)) scene.found(start, end, true);
    else if (
      !isFragment(scene, start, end, separator === '-' && hasFurtherGroup(scene, start, end) ? DASH : 0) &&
      !(separator === '' && isLongId(scene, start, number))
    )
      scene.found(start, end);
  }
}

/** The first thirteen characters of each grouping. */
export const card: Detector = [
  ['\\D[2-68]\\d{3}(?:\\d{9}|[ -]\\d{4}[ -]\\d{3}|[ -]\\d{6}[ -]\\d)', (scene, end) => lookForCard(scene, end - 13)],
];

/** The Social Security Administration issues no area 000, 666 or 9xx, no group 00 and no serial 0000. */
const SSN = /^(?!000|666|9)\d{3}([- ])(?!00)\d{2}\1(?!0000)\d{4}/;

function lookForSsn(scene: Scene, start: number): void {
  const separator = scene.bytes[start + 3];
  if ((separator !== DASH && separator !== 0x20) || scene.bytes[start + 6] !== separator) return;
  if (SSN.test(latin1(scene, start, 11)) && !isFragment(scene, start, start + 11, separator))
    scene.found(start, start + 11);
}

export const ssn: Detector = [['\\D\\d{3}[- ]\\d\\d[- ]\\d{4}', (scene, end) => lookForSsn(scene, end - 11)]];

const NORTH_AMERICAN = /^(?:1[ .-]?)?(?:\([2-9]\d\d\) ?\d{3}[ .-]|[2-9]\d\d([ .-])\d{3}\1|[2-9]\d\d \d{3}-)\d{4}/;
const INTERNATIONAL = /^\+[1-9]\d*(?:[ .-]?\(\d{1,4}\)[ .-]?\d+)?(?:[ .-]\d+)*/;

/** Small islands have numbers of four digits, and some offices in Europe do. */
const SHORT_NUMBER = /^\+(?:247|290|68\d|690|\d{2,3} )/;

/** E.164 allows fifteen digits. Groups past those belong to something else. */
function internationalLength(text: string): number {
  let number = INTERNATIONAL.exec(text)?.[0] ?? '';
  const most = number.startsWith('+1') ? 11 : 15;
  while (digitsOf(number).length > most) number = number.replace(/\D*\d+$/, '');
  const isDecimal = /^\+\d+\.\d+$/.test(number) && !/^\+\d{1,3}\.\d{9,}$/.test(number);
  return digitsOf(number).length >= (most === 11 ? 11 : SHORT_NUMBER.test(number) ? 7 : 8) && !isDecimal
    ? number.length
    : 0;
}

/** Such a number has ten digits or more, of which one, three or four come first. */
function mayBeNorthAmerican(scene: Scene, digit: number): boolean {
  const first = digitsEnd(scene, digit, 5) - digit;
  return first !== 2 && first !== 5 && hasDigits(scene, digit, 10);
}

function lookForPhone(scene: Scene, digit: number): void {
  const before = byteAt(scene, digit - 1);
  if (before === 0x2b ? !hasDigits(scene, digit, 7) : !mayBeNorthAmerican(scene, digit)) return;
  // Debian's version of a snapshot, as in `14~++20220202101403`. Read as a form, its first `+` is a space.
  if (before === 0x2b && /\d~[+ ]\+$/.test(latin1(scene, digit - 4, 4))) return;
  for (const start of before === 0x2b || before === 0x28 ? [digit - 1, digit] : [digit]) {
    const text = opensToken(scene, start) ? latin1(scene, start, LONGEST_NUMBER) : '';
    const length = text.startsWith('+') ? internationalLength(text) : (NORTH_AMERICAN.exec(text)?.[0].length ?? 0);
    if (length > 0 && !isFragment(scene, start, start + length, DASH)) {
      scene.found(start, start + length);
      return;
    }
  }
}

/** A North American number may have a 1, a bracket and a separator before its last twelve characters. */
function lookBeforeLastDigits(scene: Scene, end: number): void {
  for (let digit = end - 16; digit <= end - 12; digit++)
    if (byteAt(scene, digit) > 0x30 && isDigit(scene.bytes[digit]) && !isDigit(byteAt(scene, digit - 1)))
      lookForPhone(scene, digit);
}

export const phone: Detector = [
  ['\\+[1-9][\\d ().-]{6}', (scene, end) => lookForPhone(scene, end - 7)],
  ['[2-9]\\d\\d(?:\\) ?|[ .-])\\d{3}[ .-]\\d{4}', lookBeforeLastDigits],
];
