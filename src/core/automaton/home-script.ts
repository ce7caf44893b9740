// A dictionary in a two-byte script (Cyrillic, Greek, Arabic, ...) lets the word filter read its letters beside ASCII.
import { describeCharacter, type Folding } from '../text/character.js';
import { KIND_LETTER } from '../text/constants.js';
import type { PatternSet } from './pattern-set.js';

export interface HomeLetter {
  /** What the kernel writes for it. Letters that fold alike share a code. */
  readonly code: number;
  /** Its base and marks. */
  readonly symbols: readonly number[];
}

export interface HomeScript {
  /** The first of the page's two UTF-8 lead bytes; 0 for no home script. */
  readonly lead: number;
  /** For each second byte: the code of its letter, plus 0x80 if that has the second lead; 0 if there is none. */
  readonly codes: Uint8Array;
  /** The letters that terms may hold, by the symbol of their base. */
  readonly letters: ReadonlyMap<number, readonly HomeLetter[]>;
}

export const NO_HOME: HomeScript = { lead: 0, codes: new Uint8Array(), letters: new Map() };

const PAGE = 128;
const TWO_BYTE_PAGES = 16;
const MOST_SYMBOLS = 3;
const SAMPLES = 10_000;

/** The page that holds at least a quarter of the terms' characters, or 0. */
function busiestPage({ symbols, starts, count }: PatternSet, alphabet: Int32Array): number {
  const uses = new Int32Array(TWO_BYTE_PAGES);
  const samples = Math.min(SAMPLES, starts[count]);
  for (let sample = 0; sample < samples; sample++) {
    const page = Math.floor(alphabet[symbols[Math.floor((sample * starts[count]) / samples)]] / PAGE);
    if (page > 0 && page < TWO_BYTE_PAGES) uses[page]++;
  }
  const most = Math.max(...uses);
  return most * 4 >= samples ? uses.indexOf(most) : 0;
}

export function homeScriptOf(set: PatternSet, alphabet: Int32Array, folding: Folding): HomeScript {
  const page = busiestPage(set, alphabet);
  if (page === 0) return NO_HOME;
  const candidates = Array.from({ length: PAGE }, (_, index) => {
    const { kind, folded, ranks } = describeCharacter(page * PAGE + index, folding);
    // Each path of the trie must have one spelling in codes, so a letter that folds to ASCII or to two letters is odd.
    const isOneWideLetter = kind === KIND_LETTER && folded[0] >= 0x80 && ranks.lastIndexOf(0) === 0;
    const symbols = folded.map((part) => alphabet.indexOf(part));
    const char = String.fromCharCode(page * PAGE + index);
    const worth = 1 + Number(char === char.toLowerCase()) + 2 * Number(!symbols.includes(-1));
    return { symbols, worth: isOneWideLetter && folded.length <= MOST_SYMBOLS ? worth : 0 };
  });
  const codes = new Uint8Array(PAGE / 2);
  const letters = new Map<number, HomeLetter[]>();
  const spellings: string[] = [];
  for (let second = 0; second < codes.length; second++) {
    // A table of 64 takes half the time of one of 128. Of two letters with one second byte, the less likely is odd.
    const half = Number(candidates[second + codes.length].worth > candidates[second].worth);
    const { symbols, worth } = candidates[second + half * codes.length];
    if (worth === 0) continue;
    spellings[second] = symbols.join();
    const code = spellings.indexOf(spellings[second]) + 1;
    codes[second] = (half << 7) | code;
    if (code === second + 1) letters.set(symbols[0], [...(letters.get(symbols[0]) ?? []), { code, symbols }]);
  }
  return { lead: 0xc0 + page * 2, codes, letters };
}
