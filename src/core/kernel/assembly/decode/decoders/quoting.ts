// A quote inside quotes: doubled in SQL, CSV and YAML, and spliced in by shells.

import { ESCAPES } from '../../../decode-layout';
import { TOP_BIT } from '../../byte-classes';
import { byteAt } from '../../window';
import { mayPair } from '../forms';
import { put } from '../output';
import { follows, isAlphanumeric, peek } from '../source';
import { addRow, QUOTE } from '../table';

function readQuote(at: i32): i32 {
  const quote = peek(at);
  put(quote);
  if (peek(at + 1) !== quote) return follows(at, "'\\''") ? at + 4 : follows(at, `'"'"'`) ? at + 5 : 0;
  // Of three before a word, the first opens the string.
  const before = byteAt(at - 1);
  const opens = before !== quote && before < TOP_BIT && !isAlphanumeric(before) && peek(at + 2) === quote;
  return (opens && isAlphanumeric(peek(at + 3))) || !mayPair(at) ? 0 : at + 2;
}

export function addRows(): void {
  addRow(ESCAPES, QUOTE, readQuote.index, `'["'\\]`);
  addRow(ESCAPES, QUOTE, readQuote.index, '""');
}
