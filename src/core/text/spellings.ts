// Spellings that the readers of a script take for the same, after Unicode's charts and the normalisers of search engines.

/** Typography, which every reading of text folds. */
export const ALIKE: Readonly<Record<string, string>> = { '’': "'", '‘': "'", ʼ: "'", '‐': '-', '‑': '-', '–': '-' };

const VIRAMA = '\u0d4d';

/** What a decomposed character is also compared as, unless the folding is strict. */
export const RESPELT: Readonly<Record<string, string>> = {
  // The okina, and Hebrew's geresh, gershayim and maqaf.
  '\u02bb': "'",
  '\u05f3': "'",
  '\u05f4': '"',
  '\u05be': '-',
  // Shift_JIS has one code for each of these pairs, and converters differ in which they give.
  '\u2212': '-',
  '\uff0d': '-',
  '\u301c': '\uff5e',
  '\u2016': '\u2225',
  '\u2015': '\u2014',
  '\uffe0': '\u00a2',
  '\uffe1': '\u00a3',
  '\uffe2': '\u00ac',
  // A comma below as a cedilla.
  '\u0326': '\u0327',
  // Persian yeh and alef maksura, keheh, alef wasla; teh marbuta, and the heh of Persian and Urdu.
  '\u06cc': '\u064a',
  '\u0649': '\u064a',
  '\u06a9': '\u0643',
  '\u0671': '\u0627',
  '\u0629': '\u0647',
  '\u06d5': '\u0647',
  '\u06c1': '\u0647',
  // A Malayalam chillu is also written as its consonant, a virama and a joiner.
  '\u0d7a': `\u0d23${VIRAMA}`,
  '\u0d7b': `\u0d28${VIRAMA}`,
  '\u0d7c': `\u0d30${VIRAMA}`,
  '\u0d7d': `\u0d32${VIRAMA}`,
  '\u0d7e': `\u0d33${VIRAMA}`,
  '\u0d7f': `\u0d15${VIRAMA}`,
};

/** It only stretches the letter before it, so it is read as a mark. */
export const TATWEEL = 0x640;

const within = (code: number, first: number, last: number): boolean => code >= first && code <= last;

/** For a mark: whether it is one of the Hebrew points or Arabic vowel marks, which most writing leaves out. */
export function isOptionalMark(code: number): boolean {
  return within(code, 0x591, 0x5c7) || within(code, 0x64b, 0x652) || code === 0x670 || code === TATWEEL;
}

// Other marks are dropped only from some letters: those with which they share one of these bits.
const [DOTTED_I, GREEK, CYRILLIC_E, ALEF_OR_HEH] = [1, 2, 4, 8];
const MARK_GROUPS: ReadonlyMap<number, number> = new Map([
  [0x307, DOTTED_I],
  [0x308, GREEK | CYRILLIC_E],
  ...[0x300, 0x301, 0x304, 0x306, 0x313, 0x314, 0x342].map((mark): [number, number] => [mark, GREEK]),
  ...[0x653, 0x654, 0x655].map((mark): [number, number] => [mark, ALEF_OR_HEH]),
]);

/** Takes a folded code point. The dot that `İ` leaves on an `i` goes with case; the rest goes unless `isStrict`. */
export function markGroupsOf(code: number, caseSensitive: boolean, isStrict: boolean): number {
  if (code === 0x69) return caseSensitive ? 0 : DOTTED_I;
  if (code < 0x391) return MARK_GROUPS.get(code) ?? 0;
  if (isStrict) return 0;
  if (code <= 0x3c9) return GREEK;
  if (code === 0x415 || code === 0x435) return CYRILLIC_E;
  return code === 0x627 || code === 0x647 ? ALEF_OR_HEH : (MARK_GROUPS.get(code) ?? 0);
}

/** Scripts whose lines may break between any two letters or syllables (UAX #14), as no space parts their words. */
export const UNSPACED_SCRIPTS: readonly string[] = [
  ...['Han', 'Hiragana', 'Katakana', 'Hangul', 'Thai', 'Lao', 'Khmer', 'Myanmar'].map((script) => `scx=${script}`),
  ...'Yi Bopomofo Tangut Nushu Javanese Balinese Buginese Makasar Batak Tai_Tham Tai_Le Tai_Viet New_Tai_Lue Ahom'
    .split(' ')
    .map((script) => `sc=${script}`),
];
