// Tells the random characters of a secret from its words, which innocent text may hold too.

/** So many characters in a row give a secret away. */
export const SHORTEST_FRAGMENT = 12;
/** A fragment of a secret that is mostly words needs this many characters that are in none. */
const FEWEST_RANDOM = 4;
/** `AAAAAAAAAAAA` is padding. */
const FEWEST_DISTINCT = 4;

/** What stands alone between separators, such as `db`, `v2` or `2024`; then words, also in CamelCase. */
const WORD = /(?<![a-z\d])(?:[a-z]{1,3}|[a-z]?\d{1,2}|(?:19|20)\d\d)(?![a-z\d])/gi;
const LETTERS = /[A-Z]?[a-z]{3,}|[A-Z]{4,}(?![a-z])/g;
const UNPRONOUNCEABLE = /[^aeiouy]{5}|^[^aeiouy]+$|q[^ul]|[jqxz].+[jqxz]|[jvx][^aeiouycpt]|^[a-f]+$/i;

/** The text with a space for each character of a word, and for each that may part words. */
function withoutWords(text: string): string {
  const blank = (word: string): string => ' '.repeat(word.length);
  // Other punctuation is random itself, and what stands between it is no word.
  const isPunctuated = /[!#$%&*^~|<>?]/.test(text);
  return (isPunctuated ? text : text.replace(WORD, blank))
    .replace(LETTERS, (word) => (UNPRONOUNCEABLE.test(word) ? word : blank(word)))
    .replace(/[^!-~]|[-_./:@]/g, ' ');
}

const countOf = (text: string): number => text.replaceAll(' ', '').length;

export const looksRandom = (text: string): boolean =>
  countOf(withoutWords(text)) >= Math.max(FEWEST_RANDOM, text.length * 0.4);

/** Each run of SHORTEST_FRAGMENT characters that could hardly come from anywhere but this secret. */
export function* randomFragments(secret: string): Generator<string> {
  for (const [token] of secret.matchAll(/[!-~]+/g)) {
    const [isRandom, random] = [looksRandom(token), withoutWords(token)];
    for (let end = SHORTEST_FRAGMENT; end <= token.length; end++) {
      const fragment = token.slice(end - SHORTEST_FRAGMENT, end);
      if (!isRandom && countOf(random.slice(end - SHORTEST_FRAGMENT, end)) < FEWEST_RANDOM) continue;
      if (new Set(fragment).size >= FEWEST_DISTINCT) yield fragment;
    }
  }
}
