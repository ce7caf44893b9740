// Likely names: runs of capitalised words, weighed by where they stand and by whether the text also has them in lower case.
import type { Entry } from '../../core/dictionary/entry.js';
import { BUILTIN_LISTS } from '../../node/lists.generated.js';
import { type Candidate, Candidates, merged, type Passage } from './candidates.js';
import { BEFORE_PERSON } from './cues.js';
import { hashOf, WordCounts } from './hashed-words.js';
import { BLANK } from './remainder.js';
import {
  BEFORE_PASSWORDS,
  GERMAN_DETERMINERS,
  NEVER_NAMES,
  ORDINARY,
  ORDINARY_ENDING,
  PARTICLES,
  SPEECH,
  TITLES,
} from './vocabulary.js';
import { endOfWord, goesOn, isLowerAt, isUpperAt, wordBefore } from './words.js';

function builtinNames(list: string): ReadonlySet<string> {
  const { person } = JSON.parse(BUILTIN_LISTS.get(list) as string) as { person: (string | Entry)[] };
  return new Set(person.map((name) => (typeof name === 'string' ? name : name.term).toLowerCase()));
}

const GIVEN_NAMES = builtinNames('given-names');
const SURNAMES = builtinNames('surnames');

const MOST_WORDS = 4;
/** `Vossberg`, `McNeil`, `O'Neil` or `Anne-Marie`, but not `TypeError`. */
const NAME_SHAPE = /^(?:(?:Ma?c|De|Di|La|Le|Мак|[OD]['’])?\p{Lu}[\p{Ll}\p{M}]+(?:-|$)){1,3}$/u;
const GLUED = '/\\.$@#%&+';

const isKnown = (word: string): boolean => GIVEN_NAMES.has(word) || SURNAMES.has(word);
const isInitial = (text: string, start: number, end: number): boolean => end - start === 1 && text[end] === '.';
const endOfName = (text: string, start: number): number =>
  endOfWord(
    text,
    (text[start + 1] === "'" || text[start + 1] === '’') && isUpperAt(text, start + 2) ? start + 2 : start,
  );

/** Where the run of names that has got to `end` stops. Initials and particles may come between them. */
function endOfRun(text: string, firstEnd: number, isShouted: boolean): number {
  let end = firstEnd;
  for (let at = end, words = 1; words < MOST_WORDS + 2 && text[at] === ' '; words++) {
    const start = at + 1;
    if (!isUpperAt(text, start)) {
      at = endOfWord(text, start);
      if (isUpperAt(text, at + 1) && PARTICLES.has(text.slice(start, at))) continue;
      break;
    }
    at = endOfName(text, start);
    if (isInitial(text, start, at)) {
      at++;
      continue;
    }
    const word = text.slice(start, at);
    const lower = word.toLowerCase();
    const fits = isShouted ? word.length > 1 && word === word.toUpperCase() : NAME_SHAPE.test(word);
    if (!fits || goesOn(text, at) || NEVER_NAMES.has(lower) || TITLES.has(lower)) break;
    end = at;
  }
  return end;
}

/** An article, perhaps with an adjective, makes a German noun of what follows. */
function followsGermanArticle(text: string, start: number, before: string): boolean {
  if (GERMAN_DETERMINERS.has(before)) return true;
  if (before.length < 4 || (before.at(-1) !== 'e' && before.at(-2) !== 'e')) return false;
  if (/(?:ig|isch|lich)e[nrsm]?$/.test(before)) return true;
  return GERMAN_DETERMINERS.has(wordBefore(text, start - before.length - 2).toLowerCase());
}

/** Whether a verb follows that makes it a person. In a log, what opens a line with `Backup failed` is none. */
function isSubject(text: string, end: number, opensSentence: boolean): boolean {
  if (text[end] !== ' ' || !isLowerAt(text, end + 1)) return false;
  const next = text.slice(end + 1, endOfWord(text, end + 1));
  return SPEECH.has(next) || (opensSentence && /(?:..ed|[аеия]ла?)$/.test(next));
}

type Shape = 'name' | 'shouted-given-name' | 'shouted' | 'never';

function shapeOf(word: string): Shape {
  const lower = word.toLowerCase();
  if (NEVER_NAMES.has(lower) || TITLES.has(lower)) return 'never';
  if (NAME_SHAPE.test(word)) return 'name';
  if (word !== word.toUpperCase()) return 'never';
  return GIVEN_NAMES.has(lower) ? 'shouted-given-name' : 'shouted';
}

const SHAPE_BITS = 15;

export class People {
  readonly lowerCase: WordCounts = new WordCounts();
  /** After a title or a key such as `author`. Their evidence is a title such as `Mr`, which only a name follows. */
  readonly introduced: Candidates = new Candidates();
  readonly cells: Candidates = new Candidates();
  /** The evidence of these is how often they stand in mid-sentence. */
  readonly others: Candidates = new Candidates();

  /** The shapes of recent words, by their hashes. */
  private readonly hashes: Int32Array = new Int32Array(2 ** SHAPE_BITS);
  private readonly shapes: Shape[] = new Array(2 ** SHAPE_BITS).fill('never');

  /** Takes a capitalised word, and returns the end of the name that it begins. */
  note(passage: Passage, start: number, wordEnd: number, hash: number): number {
    const { text } = passage;
    const firstEnd =
      wordEnd - start > 1 && !text.slice(start, wordEnd).includes('-') ? wordEnd : endOfName(text, start);
    if (firstEnd - start < 2 || firstEnd - start > 40 || goesOn(text, firstEnd)) return wordEnd;
    if (start > 0 && GLUED.includes(text[start - 1])) return wordEnd;
    const word = text.slice(start, firstEnd);
    const shape = this.shapeOf(word, firstEnd === wordEnd ? hash : hashOf(word));
    if (shape === 'never') return wordEnd;
    const isSpaced = text[start - 1] === ' ';
    const hasStop = isSpaced && text[start - 2] === '.';
    const before = isSpaced ? wordBefore(text, start - (hasStop ? 2 : 1)) : '';
    const lowerBefore = before.toLowerCase();
    if (!hasStop && BEFORE_PASSWORDS.has(lowerBefore)) return wordEnd;
    // Only an abbreviation has a full stop within its sentence.
    const isTitled =
      before !== '' && TITLES.has(lowerBefore) && (!hasStop || (before.length <= 4 && isUpperAt(before, 0)));
    if (shape === 'shouted' && !isTitled) return wordEnd;
    const isShouted = shape !== 'name';
    const end = endOfRun(text, firstEnd, isShouted);
    // Alone, it is more often an abbreviation.
    if (isShouted && !isTitled && end === firstEnd) return wordEnd;
    const name = end === firstEnd ? word : text.slice(start, end);
    const isValue = before === '' && start > 2 && `:=>"'`.includes(text[start - (isSpaced ? 2 : 1)]);
    if (isTitled || (isValue && BEFORE_PERSON.test(text.slice(Math.max(0, start - 20), start))))
      this.introduced.add(name, passage, start, isTitled && before.length <= 3 ? 1 : 0);
    else if (!hasStop && before !== '' && followsGermanArticle(text, start, lowerBefore)) {
      this.lowerCase.add(hashOf(word.toLowerCase()));
      if (end > firstEnd) this.others.add(name, passage, start);
    } else {
      const followsWord = isLowerAt(text, start - 2) && before !== 'the' && before !== 'The' && before !== 'a';
      const isInside =
        isSpaced && (followsWord || `,;${BLANK}`.includes(text[start - 2]) || (hasStop && before.length === 1));
      this.others.add(name, passage, start, isInside || isSubject(text, end, hasStop) ? 1 : 0);
    }
    return Math.max(end, wordEnd);
  }

  /** A cell of a column of names. */
  noteCell(value: string, passage: Passage, index: number): void {
    if (/^\p{L}[\p{L}\p{M} .'’-]+$/u.test(value)) this.cells.add(value, passage, index, 0);
  }

  /** Whether masking it in any letter case would hide an ordinary word. */
  isAlsoWord(term: string): boolean {
    return ORDINARY.has(term.toLowerCase()) || this.lowerCase.countOf(term.toLowerCase()) > 0;
  }

  ranked(): Candidate[] {
    const cells = this.cells.all();
    const inCells = new Set(cells.map(({ term }) => term));
    const introduced = [...cells, ...this.introduced.all()].filter(
      ({ term, evidence }) => evidence > 0 || !ORDINARY.has(term.toLowerCase()) || isKnown(term.toLowerCase()),
    );
    const sureWords = new Set(introduced.flatMap(({ term }) => term.toLowerCase().split(' ')));
    // Cells are read as words too, and count once.
    const judged = this.others
      .all()
      .filter(({ term }) => !inCells.has(term))
      .flatMap((each) => this.judged(each, sureWords) ?? []);
    return merged([...introduced.map((each) => ({ ...each, evidence: 8 * Math.log2(1 + each.count) })), ...judged]);
  }

  private shapeOf(word: string, hash: number): Shape {
    const slot = hash >>> (32 - SHAPE_BITS);
    if (this.hashes[slot] !== hash) {
      this.hashes[slot] = hash;
      this.shapes[slot] = shapeOf(word);
    }
    return this.shapes[slot];
  }

  /** The name in a run, with a weight in which the kind of evidence counts for more than its amount. */
  private judged(run: Candidate, sureWords: ReadonlySet<string>): Candidate | undefined {
    const written = run.term.split(' ');
    const words = written.map((word) => word.toLowerCase());
    const isOrdinary = (word: string): boolean =>
      ORDINARY.has(word) ||
      word.includes('.') ||
      this.lowerCase.countOf(word) * 2 > Math.max(run.evidence, isKnown(word) ? 2 : 0) ||
      (!isKnown(word) && (ORDINARY_ENDING.test(word) || word.length < 3));
    const beginsFullName = (word: string, at: number): boolean => GIVEN_NAMES.has(word) && at < words.length - 1;
    const first = words.findIndex((word, at) => beginsFullName(word, at) || !isOrdinary(word));
    if (first < 0) return undefined;
    const parts = words.slice(first);
    const isFamiliar = parts.some((word) => isKnown(word) || sureWords.has(word));
    const isFull = parts.length > 1 && (GIVEN_NAMES.has(parts[0]) || !parts.some(isOrdinary));
    if (!isFamiliar && !isFull && run.evidence === 0 && first === 0) return undefined;
    const weight = (isFamiliar ? 4 : 1) * (isFull ? 2 : 1);
    return { ...run, term: written.slice(first).join(' '), evidence: weight * Math.log2(2 + run.evidence) };
  }
}
