// The prefilter compares bytes, so each character beyond ASCII is first replaced by a stand-in of the same length, which
// is the same for all that fold alike. A character that can have none is left to the general path, which is slower.
import { once } from '../once.js';
import { ARABIC_PREFIXES, ETHIOPIC_PREFIXES, HEBREW_PREFIXES } from '../text/affixes.js';
import type { Character } from '../text/character.js';
import { KIND_LETTER, KIND_OTHER } from '../text/constants.js';
import { UNSPACED_SCRIPTS } from '../text/spellings.js';
import { utf8Length, writeUtf8 } from '../text/utf8.js';
import { LETTER_LEAD, LETTER_LEADS, LETTER_TRAIL, LETTER_TRAILS, MARK_LEAD, PREFIX_LEAD } from './format.js';

/** `unspaced` is a letter or mark of a script without spaces, and `other` is neither a letter nor a digit. */
export type Sort = 'letter' | 'prefix' | 'mark' | 'unspaced' | 'other';
export type Describe = (code: number) => Character;

/** In a dictionary's list of stand-ins: the numbers for its sort ran out. */
export const NO_STAND_IN = 0;
const SPACES = 0x202020;
const PREFIXES = ARABIC_PREFIXES + HEBREW_PREFIXES + ETHIOPIC_PREFIXES;

const markClasses: () => Record<'composing' | 'unspaced', RegExp> = once(() => ({
  composing: /\p{sc=Inherited}|\P{M}/u,
  unspaced: new RegExp(UNSPACED_SCRIPTS.map((script) => `\\p{${script}}`).join('|'), 'u'),
}));

function sortOfMark(char: string, { folded, groups }: Character): Sort | undefined {
  const { composing, unspaced } = markClasses();
  // With stand-ins for accents, a word would have a key for each mix of composed and decomposed letters.
  if (folded.length === 0 || groups.some((group) => group !== 0) || composing.test(char)) return undefined;
  return unspaced.test(char) ? 'unspaced' : 'mark';
}

/** The common ideographs and the Hangul syllables are their own stand-ins, so the kernel does not look them up. */
export const standsForItself = (code: number): boolean =>
  (code >= 0x4000 && code <= 0x9fff) || (code >= 0xac00 && code <= 0xd7a3);

/** Undefined if no character like it has a stand-in. */
export function sortOf(code: number, describe: Describe): Sort | undefined {
  if (standsForItself(code)) return 'unspaced';
  const character = describe(code);
  const char = String.fromCodePoint(code);
  // A term may end before a Tibetan suffix, inside a word.
  if (code > 0xffff || character.role === 'skipped' || code >> 6 === 0xf40 >> 6) return undefined;
  const sort = character.role === 'mark' ? sortOfMark(char, character) : character.unspaced ? 'unspaced' : undefined;
  if (sort !== undefined || character.role === 'mark') return sort === 'unspaced' && code < 0x800 ? undefined : sort;
  if (character.kind === KIND_LETTER) return PREFIXES.includes(`${char} `) ? 'prefix' : 'letter';
  return character.kind === KIND_OTHER ? 'other' : undefined;
}

/** Characters with the same likeness share a stand-in. */
export const likenessOf = (code: number, describe: Describe): string =>
  `${sortOf(code, describe)} ${utf8Length(code)} ${describe(code).folded}`;

/** The one character that NFC makes of these code points, if there is one. */
export function composed(codes: readonly number[]): number | undefined {
  const text = String.fromCodePoint(...codes).normalize('NFC');
  return text.length === 1 ? text.charCodeAt(0) : undefined;
}

/** The character that a term's folded text would have in its place, if that has its likeness. */
export function usualFormOf(code: number, describe: Describe): number | undefined {
  const usual = composed(describe(code).folded);
  return usual !== undefined && likenessOf(usual, describe) === likenessOf(code, describe) ? usual : undefined;
}

/** Stand-ins are packed with their first byte lowest. An unspaced character's is UTF-8. */
export function packedUtf8(code: number): number {
  const bytes = new Uint8Array(4);
  writeUtf8(bytes, 0, code);
  return bytes[0] | (bytes[1] << 8) | (bytes[2] << 16);
}

/** Number 0 is for the letters that no term has. */
export function numberedStandIn(sort: Sort, length: number, number: number): number {
  const leads = sort === 'letter' ? LETTER_LEADS : 1;
  const rest = Math.floor(number / leads);
  if (rest >= LETTER_TRAILS ** (length - 1)) return NO_STAND_IN;
  const lead = sort === 'letter' ? LETTER_LEAD + (number % leads) : sort === 'mark' ? MARK_LEAD : PREFIX_LEAD;
  const pair = lead | ((LETTER_TRAIL + (rest % LETTER_TRAILS)) << 8);
  return length === 3 ? pair | ((LETTER_TRAIL + Math.floor(rest / LETTER_TRAILS)) << 16) : pair;
}

/** Gives the stand-in of any character of a text. `listed` is pairs of a code point and its stand-in. */
export function standInFinder(
  listed: Int32Array,
  describe: Describe,
  isInTerms: (code: number) => boolean,
): (code: number) => number {
  const known = new Map<string, number>();
  for (let at = 0; at < listed.length; at += 2) known.set(likenessOf(listed[at], describe), listed[at + 1]);
  return (code: number): number => {
    if (standsForItself(code)) return packedUtf8(code);
    const sort = sortOf(code, describe);
    if (sort === undefined) return NO_STAND_IN;
    const { role, folded } = describe(code);
    const mayMatch = folded.every(isInTerms);
    if (sort === 'other') return mayMatch && role !== 'space' ? NO_STAND_IN : SPACES;
    const standIn = known.get(likenessOf(code, describe));
    if (standIn !== undefined) return standIn;
    // The list has every usual form that the terms hold, so one that it lacks is in no match.
    const usual = mayMatch ? usualFormOf(code, describe) : code;
    if (usual === undefined) return NO_STAND_IN;
    return sort === 'unspaced' ? packedUtf8(usual) : numberedStandIn(sort, utf8Length(code), 0);
  };
}
