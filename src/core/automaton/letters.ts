// Lists the characters that can spell a dictionary's patterns, each with the bytes that the prefilter reads for it.
import { asciiKind } from '../text/character.js';
import { KIND_LETTER, KIND_OTHER, SPACE } from '../text/constants.js';
import type { Folder } from '../text/folder.js';
import { utf8Length } from '../text/utf8.js';
import { KEY_BYTES, STAND_IN_FLIP } from './format.js';
import type { PatternSet } from './pattern-set.js';
import {
  composed,
  type Describe,
  likenessOf,
  NO_STAND_IN,
  numberedStandIn,
  packedUtf8,
  sortOf,
  standsForItself,
  usualFormOf,
} from './stand-ins.js';

export interface Letter {
  /** Packed, in seven bits each. */
  readonly bytes: number;
  readonly length: number;
  /** Neighbours of one kind, other than OTHER, are one word. */
  readonly kind: number;
  readonly isUnspaced: boolean;
}

/** A trie of symbols: the characters that fold to the symbols so far, and those that take more. */
export interface Spelling {
  readonly letters: Letter[];
  longer: Map<number, Spelling> | undefined;
}

export interface Spellings {
  /** By first symbol. */
  readonly roots: readonly Spelling[];
  /** For `standInFinder`. */
  readonly standIns: Int32Array;
}

const MOST_SYMBOLS = 3;
const MOST_EXTRA_KEYS = 200_000;

const newSpelling = (): Spelling => ({ letters: [], longer: undefined });

/** Each symbol, and each character that NFC makes of a symbol and those after it, with the symbols it folds to. */
function usualForms({ symbols, starts, count }: PatternSet, alphabet: Int32Array): Map<number, number[]> {
  const forms = new Map<number, number[]>();
  const mayCompose = new Uint8Array(alphabet.length);
  alphabet.forEach((code, symbol) => {
    if (code < 0x80) return;
    forms.set(code, [symbol]);
    mayCompose[symbol] = Number(!standsForItself(code) && /[\p{M}\u1161-\u11c2]/u.test(String.fromCodePoint(code)));
  });
  const pairs = new Map<number, number | undefined>();
  // A run across the end of a pattern only adds a form that is not needed.
  for (let mark = mayCompose.includes(1) ? 1 : Infinity; mark < starts[count]; mark++) {
    let code: number | undefined = alphabet[symbols[mark - 1]];
    for (let at = mark; code !== undefined && at < starts[count] && mayCompose[symbols[at]] === 1; at++) {
      const pair: number = code * 0x10000 + symbols[at];
      if (!pairs.has(pair)) {
        const longer = composed([code, alphabet[symbols[at]]]);
        pairs.set(pair, longer);
        if (longer !== undefined) forms.set(longer, [...(forms.get(code) ?? [symbols[mark - 1]]), symbols[at]]);
      }
      code = pairs.get(pair);
    }
  }
  return forms;
}

/**
 * The terms' own letters that fold to another length, such as ß, ı, or é where accents are ignored. The text is likely
 * to be full of them. But each doubles the keys of a word that it could be in, so a long list goes without.
 */
function otherForms(set: PatternSet, symbolOf: ReadonlyMap<number, number>, folder: Folder): Map<number, number[]> {
  const describe: Describe = (code: number) => folder.character(code);
  const forms = new Map<number, number[]>();
  const likenesses = new Set<string>();
  const ways = new Uint8Array(symbolOf.size).fill(1);
  for (const code of folder.wideCodes()) {
    if ((sortOf(code, describe) ?? 'other') === 'other' || standsForItself(code)) continue;
    const symbols = describe(code).folded.map((part) => (part > SPACE ? (symbolOf.get(part) ?? 0) : 0));
    if (symbols.includes(0) || symbols.length > MOST_SYMBOLS || usualFormOf(code, describe) !== undefined) continue;
    if (likenesses.has(likenessOf(code, describe))) continue;
    likenesses.add(likenessOf(code, describe));
    forms.set(code, symbols);
    ways[symbols[0]]++;
  }
  for (let pattern = 0, extra = 0; pattern < set.count && forms.size > 0; pattern++) {
    const opening = set.symbols.subarray(set.starts[pattern], set.starts[pattern + 1]).subarray(0, KEY_BYTES);
    extra += opening.reduce((product, symbol) => product * ways[symbol], 1) - 1;
    if (extra > MOST_EXTRA_KEYS) forms.clear();
  }
  return forms;
}

export function listSpellings(set: PatternSet, alphabet: Int32Array, folder: Folder): Spellings {
  const describe: Describe = (code: number) => folder.character(code);
  const symbolOf = new Map(Array.from(alphabet, (code, symbol) => [code, symbol]));
  const roots = Array.from(alphabet, newSpelling);
  const standIns: number[] = [];
  const numbers = new Map<string, number>();
  alphabet.forEach((code, symbol) => {
    if (code >= 0 && code < 0x80)
      roots[symbol].letters.push({ bytes: code, length: 1, kind: asciiKind(code), isUnspaced: false });
  });

  function add(code: number, symbols: readonly number[], isUsual: boolean): void {
    const [sort, length] = [sortOf(code, describe), utf8Length(code)];
    if (sort === undefined || sort === 'other') return;
    const isUnspaced = sort === 'unspaced';
    const number = (numbers.get(sort + length) ?? 0) + 1;
    numbers.set(sort + length, number);
    const standIn = isUnspaced ? packedUtf8(code) : numberedStandIn(sort, length, number);
    if (!isUnspaced || !isUsual) standIns.push(code, standIn);
    if (standIn === NO_STAND_IN) return;
    let spelling = roots[symbols[0]];
    for (const symbol of symbols.slice(1)) {
      spelling.longer ??= new Map();
      spelling = spelling.longer.get(symbol) ?? (spelling.longer.set(symbol, newSpelling()).get(symbol) as Spelling);
    }
    const bytes = (standIn ^ (STAND_IN_FLIP * 0x10101)) & (length === 3 ? 0x7f7f7f : 0x7f7f);
    spelling.letters.push({ bytes, length, kind: isUnspaced ? KIND_OTHER : KIND_LETTER, isUnspaced });
  }

  for (const [code, symbols] of usualForms(set, alphabet)) {
    // One that folds on, as an accented Greek vowel does, is another's likeness.
    if (standsForItself(code) || `${describe(code).folded}` === `${symbols.map((symbol) => alphabet[symbol])}`)
      add(code, symbols, true);
  }
  for (const [code, symbols] of otherForms(set, symbolOf, folder)) add(code, symbols, false);
  return { roots, standIns: Int32Array.from(standIns) };
}
