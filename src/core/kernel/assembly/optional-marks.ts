// The vowel marks of Arabic and Hebrew fold to nothing, and are too common to leave to the general path. So in the
// prefilter's copy of the text a word closes up over them, and is padded to its length: `kaMtab` becomes `katab_`.
import { LETTER_LEAD, LETTER_TRAIL, LETTER_TRAILS, MARK_LEAD } from '../../automaton/format';
import { ESC } from '../../text/constants';
import { isLetter, isWithin, TOP_BIT } from './byte-classes';
import { foldedText } from './settings';
import { isInRange, splat, spliced, VECTOR } from './vectors';
import { byteAt, from, limit } from './window';

/** The length of each such mark, and of the letters that take them. */
export const MARK_BYTES = 2;
/** The leads of letters. Other marks are never moved, as they may yet prove complex. */
const UNMARKED_LEADS = MARK_LEAD - LETTER_LEAD;
/** It is no part of any word. If the text itself has one, that costs only a walk. */
const PAD = 0x01;

/**
 * Moves the rest of a word over the marks from `first` to `end`. They stay complex unless they are in a short, plain
 * word. @inline
 */
function closeUp(first: i32, end: i32): void {
  const rest = v128.load(end);
  const inWord = v128.or(isInRange(rest, LETTER_TRAIL, LETTER_TRAILS), isInRange(rest, LETTER_LEAD, UNMARKED_LEADS));
  const length = ctz(~i8x16.bitmask(inWord));
  const after = byteAt(end + length);
  const hasBase = first - MARK_BYTES >= foldedText && isWithin(byteAt(first - MARK_BYTES), LETTER_LEAD, UNMARKED_LEADS);
  const isEnded = end + length < foldedText + limit - from && after < TOP_BIT && after !== ESC && !isLetter(after);
  const span = end + length - first;
  if (!hasBase || !isEnded || span > VECTOR) return;
  v128.store(first, spliced(spliced(rest, splat(PAD), length), v128.load(first), span));
}

/** Takes the marks' addresses in the copy. It goes backwards, so that the rest of each word is already whole. */
export function closeUpWords(list: i32, listEnd: i32): void {
  for (let item = listEnd - 4; item >= list; item -= 4) {
    const end = load<i32>(item) + MARK_BYTES;
    while (item > list && load<i32>(item - 4) + MARK_BYTES === load<i32>(item)) item -= 4;
    closeUp(load<i32>(item), end);
  }
}

/**
 * The bytes of marks that the word at `folded` has lost, if its key may have held any.
 * They are the pads after its end, which is the next byte with a top bit.
 * @inline
 */
export function lostBytesOf(folded: i32): i32 {
  const stops = i8x16.bitmask(v128.load(folded)) | (i8x16.bitmask(v128.load(folded, VECTOR)) << VECTOR);
  const wordEnd = folded + ctz(stops & ~1);
  let lost = 0;
  while (byteAt(wordEnd + lost) === (PAD | TOP_BIT)) lost++;
  return lost;
}
