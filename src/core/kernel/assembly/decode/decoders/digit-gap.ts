// What groups the digits of a number, as in (020) 7946-0958.

import { ZERO_WIDTH_SPACE } from '../../../../text/constants';
import { UNGROUP } from '../../../decode-layout';
import { isDigit } from '../../byte-classes';
import { putCode } from '../output';
import { follows, isBetween, isOneOf, peek } from '../source';
import { addRow, CHARACTER } from '../table';

const MOST_MARKS = 3;

function markLength(at: i32): i32 {
  if (follows(at, '\xc2\xa0')) return 2;
  // The thin spaces and the dashes, from U+2000 to U+2015, and U+202F.
  if (follows(at, '\xe2\x80')) return isBetween(peek(at + 2), 0x80, 0x95) || peek(at + 2) === 0xaf ? 3 : 0;
  return i32(isOneOf(peek(at), ' ()-./_'));
}

function readDigitGap(at: i32): i32 {
  let end = at;
  for (let marks = 0; marks < MOST_MARKS; marks++) end += markLength(end);
  // It stays a word edge, since the number may end here.
  return end > at && isDigit(peek(end)) ? putCode(ZERO_WIDTH_SPACE, end) : 0;
}

export function addRows(): void {
  addRow(UNGROUP, CHARACTER, readDigitGap.index, '[ ()-/_\xc2\xe2][ ()-9_\x80\xa0\xc2\xe2]', '[0-9]');
}
