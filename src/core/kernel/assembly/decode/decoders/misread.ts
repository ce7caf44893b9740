// UTF-8 that was read as Windows-1252 or Latin-1 and saved again, as in MÃ¼ller.

import { ESCAPES } from '../../../decode-layout';
import { STRAY_CODES } from '../../../layout';
import { TOP_BIT } from '../../byte-classes';
import { codeLength, decode } from '../../characters';
import { put } from '../output';
import { peek, trailCount } from '../source';
import { addRow, CHARACTER } from '../table';

/** The trail byte that the character at `at` was read from, or 0. */
function trailAt(at: i32): i32 {
  const code = trailCount(peek(at)) === 0 ? 0 : decode(at);
  if (code === 0 || codeLength === 1) return 0;
  for (let index = 0; code >= 0xc0 && index < 0x20; index++)
    if (i32(load<u16>(index << 1, STRAY_CODES)) === code) return TOP_BIT + index;
  return code < 0xc0 ? code : 0;
}

function readMisread(at: i32): i32 {
  const lead = decode(at);
  if (codeLength === 1) return 0;
  put(lead);
  let end = at + 2;
  for (let left = trailCount(lead); left > 0; left--, end += codeLength) {
    const trail = trailAt(end);
    if (trail === 0) return 0;
    put(trail);
  }
  return end;
}

export function addRows(): void {
  // `ß` before a quote or a dash is German far more often than it is misread N'Ko.
  addRow(ESCAPES, CHARACTER, readMisread.index, '\xc3[\x82-\x9e\xa0-\xb4][\xc2\xc5\xc6\xcb\xe2]');
}
