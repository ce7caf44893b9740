// The one table of decoders. A decoder takes the address of a byte that its row allows, writes what the escape there
// stands for, and returns the escape's end; or returns 0 if there is none. Earlier rows are tried first.
import {
  DECODER_BEFORES,
  DECODER_CALLS,
  DECODER_FIRSTS,
  DECODER_FOURTHS,
  DECODER_SECONDS,
  DECODER_THIRDS,
  ESCAPED,
  PASS_ESCAPES,
  PASS_FOLD,
  PASS_FORM,
  PASS_LITERAL,
  PASS_MAIL,
  PASS_MARKUP,
  PASS_MEMBERS,
  PASS_STARTERS,
  PASS_UNGROUP,
  PASS_UNWRAP,
} from '../../decode-layout';
import { joinsAnyWords, mostGaps, passes } from '../settings';
import { byteAt } from '../window';
import { readBackslash } from './decoders/backslash';
import { readDigitGap } from './decoders/digit-gap';
import { readEncodedWord } from './decoders/encoded-word';
import { readEntity } from './decoders/entity';
import { readFolded, skipSequence } from './decoders/fold';
import { keepLiteral, keepLiteralHex } from './decoders/literal';
import { readLineMarks, readPlus, readTag } from './decoders/markup';
import { readMisread } from './decoders/misread';
import { readPercent } from './decoders/percent';
import { mayBeDigitAfterMark, readQuotedPrintable } from './decoders/quoted-printable';
import { readQuote } from './decoders/quoting';
import { readSpeltEscape, readTerminalSequence } from './decoders/terminal';
import { readWrap } from './decoders/wrap';
import { beginSegment, isStarved, rewind, segmentsEnd, sourceEnd, written } from './source';

/** Each set of bytes is written as ranges: first, last, first, last. */
const ANY = '\x00\xff';

// base64 has a pass of its own, and so no decoder. These rows mark its padding, and colour codes, which it may follow.
export const PADDING_BIT = 1;
export const SEQUENCE_BIT = 2;
/** A row describes this many bytes of an escape, and the one before. */
export const ROW_BYTES = 4;
/** Each row is a bit of a word, so there is room for 32. */
let rowCount: i32 = 2;
/** The rows that are PASS_LITERAL's own. It has those of PASS_ESCAPES too. */
export let literalRows: i32 = 0;

function setBits(address: i32, bits: i32): void {
  store<i32>(address, load<i32>(address) | bits);
}

function allow(table: i32, ranges: string, bit: i32): void {
  for (let index = 0; index < ranges.length; index += 2)
    for (let byte = ranges.charCodeAt(index); byte <= ranges.charCodeAt(index + 1); byte++)
      setBits(table + (byte << 2), bit);
}

function allowAround(bit: i32, before: string, first: string, second: string, third: string, fourth: string): void {
  allow(DECODER_BEFORES, before, bit);
  allow(DECODER_FIRSTS, first, bit);
  allow(DECODER_SECONDS, second, bit);
  allow(DECODER_THIRDS, third, bit);
  allow(DECODER_FOURTHS, fourth, bit);
}

/** `read` is the decoder's index among the module's functions. Returns the row's bit, or 0 if its pass is off. */
function row(
  pass: i32,
  read: u32,
  before: string,
  first: string,
  second: string,
  third: string = ANY,
  fourth: string = ANY,
): i32 {
  if ((passes & (1 << pass)) === 0) return 0;
  const bit = 1 << rowCount;
  store<u32>(rowCount++ << 2, read, DECODER_CALLS);
  allowAround(bit, before, first, second, third, fourth);
  setBits(PASS_MEMBERS + (pass << 2), bit);
  setBits(PASS_STARTERS + (pass << 2), bit);
  return bit;
}

/** The rows for `=XX` leave out letters and digits, and where they can the likes of `status=200`, which fill logs. */
function addQuotedBytes(pass: i32, read: u32): void {
  row(pass, read, ANY, '==', '07', 'AF');
  row(pass, read, ANY, '==', '89AF', '09AF');
  row(pass, read, ANY, '==', '00224466', '09', mayBeDigitAfterMark() ? ANY : '\x00/:\xff');
}

export function fillTable(): void {
  addQuotedBytes(PASS_LITERAL, keepLiteralHex.index);
  row(PASS_LITERAL, keepLiteralHex.index, ANY, '%%', 'AFaf', 'AFaf');
  row(PASS_LITERAL, keepLiteral.index, ANY, '==\\\\', '\n\r');
  row(PASS_LITERAL, keepLiteral.index, ANY, '\\\\', '%&==bbffnnrrtt\xc2\xf4');
  row(PASS_ESCAPES, readPercent.index, ANY, '%%', '09AFafuu');
  row(PASS_ESCAPES, readEntity.index, ANY, '&&', '##AZaz');
  row(PASS_ESCAPES, readBackslash.index, ANY, '\\\\', '\n\r 3:@UU[befnnrrtuxx{~\xc2\xf4');
  row(PASS_ESCAPES, readQuote.index, ANY, "''", '""\'\'\\\\');
  row(PASS_ESCAPES, readQuote.index, ANY, '""', '""');
  row(PASS_ESCAPES, readQuotedPrintable.index, ANY, '==', '\n\r');
  addQuotedBytes(PASS_ESCAPES, readQuotedPrintable.index);
  row(PASS_MAIL, readEncodedWord.index, ANY, '==', '??');
  // `ß` before a quote or a dash is German far more often than it is misread N'Ko.
  row(PASS_ESCAPES, readMisread.index, ANY, '\xc3\xc3', '\x82\x9e\xa0\xb4', '\x80\xff');
  row(PASS_ESCAPES, readSpeltEscape.index, ANY, '##^^', '00[[');
  literalRows = load<i32>(PASS_LITERAL << 2, PASS_MEMBERS);
  setBits(PASS_MEMBERS + (PASS_LITERAL << 2), load<i32>(PASS_ESCAPES << 2, PASS_MEMBERS));
  setBits(PASS_STARTERS + (PASS_LITERAL << 2), load<i32>(PASS_ESCAPES << 2, PASS_MEMBERS));
  setBits(PASS_MEMBERS + (PASS_MARKUP << 2), row(PASS_FORM, readPlus.index, '!\xff', '++', ANY));
  row(PASS_MARKUP, readTerminalSequence.index, ANY, '\x1b\x1b', ' Z\\~');
  if (mostGaps > 1 || joinsAnyWords !== 0) {
    row(PASS_MARKUP, readTag.index, ANY, '<<', '!!//AZaz');
    row(PASS_MARKUP, readLineMarks.index, '\t\r  ', '##**//>>', ANY);
  }
  row(PASS_UNWRAP, readWrap.index, '!\xff', '\n\r', ANY);
  row(PASS_UNGROUP, readDigitGap.index, '09', '  ()-/__\xc2\xc2\xe2\xe2', ANY);
  row(PASS_FOLD, skipSequence.index, ANY, '\x1b\x1b', ' ~');
  row(PASS_FOLD, readFolded.index, ANY, '\xc2\xc2\xd9\xd9\xdb\xdb', '\xa0\xb9');
  row(PASS_FOLD, readFolded.index, ANY, '\xe2\xe3\xef\xef', '\x80\x80\x88\x88\xbb\xbd');
  row(PASS_FOLD, readFolded.index, ANY, '\xe2\xe2', '\x81\x81');
  row(PASS_FOLD, readFolded.index, ANY, '\xe0\xe0', '\xa5\xa5');
  allowAround(SEQUENCE_BIT, ANY, '\x1b\x1b', '(([[', ANY, ANY);
  // The last character before padding has its spare bits clear.
  allowAround(PADDING_BIT, '004488AAEEIIMMQQUUYYccggkkoossww', '==', '\x00/:@[`{\xff', ANY, ANY);
}

/** @inline */
function rowsOf(at: i32, table: i32): i32 {
  return load<i32>((byteAt(at) << 2) + table);
}

/** The rows that the bytes around `at` allow, if the source has ROW_BYTES there. @inline */
function rowsOfWhole(at: i32): i32 {
  const rows = rowsOf(at - 1, DECODER_BEFORES) & rowsOf(at, DECODER_FIRSTS) & rowsOf(at + 1, DECODER_SECONDS);
  return rows & rowsOf(at + 2, DECODER_THIRDS) & rowsOf(at + 3, DECODER_FOURTHS);
}

/** As `rowsOfWhole`, where any byte may follow the source's end. @inline */
export function rowsAt(at: i32): i32 {
  if (at + ROW_BYTES <= sourceEnd) return rowsOfWhole(at);
  let rows = rowsOf(at - 1, DECODER_BEFORES) & rowsOf(at, DECODER_FIRSTS);
  if (at + 1 < sourceEnd) rows &= rowsOf(at + 1, DECODER_SECONDS);
  return at + 2 < sourceEnd ? rows & rowsOf(at + 2, DECODER_THIRDS) : rows;
}

/** Decodes the escape at `at` by the first of `rows` that knows it. Returns its end, or 0 with nothing written. @inline */
export function decodeEscape(at: i32, rows: i32): i32 {
  const text = written;
  const segments = segmentsEnd;
  let end = 0;
  for (let bits = rows; bits !== 0 && end === 0 && !isStarved; bits &= bits - 1) {
    beginSegment(ESCAPED, at);
    end = call_indirect<i32>(load<u32>(ctz(bits) << 2, DECODER_CALLS), at);
    if (isStarved) end = 0;
    if (end === 0) rewind(text, segments);
  }
  return end;
}
