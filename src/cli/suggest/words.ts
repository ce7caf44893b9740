// The one pass over every character. It counts lower-case words, and hands on the capitalised and the dotted ones.
import type { Passage } from './candidates.js';
import { CUES_BY_ENDING, endingOf } from './cues.js';
import { EMPTY_HASH, hashWith, type WordCounts } from './hashed-words.js';

const LOWER = 1;
const UPPER = 2;
const DIGIT = 4;
/** `_`, and letters that have no case. */
const OTHER = 8;
/** These two are part of a word only inside it. */
const DOT = 16;
const HYPHEN = 32;
const IN_WORD: number = LOWER | UPPER | DIGIT | OTHER;

const SPACE = 0x20;
const COMMA = 0x2c;
const FULL_STOP = 0x2e;

/** As long as a line of base64. */
const SHORTEST_ENCODED = 60;

function kindOf(char: string): number {
  if (/[\p{Ll}\p{M}]/u.test(char)) return LOWER;
  if (/[\p{Lu}\p{Lt}]/u.test(char)) return UPPER;
  if (/\d/.test(char)) return DIGIT;
  return char === '.' ? DOT : char === '-' ? HYPHEN : char === '_' ? OTHER : 0;
}

/** The scripts with capitals end before this. */
const CASED_END = 0x2000;
const KINDS: Uint8Array = new Uint8Array(0x10000);
for (let code = 0; code < CASED_END; code++) KINDS[code] = kindOf(String.fromCharCode(code));

const kindAt = (text: string, at: number): number => (at >= 0 && at < text.length ? KINDS[text.charCodeAt(at)] : 0);
export const isLowerAt = (text: string, at: number): boolean => kindAt(text, at) === LOWER;
export const isUpperAt = (text: string, at: number): boolean => kindAt(text, at) === UPPER;

export interface WordReader {
  readonly lowerCase: WordCounts;
  /** Returns where to go on, which is past the other words of a name. */
  capitalised(passage: Passage, start: number, end: number, hash: number): number;
  /** A word ends here that may be a key. */
  cued(cues: number, passage: Passage, end: number): void;
  dotted(passage: Passage, start: number, end: number): void;
  encoded(passage: Passage, start: number): void;
}

/** Before and after the text, so that no index needs a check. */
const MARGIN = 3;
let buffer: Buffer = Buffer.alloc(0);

/** A string has many forms inside the engine, and an array has one, which is quicker to step through. */
function codesOf(text: string): Uint16Array {
  const size = (text.length + 2 * MARGIN) * 2;
  if (buffer.length < size) buffer = Buffer.alloc(size * 2);
  buffer.write(text, MARGIN * 2, 'utf16le');
  buffer.fill(0, size - MARGIN * 2, size);
  return new Uint16Array(buffer.buffer, buffer.byteOffset, size / 2);
}

export function scanWords(passage: Passage, reader: WordReader): void {
  const codes = codesOf(passage.text);
  const limit = codes.length - MARGIN;
  const { lowerCase } = reader;
  const kindOfCode = KINDS;
  const cuesByEnding = CUES_BY_ENDING;
  for (let at = MARGIN; at < limit; ) {
    let code = codes[at];
    const first = kindOfCode[code];
    if ((first & IN_WORD) === 0) {
      at++;
      continue;
    }
    const before = codes[at - 1];
    const start = at - MARGIN;
    let kinds = 0;
    let hash = EMPTY_HASH;
    let kind = first;
    do {
      kinds |= kind;
      hash = hashWith(hash, code);
      code = codes[++at];
      kind = kindOfCode[code];
    } while ((kind & IN_WORD) !== 0 || (kind !== 0 && (kindOfCode[codes[at + 1]] & IN_WORD) !== 0));
    const end = at - MARGIN;
    const cues = cuesByEnding[endingOf(codes[at - 3], codes[at - 2], codes[at - 1])];
    if (cues !== 0) reader.cued(cues, passage, end);
    if (kinds === LOWER) {
      // In a path, an address or a setting, a name is in lower case too.
      if (before === SPACE && (code === SPACE || code === COMMA || code === FULL_STOP)) lowerCase.add(hash);
    } else if (first === UPPER && (kinds & (DIGIT | OTHER | DOT)) === 0) {
      at = reader.capitalised(passage, start, end, hash) + MARGIN;
    } else if ((kinds & DOT) !== 0) {
      if ((kindOfCode[codes[at - 1]] & (LOWER | UPPER)) !== 0) reader.dotted(passage, start, end);
    } else if (end - start >= SHORTEST_ENCODED && kinds === (LOWER | UPPER | DIGIT)) reader.encoded(passage, start);
  }
}

/** The end of the letters from here on, with the hyphens between them. */
export function endOfWord(text: string, start: number): number {
  let at = start;
  while (kindAt(text, at) & (LOWER | UPPER) || (kindAt(text, at) === HYPHEN && isUpperAt(text, at + 1))) at++;
  return at;
}

/** The word of letters that ends here. */
export function wordBefore(text: string, end: number): string {
  let at = end;
  while (kindAt(text, at - 1) & (LOWER | UPPER)) at--;
  return text.slice(at, end);
}

/** Whether a word that ends here goes on as an identifier, a file's name, a call or an address. */
export function goesOn(text: string, end: number): boolean {
  const kind = kindAt(text, end);
  if (kind === DOT) return (kindAt(text, end + 1) & IN_WORD) !== 0;
  if (kind === HYPHEN) return kindAt(text, end + 1) === DIGIT;
  return kind !== 0 || (end < text.length && '(=@/#$%'.includes(text[end]));
}
