// Splits a person's name into its parts: the words by which that person may be called.
import type { EntryList, ValidEntry } from '../../dictionary/entry.js';
import { wordSet } from '../../text/word-set.js';

/** These count as titles only before the names, so `Stephen King` keeps his. */
const TITLES = wordSet(
  'mr mrs ms miss mx master mister madam madame mme mlle monsieur dr doctor prof professor sir dame lord lady ' +
    'rev reverend fr father mother brother sister aunt uncle saint st hon judge justice president senator governor ' +
    'king queen prince princess duchess count countess baron baroness captain capt colonel col major general gen ' +
    'lieutenant lt sergeant sgt admiral officer herr frau dipl ing med mag sr sra srta señor señora doña sig signor ' +
    'signora dott pan pani paní mgr inż bc mudr judr phdr rndr doc господин госпожа г-н г-жа пан пані доктор проф',
);
/** Before one other word, these are taken for a name, as in `Pan Wei` and `Justice Okafor`. */
const ALSO_NAMES = wordSet('prince princess queen king baron major justice saint hon ing mag gen pan');
const SUFFIXES = wordSet('jr sr jnr snr junior senior esq phd md dds mba msc bsc cpa rn obe mbe kc qc ceo ii iii iv');
const PARTICLES = wordSet(
  'van von vom der den de del della dei degli di da das dos du la le les el ter ten zu zur af av ibn bint binti ' +
    'of the and und фон ван де بن ابن بنت آل בן בת',
);
/** A longer term is a sentence. */
const MOST_WORDS = 12;
/** Half of a double name that is shorter than this, as in `Ki-moon`, is only a syllable. */
const SHORTEST_HALF = 3;

/** Brackets, quotes, commas and the dots of initials part words. `Abd` and `Abu` are one name with the word after them. */
const SEPARATORS = /(?<!عبد|[أا]بو)[\s,;()"“”„«»・·]+|(?<=(?:^|[\s.-])\p{L}{1,2}\.)/u;
const WORD = /^\p{L}[\p{L}\p{M}\p{Cf}'’ʼ\u2010\u2011 -]*$/u;
const HYPHEN = /[-\u2010\u2011]/;
/** As in `O'Brien` and `d'Artagnan`. */
const ELISION = /^\p{L}{1,4}['’ʼ](?=\p{Lu}\p{L}{2})|^[odl]['’ʼ](?=\p{L}{3})/u;
const EAST_ASIAN = /^[\p{scx=Han}\p{scx=Hangul}\p{scx=Hiragana}\p{scx=Katakana}]+$/u;
const IDEOGRAPHS_OR_HANGUL = /^[\p{scx=Han}\p{scx=Hangul}]{2,6}$/u;

export const lengthOf = (word: string): number => word.match(/\p{L}/gu)?.length ?? 0;

/** Georgian has capitals in Unicode, but does not write names with them. */
export const hasCapitals = (word: string): boolean => /^(?!\p{sc=Georgian})[\p{Lu}\p{Ll}\p{Lt}]/u.test(word);
const isCapitalised = (word: string): boolean => /^[\p{Lu}\p{Lt}]/u.test(word);

export interface Name {
  readonly parts: string[];
  readonly initials: string[];
  readonly particles: string[];
}

const wordsOf = (term: string): string[] =>
  term
    .normalize('NFC')
    .split(SEPARATORS)
    .map((word) => word.replace(/^['‘’-]+|[.'’]+$/g, ''))
    .filter((word) => WORD.test(word));

/** `Vossberg, Dr Mira, PhD` has its title and its suffix beside the commas. */
function withoutTitles(piece: string, index: number): string[] {
  const words = wordsOf(piece.replace(/\bPh\. ?D\b/i, 'PhD'));
  const isSuffix = (word: string): boolean => SUFFIXES.has(word.toLowerCase());
  const opensWithTitle = (first: string): boolean => TITLES.has(first) && (words.length > 2 || !ALSO_NAMES.has(first));
  while (words.length > 1 && opensWithTitle(words[0].toLowerCase())) words.shift();
  while (words.length > (index === 0 ? 1 : 0) && isSuffix(words[words.length - 1])) words.pop();
  return words;
}

/** Written as one word, a Chinese or Korean name mostly has a family name of one character, and a Japanese one of two. */
function splitEastAsian(words: string[]): string[] {
  if (words.length !== 1 || !IDEOGRAPHS_OR_HANGUL.test(words[0])) return words;
  const chars = [...words[0]];
  const split = chars.length < 4 ? 1 : 2;
  return [chars.slice(0, split).join(''), chars.slice(split).join('')];
}

function nameWordsOf(term: string): string[] {
  const words = term.split(',').flatMap(withoutTitles);
  return words.length > MOST_WORDS ? [] : splitEastAsian(words);
}

export function splitName(term: string): Name {
  const name: Name = { parts: [], initials: [], particles: [] };
  const words = nameWordsOf(term);
  // Where the list has taken care over capitals, a word without one is no name.
  const mindsCase = /\p{Lu}\p{M}*\p{Ll}/u.test(term);
  const isSmall = (word: string): boolean => mindsCase && hasCapitals(word) && !/\p{Lu}/u.test(word);
  const addPart = (part: string): void => void (name.parts.includes(part) || name.parts.push(part));
  words.forEach((word, index) => {
    const halves = word.split(HYPHEN);
    // The last word is a name, and so is one before a comma: `Minh Le`, `Le, Minh`.
    const mayBeParticle = index < words.length - 1 && !term.startsWith(`${word},`);
    if (halves.every((half) => lengthOf(half) <= 1)) name.initials.push(...halves.filter(hasCapitals));
    else if (PARTICLES.has(word.toLowerCase()) && (mayBeParticle || isSmall(word))) name.particles.push(word);
    else if (isSmall(word) && mayBeParticle && index > 0 && word.length <= SHORTEST_HALF) name.particles.push(word);
    else if (!(mindsCase && index > 0 && /^[IVX]+$/.test(word))) {
      addPart(word);
      for (const half of halves.length > 1 ? halves : [])
        if (lengthOf(half) >= SHORTEST_HALF && !isSmall(half) && !PARTICLES.has(half.toLowerCase())) addPart(half);
    }
  });
  return name;
}

/** The part, and what is left of it without an `O'` or a `d'`. */
export const spellingsOf = (part: string): string[] =>
  ELISION.test(part) ? [part, part.replace(ELISION, '')] : [part];

/** A name in a script without capitals, in either order, and if it is East Asian, with and without a space. */
export function wholeFormsOf(term: string): string[] {
  const words = hasCapitals(term) ? [] : nameWordsOf(term);
  if (words.length < 2 || words.some(hasCapitals)) return [];
  const orders = [words, [...words.slice(1), words[0]], [words[words.length - 1], ...words.slice(0, -1)]];
  if (!words.every((word) => EAST_ASIAN.test(word))) return orders.map((order) => order.join(' '));
  const gaps = /\p{sc=Katakana}/u.test(term) ? ['', ' ', '・'] : ['', ' '];
  // Where the list has no space, the text may have one at any place.
  const chars = IDEOGRAPHS_OR_HANGUL.test(term) ? [...term] : [];
  const spaced = chars.slice(1).map((_, index) => chars.toSpliced(index + 1, 0, ' ').join(''));
  return [...orders.flatMap((order) => gaps.map((gap) => order.join(gap))), ...spaced];
}

const isLiteral = ({ kind }: ValidEntry): boolean => kind === undefined || kind === 'fuzzy';

/** Tells the entries that are people, going by the first `most` of the list. */
export function personTest(entries: EntryList, most: number = entries.length): (entry: ValidEntry) => boolean {
  let hasCategories = false;
  for (let index = 0; index < most && !hasCategories; index++)
    hasCategories = entries.at(index)?.category !== undefined;
  return (entry: ValidEntry): boolean =>
    isLiteral(entry) && (!hasCategories || entry.category?.toLowerCase() === 'person');
}

/** A hint is not worth reading a long list for. */
const MOST_SAMPLED = 1000;

export function listsFullNames(entries: EntryList): boolean {
  const most = Math.min(entries.length, MOST_SAMPLED);
  const isPerson = personTest(entries, most);
  for (let index = 0; index < most; index++) {
    const entry = entries.at(index) as ValidEntry;
    if (!isPerson(entry) || !/\s/.test(entry.term)) continue;
    const { parts } = splitName(entry.term);
    if (parts.length > 1 && parts.every((part) => isCapitalised(part) || !hasCapitals(part))) return true;
  }
  return false;
}
