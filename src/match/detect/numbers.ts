// Card, social security and telephone numbers. Each trigger is near a number's first digit.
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

const [DASH, DOT] = [0x2d, 0x2e];
const LONGEST_NUMBER = 32;
/** The digits of %20 run into those of the number. */
const AFTER_ESCAPE = [/%/, /[\da-f]/i] as const;

const digitsOf = (text: string): string => text.replace(/\D/g, '');
const startOf = (scene: Scene, at: number): number =>
  byteAt(scene, at - 1) === 0x25 && followsEscape(scene, at + 2) ? at + 2 : at;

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

/** Whether the text is a piece of something longer: a decimal, a chain of numbers, or a hash. */
function isFragment(scene: Scene, start: number, end: number, separator: number): boolean {
  const [before, after] = [byteAt(scene, start - 1), byteAt(scene, end)];
  const chains = (byte: number): boolean => byte === DOT || (byte === DASH && separator === DASH);
  if (isDigit(after) || (chains(after) && isDigit(byteAt(scene, end + 1)))) return true;
  if (chains(before) && isDigit(byteAt(scene, start - 2))) return true;
  let first = start;
  while (start - first < 64 && isHex(byteAt(scene, first - 1)) && !opensToken(scene, first)) first--;
  const last = runEnd(scene, end, 64, isHex);
  return (first < start || last > end) && opensToken(scene, first) && !isAlphanumeric(byteAt(scene, last));
}

function passesLuhn(digits: string): boolean {
  let sum = 0;
  for (let index = 0; index < digits.length; index++) {
    const value = Number(digits[digits.length - 1 - index]) * (1 + (index % 2));
    sum += value > 9 ? value - 9 : value;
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

export const card: Detector = {
  triggers: [[/\D/, /[2-68]/, ...times(3, /\d/), /[\d -]/, /\d/, /\d/], AFTER_ESCAPE],
  look(scene: Scene, at: number): void {
    const start = startOf(scene, at);
    if (!hasDigits(scene, start, 13)) return;
    const text = latin1(scene, start, LONGEST_NUMBER);
    for (const form of CARD_FORMS) {
      const [number = '', separator = ''] = form.exec(text) ?? [];
      if (!CARD_ISSUER.test(digitsOf(number)) || !passesLuhn(digitsOf(number))) continue;
      if (!isFragment(scene, start, start + number.length, separator.charCodeAt(0)))
        scene.found(start, start + number.length);
    }
  },
};

/** The Social Security Administration issues no area 000, 666 or 9xx, no group 00 and no serial 0000. */
const SSN = /^(?!000|666|9)\d{3}([- ])(?!00)\d{2}\1(?!0000)\d{4}/;

export const ssn: Detector = {
  triggers: [[/\D/, ...times(3, /\d/), /[- ]/, /\d/, /\d/, /[- ]/], AFTER_ESCAPE],
  look(scene: Scene, at: number): void {
    const start = startOf(scene, at);
    const separator = scene.bytes[start + 3];
    if ((separator !== DASH && separator !== 0x20) || scene.bytes[start + 6] !== separator) return;
    if (SSN.test(latin1(scene, start, 11)) && !isFragment(scene, start, start + 11, separator))
      scene.found(start, start + 11);
  },
};

const NORTH_AMERICAN = /^(?:1[ .-]?)?(?:\([2-9]\d\d\) ?\d{3}[ .-]|[2-9]\d\d([ .-])\d{3}\1|[2-9]\d\d \d{3}-)\d{4}/;
const INTERNATIONAL = /^\+[1-9]\d*(?:[ .-]?\(\d{1,4}\)[ .-]?\d+)?(?:[ .-]\d+)*/;

/** E.164 allows fifteen digits. Groups past those belong to something else. */
function internationalLength(text: string): number {
  let number = INTERNATIONAL.exec(text)?.[0] ?? '';
  const most = number.startsWith('+1') ? 11 : 15;
  while (digitsOf(number).length > most) number = number.replace(/\D*\d+$/, '');
  const isDecimal = /^\+\d+\.\d+$/.test(number) && !/^\+\d{1,3}\.\d{9,}$/.test(number);
  return digitsOf(number).length >= (most === 11 ? 11 : 8) && !isDecimal ? number.length : 0;
}

export const phone: Detector = {
  triggers: [[/\D/, /[1-9]/, ...times(6, /[\d ().-]/)], AFTER_ESCAPE],
  look(scene: Scene, at: number): void {
    const digit = startOf(scene, at);
    const before = byteAt(scene, digit - 1);
    if (!hasDigits(scene, digit, before === 0x2b ? 8 : 10)) return;
    for (const start of before === 0x2b || before === 0x28 ? [digit - 1, digit] : [digit]) {
      const text = opensToken(scene, start) ? latin1(scene, start, LONGEST_NUMBER) : '';
      const length = text.startsWith('+') ? internationalLength(text) : (NORTH_AMERICAN.exec(text)?.[0].length ?? 0);
      if (length > 0 && !isFragment(scene, start, start + length, DASH)) {
        scene.found(start, start + length);
        return;
      }
    }
  },
};
