import { combiningRank } from './combining-class.js';
import { KIND_DIGIT, KIND_LETTER, KIND_OTHER, SPACE } from './constants.js';

export interface Folding {
  readonly caseSensitive: boolean;
  readonly ignoreAccents: boolean;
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
}

const ALIKE: Readonly<Record<string, string>> = { '’': "'", '‘': "'", ʼ: "'", '‐': '-', '‑': '-', '–': '-' };
const STROKED: Readonly<Record<string, string>> = { ø: 'o', ł: 'l', đ: 'd', Ø: 'O', Ł: 'L', Đ: 'D' };

const WHITE_SPACE: Character = { role: 'space', kind: KIND_OTHER, unspaced: false, folded: [SPACE], ranks: [0] };
const SKIPPED: Character = { role: 'skipped', kind: KIND_OTHER, unspaced: false, folded: [], ranks: [] };

// Building Unicode classes takes milliseconds, which ASCII text never pays.
function unicodeClasses(): Record<'space' | 'skipped' | 'mark' | 'letter' | 'digit' | 'unspaced', RegExp> {
  const scripts = ['Han', 'Hiragana', 'Katakana', 'Hangul', 'Thai', 'Lao', 'Khmer', 'Myanmar'];
  const anyOf = (members: string): RegExp => new RegExp(`[${members}]`, 'u');
  return {
    space: anyOf('\\p{White_Space}'),
    skipped: anyOf('\\p{Default_Ignorable_Code_Point}'),
    // Hangul vowels and finals, and half-width voicing signs, compose with their base as marks do.
    mark: anyOf('\\p{M}\\u1161-\\u11ff\\ud7b0-\\ud7ff\\uff9e\\uff9f'),
    letter: anyOf('\\p{L}'),
    digit: anyOf('\\p{Nd}'),
    unspaced: anyOf(scripts.map((script) => `\\p{scx=${script}}`).join('')),
  };
}
let classes: ReturnType<typeof unicodeClasses> | undefined;

export function asciiKind(code: number): number {
  if ((code | 0x20) >= 0x61 && (code | 0x20) <= 0x7a) return KIND_LETTER;
  return code >= 0x30 && code <= 0x39 ? KIND_DIGIT : KIND_OTHER;
}

function describeAscii(code: number, { caseSensitive }: Folding): Character {
  if (code === SPACE || (code >= 0x09 && code <= 0x0d)) return WHITE_SPACE;
  const kind = asciiKind(code);
  const folded = kind === KIND_LETTER && !caseSensitive ? code | 0x20 : code;
  return { role: 'base', kind, unspaced: false, folded: [folded], ranks: [0] };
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

  const isLetter = classes.letter.test(char) && !(char in ALIKE);
  const isDigit = classes.digit.test(char);
  const folded: number[] = [];
  const ranks: number[] = [];
  for (const part of decompose(char, isLetter || isDigit)) {
    if (folding.ignoreAccents && part >= '\u0300' && part <= '\u036f') continue;
    const plain = ALIKE[part] ?? (folding.ignoreAccents ? STROKED[part] : undefined) ?? part;
    const rank = classes.mark.test(part) ? combiningRank(part) : 0;
    // Down, up and down again is full case folding, and it joins the dotless i as well.
    for (const piece of folding.caseSensitive ? plain : plain.toLowerCase().toUpperCase().toLowerCase()) {
      folded.push(piece.codePointAt(0) as number);
      ranks.push(rank);
    }
  }
  if (classes.mark.test(char)) return { role: 'mark', kind: KIND_OTHER, unspaced: false, folded, ranks };
  const unspaced = isLetter && classes.unspaced.test(char);
  const kind = isDigit ? KIND_DIGIT : isLetter && !unspaced ? KIND_LETTER : KIND_OTHER;
  return { role: 'base', kind, unspaced, folded, ranks };
}
