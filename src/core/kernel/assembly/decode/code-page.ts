// Reads decoded bytes in the code page that the user named.

import { COPIED, ESCAPED, UNFINISHED_CHARACTER, WIDTH_BITS } from '../../decode-layout';
import { TOP_BIT } from '../byte-classes';
import { codePageCharacter } from '../host';
import { byteAt, from, hold, limit, moreMayFollow } from '../window';
import { beginSegment, hasRoom, putCode, putCopy } from './output';

/** It writes nothing for a text that is all ASCII. */
export function decodeCodePage(): void {
  let copied = from;
  let end = limit;
  for (let at = from; at < end && hasRoom(0); ) {
    const character = byteAt(at) < TOP_BIT ? -1 : codePageCharacter(at, limit);
    if (character === UNFINISHED_CHARACTER && moreMayFollow) end = at;
    if (character < 0) {
      at++;
      continue;
    }
    putCopy(copied, at);
    beginSegment(ESCAPED, at);
    copied = at = putCode(character >> WIDTH_BITS, at + (character & ((1 << WIDTH_BITS) - 1)));
  }
  if (copied > from) putCopy(copied, end);
  beginSegment(COPIED, end);
  hold(end);
}
