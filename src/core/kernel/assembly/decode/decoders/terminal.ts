// Matching passes over CSI by itself. Here are the other terminal sequences, and the ways in which logs spell ESC.

import { ESC, ZERO_WIDTH_SPACE } from '../../../../text/constants';
import { ESCAPES, KEPT, MARKUP, UNREAD_ISO_2022 } from '../../../decode-layout';
import { TOP_BIT } from '../../byte-classes';
import { putByte, putCode, setKind } from '../output';
import { follows, isBetween, isOneOf, needsMore, noteUnread, peek, peekSequence } from '../source';
import { addRow, CHARACTER } from '../table';

/** `#033` is syslog's, and `^[` that of cat -v. */
function readSpeltEscape(at: i32): i32 {
  const end = follows(at, '#033') ? at + 4 : follows(at, '^[') ? at + 2 : 0;
  return end !== 0 && isOneOf(peek(end), '([\\]') ? putByte(ESC, end) : 0;
}

/**
 * After `ESC $`, whether a set of two-byte characters is named, as in Japanese mail. Binary data seldom gets this far.
 */
function namesWideSet(at: i32): bool {
  if (isOneOf(peek(at), '()*+'))
    return isBetween(peek(at + 1), ascii('A'), ascii('Q')) && (peek(at + 2) | peek(at + 3)) < TOP_BIT;
  return (
    isOneOf(peek(at), '@AB') &&
    isBetween(peek(at + 1), ascii('!'), ascii('~')) &&
    isBetween(peek(at + 2), ascii('!'), ascii('~'))
  );
}

function readSequence(at: i32): i32 {
  if (peek(at + 1) === ascii('$') && namesWideSet(at + 2) && !needsMore()) noteUnread(UNREAD_ISO_2022, at);
  const end = peekSequence(at);
  setKind(KEPT);
  // Like a colour code, it is skipped and is a word edge.
  return end === 0 ? 0 : putCode(ZERO_WIDTH_SPACE, end);
}

export function addRows(): void {
  addRow(ESCAPES, CHARACTER, readSpeltEscape.index, '#033');
  addRow(ESCAPES, CHARACTER, readSpeltEscape.index, '^[[]');
  addRow(MARKUP, CHARACTER, readSequence.index, '\x1b[ -Z\\-~]');
}
