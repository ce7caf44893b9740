// A line break in the middle of a secret, with the next line's indent.
import { ESC } from '../../../../text/constants';
import { KEPT, TRIGRAM_BITS, TRIGRAM_HASH } from '../../../decode-layout';
import { hasBit } from '../../bitmap';
import { secretTrigrams } from '../../settings';
import { byteAt } from '../../window';
import { byteBefore, rowOf } from '../neighbours';
import { indentEnd, lineBreakEnd, peek, setKind } from '../source';

/** @inline */
function mayBeInSecret(first: i32, second: i32, third: i32): bool {
  const bytes = rowOf(first) | (rowOf(second) << 8) | (rowOf(third) << 16);
  if ((bytes & 0x808080) !== 0 || second === ESC || third === ESC) return true;
  return hasBit(secretTrigrams, i32((u32(bytes | 0x202020) * u32(TRIGRAM_HASH)) >> (32 - TRIGRAM_BITS)));
}

export function readWrap(at: i32): i32 {
  const breakEnd = lineBreakEnd(at);
  if (breakEnd === 0) return 0;
  const end = indentEnd(breakEnd);
  const last = byteBefore(at);
  const next = peek(end);
  setKind(KEPT);
  return next !== 0 && (mayBeInSecret(byteAt(at - 2), last, next) || mayBeInSecret(last, next, peek(end + 1)))
    ? end
    : 0;
}
