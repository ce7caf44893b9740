// ISO 13616: a country, two check digits and an account, of the length that the country has registered.
import { inAnyCase } from '../dfa/written-shape.js';
import { byteAt, type Detector, isAlphanumeric, isDigit, OPENING, opensToken, type Scene } from './detector.js';

const COUNTRIES_BY_LENGTH: Readonly<Record<number, string>> = {
  15: 'NO',
  16: 'BE',
  18: 'DK FI FK FO GL NL SD',
  19: 'MK SI',
  20: 'AT BA EE KZ LT LU MN XK',
  21: 'CH HR LI LV',
  22: 'BG BH CR DE GB GE IE ME RS VA',
  23: 'AE GI IL IQ OM SO TL',
  24: 'AD CZ ES MD PK RO SA SE SK TN VG',
  25: 'LY PT ST',
  26: 'IS TR',
  27: 'BI DJ FR GR IT MC MR SM',
  28: 'AL AZ BY CY DO GT HN HU LB NI PL SV',
  29: 'BR EG PS QA UA',
  30: 'JO KW MU YE',
  31: 'MT SC',
  32: 'LC',
  33: 'RU',
};

const keyOf = (first: number, second: number): number => ((first | 0x20) << 8) | second | 0x20;

const LENGTHS: ReadonlyMap<number, number> = new Map(
  Object.entries(COUNTRIES_BY_LENGTH).flatMap(([length, countries]) =>
    countries
      .split(' ')
      .map((country): [number, number] => [keyOf(country.charCodeAt(0), country.charCodeAt(1)), Number(length)]),
  ),
);

/** ISO 7064 MOD 97-10, with the first four characters moved to the end and A read as 10. */
function passesCheck(characters: readonly number[]): boolean {
  const add = (rest: number, byte: number): number =>
    (isDigit(byte) ? rest * 10 + byte - 0x30 : rest * 100 + (byte | 0x20) - 0x57) % 97;
  return [...characters.slice(4), ...characters.slice(0, 4)].reduce(add, 0) === 1;
}

function lookForIban(scene: Scene, start: number): void {
  const length = LENGTHS.get(keyOf(scene.bytes[start], scene.bytes[start + 1]));
  if (length === undefined || !opensToken(scene, start)) return;
  const characters: number[] = [];
  let end = start;
  while (characters.length < length) {
    // Print groups it in fours, but some countries' banks group it otherwise.
    if (characters.length >= 4 && (byteAt(scene, end) === 0x20 || byteAt(scene, end) === 0x2d)) end++;
    if (!isAlphanumeric(byteAt(scene, end))) return;
    characters.push(scene.bytes[end++]);
  }
  if (!isAlphanumeric(byteAt(scene, end)) && passesCheck(characters)) scene.found(start, end);
}

const COUNTRY: string = Object.values(COUNTRIES_BY_LENGTH).join(' ').split(' ').map(inAnyCase).join('|');

export const iban: Detector = [
  [`${OPENING}(?:${COUNTRY})\\d\\d[A-Za-z\\d -]{11}`, (scene, end) => lookForIban(scene, end - 15)],
];
