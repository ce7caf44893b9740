import { combiningRank } from './combining-class.js';
import { KIND_DIGIT, KIND_LETTER, KIND_OTHER, SPACE } from './constants.js';
import { ALIKE, isOptionalMark, markGroupsOf, RESPELT, TATWEEL, UNSPACED_SCRIPTS } from './spellings.js';

export interface Folding {
  readonly caseSensitive: boolean;
  readonly ignoreAccents: boolean;
  /** `.`, `-` and `_` are one character. */
  readonly variants?: boolean;
  /** Keeps the spellings of spellings.ts apart. Pseudonyms are hashes of text folded so, so it must never change. */
  readonly isStrict?: boolean;
}

/** What one code point means to the matcher. */
export interface Character {
  readonly role: 'base' | 'mark' | 'space' | 'skipped';
  readonly kind: number;
  /** A letter of a script that is written without spaces. Its kind is OTHER. */
  readonly unspaced: boolean;
  /** The code points it is compared as, and the combining rank of each. */
  readonly folded: readonly number[];
  readonly ranks: readonly number[];
  /** For each: a mark is dropped from a base with which it shares a bit. */
  readonly groups: readonly number[];
}

const STROKED: Readonly<Record<string, string>> = { ø: 'o', ł: 'l', đ: 'd', Ø: 'O', Ł: 'L', Đ: 'D' };

const WHITE_SPACE: Character = {
  role: 'space',
  kind: KIND_OTHER,
  unspaced: false,
  folded: [SPACE],
  ranks: [0],
  groups: [0],
};
const SKIPPED: Character = { role: 'skipped', kind: KIND_OTHER, unspaced: false, folded: [], ranks: [], groups: [] };

// Building Unicode classes takes milliseconds, which ASCII text never pays.
function unicodeClasses(): Record<'space' | 'skipped' | 'mark' | 'letter' | 'digit' | 'unspaced', RegExp> {
  const anyOf = (members: string): RegExp => new RegExp(`[${members}]`, 'u');
  return {
    space: anyOf('\\p{White_Space}'),
    skipped: anyOf('\\p{Default_Ignorable_Code_Point}'),
    // Hangul vowels and finals, and half-width voicing signs, compose with their base as marks do.
    mark: anyOf('\\p{M}\\u1161-\\u11ff\\ud7b0-\\ud7ff\\uff9e\\uff9f'),
    letter: anyOf('\\p{L}'),
    digit: anyOf('\\p{Nd}'),
    unspaced: anyOf(UNSPACED_SCRIPTS.map((script) => `\\p{${script}}`).join('')),
  };
}
let classes: ReturnType<typeof unicodeClasses> | undefined;

export function asciiKind(code: number): number {
  if ((code | 0x20) >= 0x61 && (code | 0x20) <= 0x7a) return KIND_LETTER;
  return code >= 0x30 && code <= 0x39 ? KIND_DIGIT : KIND_OTHER;
}

function describeAscii(code: number, { caseSensitive, variants }: Folding): Character {
  if (code === SPACE || (code >= 0x09 && code <= 0x0d)) return WHITE_SPACE;
  const kind = asciiKind(code);
  const isSeparator = variants === true && (code === 0x2e || code === 0x5f);
  const folded = isSeparator ? 0x2d : kind === KIND_LETTER && !caseSensitive ? code | 0x20 : code;
  const groups = [markGroupsOf(folded, caseSensitive, false)];
  return { role: 'base', kind, unspaced: false, folded: [folded], ranks: [0], groups };
}

function decompose(char: string, isAlphanumeric: boolean): string {
  const compatible = isAlphanumeric ? char.normalize('NFKD') : ' ';
  // A few spacing accents decompose to a space and a mark; they are not white space.
  return compatible.startsWith(' ') ? char.normalize('NFD') : compatible;
}

export function describeCharacter(code: number, folding: Folding): Character {
  if (code < 0x80) return describeAscii(code, folding);
  classes ??= unicodeClasses();
  const char = String.fromCodePoint(code);
  if (classes.space.test(char)) return WHITE_SPACE;
  if (classes.skipped.test(char)) return SKIPPED;

  const { caseSensitive, ignoreAccents, isStrict = false } = folding;
  const respelt = isStrict ? {} : RESPELT;
  const isLetter = classes.letter.test(char) && !(char in ALIKE) && respelt[char] !== "'";
  const isDigit = classes.digit.test(char);
  const isMark = (part: string): boolean => classes?.mark.test(part) || (!isStrict && part.charCodeAt(0) === TATWEEL);
  const [folded, ranks, groups]: number[][] = [[], [], []];
  for (const part of decompose(char, isLetter || isDigit)) {
    if (ignoreAccents && part >= '\u0300' && part <= '\u036f') continue;
    if (!isStrict && isMark(part) && isOptionalMark(part.charCodeAt(0))) continue;
    for (const plain of ALIKE[part] ?? respelt[part] ?? (ignoreAccents ? STROKED[part] : undefined) ?? part) {
      const rank = classes.mark.test(plain) ? combiningRank(plain) : 0;
      // Down, up and down again is full case folding, and it joins the dotless i as well.
      for (const piece of caseSensitive ? plain : plain.toLowerCase().toUpperCase().toLowerCase()) {
        const point = piece.codePointAt(0) as number;
        // The iota below a letter folds to a whole one, and is still a mark.
        const group = rank !== 0 && !classes.mark.test(piece) ? 0 : markGroupsOf(point, caseSensitive, isStrict);
        if (rank !== 0 && (group & groups[ranks.lastIndexOf(0)]) !== 0) continue;
        folded.push(point);
        ranks.push(rank);
        groups.push(group);
      }
    }
  }
  if (isMark(char)) return { role: 'mark', kind: KIND_OTHER, unspaced: false, folded, ranks, groups };
  const unspaced = isLetter && classes.unspaced.test(char);
  const kind = isDigit ? KIND_DIGIT : isLetter && !unspaced ? KIND_LETTER : KIND_OTHER;
  return { role: 'base', kind, unspaced, folded, ranks, groups };
}

export const strictFolding = ({ caseSensitive, ignoreAccents }: Folding): Folding => ({
  caseSensitive,
  ignoreAccents,
  isStrict: true,
});
