// Detectors compare bytes, so what the automaton folds or skips by itself is decoded for them.
import { SPACE } from '../../../../text/constants';
import { FOLD, KEPT } from '../../../decode-layout';
import { codeLength, decode } from '../../characters';
import { put, setKind } from '../output';
import { isBetween, peekSequence } from '../source';
import { addRow, CHARACTER } from '../table';

const INVISIBLE = -1;

function skipSequence(at: i32): i32 {
  setKind(KEPT);
  return peekSequence(at);
}

/** The ASCII character that this one stands for, INVISIBLE, or 0. */
function plainOf(code: i32): i32 {
  if (code === 0xad || code === 0xfeff || isBetween(code, 0x200b, 0x200f)) return INVISIBLE;
  if (isBetween(code, 0x202a, 0x202e) || isBetween(code, 0x2060, 0x206f)) return INVISIBLE;
  if (code === 0xa0 || isBetween(code, 0x2000, 0x200a) || code === 0x202f || code === 0x3000) return SPACE;
  if (isBetween(code, 0x2010, 0x2013) || code === 0x2212) return ascii('-');
  // The digits of Arabic, Persian and Devanagari.
  if (isBetween(code, 0x660, 0x669) || isBetween(code, 0x6f0, 0x6f9)) return ascii('0') + (code & 0xf);
  if (isBetween(code, 0x966, 0x96f)) return ascii('0') + code - 0x966;
  // The full-width comma is all over Chinese text, and is in no format.
  return isBetween(code, 0xff02, 0xff5e) && code !== 0xff0c ? code - 0xfee0 : 0;
}

function readFolded(at: i32): i32 {
  const plain = plainOf(decode(at));
  if (plain === 0 || codeLength === 1) return 0;
  if (plain === INVISIBLE) setKind(KEPT);
  else put(plain);
  return at + codeLength;
}

export function addRows(): void {
  addRow(FOLD, CHARACTER, skipSequence.index, '\x1b[ -~]');
  addRow(FOLD, CHARACTER, readFolded.index, '[\xc2\xd9\xdb][\xa0-\xb9]');
  addRow(FOLD, CHARACTER, readFolded.index, '[\xe2\xe3\xef][\x80\x88\xbb-\xbd]');
  addRow(FOLD, CHARACTER, readFolded.index, '\xe2\x81');
  addRow(FOLD, CHARACTER, readFolded.index, '\xe0\xa5[\xa6-\xaf]');
}
