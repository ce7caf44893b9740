// Takes from the list of escapes the tags, plus signs and line marks that no phrase runs into.
import { ENDS_WORD, HASH_HIGH, SYMBOL_NONE } from '../../../automaton/format';
import { CR, SPACE, TAB } from '../../../text/constants';
import { joinsAnyWords } from '../settings';
import { isInRange, splat } from '../vectors';
import { escapesEnd, escapesStart, ITEM_BYTES, ITEM_ROWS, mayHaveColours, putItem } from './marks';
import { marksOf, symbolOf } from './relevance';
import { BEFORE, BEFORE_FIRST, gapRows, rowsAllowing, setRowsAllowing } from './table';

/** A gap after a sign that no pattern has, as after the `>` of another tag, is not worth a look. */
export function ruleOutGapsAfterSigns(): void {
  for (let byte = 0; byte < 256; byte++) {
    const isSign = byte > SPACE && byte < ascii('@') && byte !== ascii('+');
    const endsNoWord = isSign && joinsAnyWords === 0 && symbolOf(byte) === SYMBOL_NONE;
    setRowsAllowing(BEFORE_FIRST, byte, rowsAllowing(BEFORE, byte) & ~(endsNoWord ? gapRows : 0));
  }
}

/**
 * False only if the last letters before `end` and its white space are those before a space in no pattern. Markup has a
 * tag every few bytes, and this rules out nearly all with no branch. It does not see through colour codes.
 * For the tag of `(Ann <b>`, `blanks` is 1:
 *
 *   four        (  A  n  n
 *   lowered     (  a  n  n
 *   others      x                adding 5 sets the top bit of what is past z, and adding 31 of what is a or past it
 *   letters     0  a  n  n
 * @inline
 */
function mayEndWord(end: i32): bool {
  const before = v128.load(end - 16);
  const blanks = clz(
    ~(i8x16.bitmask(v128.or(i8x16.eq(before, splat(SPACE)), isInRange(before, TAB, CR - TAB + 1))) << 16),
  );
  const four = load<u32>(end - blanks - 4);
  const lowered = four | 0x20202020;
  // The top bit of each byte that is no letter, and then the bytes after the last of those.
  const others = ((lowered + 0x05050505) | ~(lowered + 0x1f1f1f1f)) & 0x80808080;
  const letters = lowered & u32((u64(0xffffffff) << 32) >> u64(clz(others)));
  const sign = symbolOf(i32(four >> 24) & 0x7f) ^ SYMBOL_NONE;
  const marks = marksOf(i32(letters) * HASH_HIGH) & ENDS_WORD;
  return (marks | select(sign, 0, letters === 0) | i32(four & 0x80808080) | (blanks >> 4)) !== 0;
}

/** Returns the new end of the list. */
export function dropIrrelevantGaps(): i32 {
  const stop = escapesEnd;
  if (gapRows === 0 || joinsAnyWords !== 0 || mayHaveColours) return stop;
  const rowsToKeep = ~gapRows;
  let next = escapesStart;
  for (let item = escapesStart; item < stop; item += ITEM_BYTES) {
    const at = load<i32>(item);
    next = putItem(next, at, load<u64>(item, ITEM_ROWS) & select(u64.MAX_VALUE, rowsToKeep, mayEndWord(at)));
  }
  return next;
}
