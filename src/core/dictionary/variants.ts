// Other ways to write a term that folding cannot reach, since they add, drop or move characters.

const HALF_SPACE = '\u200c';
/** A term with more gaps than this is tried with all of them open or all closed. */
const MOST_GAPS = 4;
const ARABIC_GAP = /(?<=[\u0621-\u06d5])(?: +|\u200c)(?=[\u0621-\u06d5])/;
const SHORTEST_NUMBER = 7;
const MOST_NAME_WORDS = 4;

/** A half space is skipped in text, so where a term has one or a space, the text may have a space or nothing. */
function withArabicGaps(term: string): string[] {
  const [first, ...rest] = term.split(ARABIC_GAP);
  if (rest.length > MOST_GAPS) return [HALF_SPACE, ' '].map((gap) => [first, ...rest].join(gap));
  return rest.reduce((forms, word) => forms.flatMap((form) => [form + HALF_SPACE + word, `${form} ${word}`]), [first]);
}

/** The spellings that are always looked for. */
export function usualForms(term: string): string[] {
  const forms = withArabicGaps(term);
  // After the preposition li, the article loses its alef.
  const contracted = term.startsWith('ال') ? forms.map((form) => `ل${form.slice(1)}`) : [];
  return [...forms, ...contracted];
}

const SPELT_OUT: Readonly<Record<string, string>> = { ä: 'ae', ö: 'oe', ü: 'ue', ø: 'oe', å: 'aa' };
const UNDECOMPOSED: Readonly<Record<string, string>> = {
  œ: 'oe',
  æ: 'ae',
  þ: 'th',
  ð: 'd',
  ø: 'o',
  ł: 'l',
  đ: 'd',
  ħ: 'h',
};

function replaceLetters(text: string, letters: Readonly<Record<string, string>>): string {
  return text.replace(/[\u00c0-\u017f]/g, (char) => {
    const plain = letters[char.toLowerCase()] ?? char;
    return char === char.toLowerCase() ? plain : plain[0].toUpperCase() + plain.slice(1);
  });
}

const withoutAccents = (text: string): string =>
  replaceLetters(text.normalize('NFD').replace(/(?<=[a-zæø])[\u0300-\u036f]+/gi, ''), UNDECOMPOSED);

/** A full stop stands for any of `. - _`, which --variants folds to one. */
function joinedForms(words: readonly string[]): string[] {
  const bare = words.map((word) => word.replace(/['’.,]/g, '')).filter((word) => word !== '');
  return [words.join('.'), words.join(''), bare.join('.'), bare.join('').replace(/[-_]/g, '')];
}

function nameForms(words: readonly string[]): string[] {
  if (words.length > MOST_NAME_WORDS || !words.every((word) => /^\p{L}[\p{L}\p{M}'’.-]*$/u.test(word))) return [];
  const initial = (/^.\p{M}*/u.exec(words[0]) as RegExpExecArray)[0];
  // The family name may be the last word, or all but the first, as in "Jan de Vries".
  return [words.length - 1, 1].flatMap((split) => {
    const [given, family] = [words.slice(0, split).join(' '), words.slice(split).join(' ')];
    // An initial before one or two letters would be a common word.
    const logins = family.length < 3 ? [] : joinedForms([initial, ...words.slice(split)]);
    return [`${family}, ${given}`, `${family},${given}`, `${initial}. ${family}`, ...logins];
  });
}

/** The digits of a term that is a long number, such as a telephone's; undefined for any other, and for an address. */
export function digitsOfNumber(term: string): string | undefined {
  if (!/^\+?[\d\s()./_\u2010-\u2015-]+$/.test(term) || /^\d{1,3}(\.\d{1,3}){3}(\/\d+)?$/.test(term)) return undefined;
  const digits = term.replace(/\D/g, '');
  return digits.length >= SHORTEST_NUMBER ? digits : undefined;
}

/** What --variants adds. */
export function variantForms(term: string): string[] {
  const digits = digitsOfNumber(term);
  if (digits !== undefined) return term.startsWith('+') ? [digits, `+${digits}`] : [digits];
  const spellings = /^[ -~]*$/.test(term)
    ? [term]
    : [term, withoutAccents(term), withoutAccents(replaceLetters(term.normalize('NFC'), SPELT_OUT))];
  return spellings.flatMap((spelling) => {
    const words = spelling.split(/\s+/);
    return words.length === 1 ? [spelling] : [spelling, ...joinedForms(words), ...nameForms(words)];
  });
}
