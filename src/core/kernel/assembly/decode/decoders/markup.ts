// What stands between the words of a phrase, and is read as a space; and the tags that style a part of a word.

import { CR, ESC, LF, SPACE } from '../../../../text/constants';
import { COPIED, FORM, INLINE, KEPT, LONGEST_ESCAPE, MARKUP } from '../../../decode-layout';
import { isDigit } from '../../byte-classes';
import { joinsAnyWords, lineBuffered, mostSpaces } from '../../settings';
import { escapeBefore } from '../../terminal';
import { byteAt } from '../../window';
import { beginSegment, put, setKind } from '../output';
import { follows, indentEnd, isAlphanumeric, isBlank, isLineBreak, isOneOf, opensLine, peek } from '../source';
import { addRow, GAP, JOINT } from '../table';

const LINE_MARKS = '>#*/+-';
const LONGEST_MARKS = 64;
/** The elements of HTML and SVG that part no words. */
const INLINE_NAMES: StaticArray<string> = [
  'span',
  'a',
  'b',
  'i',
  'u',
  's',
  'em',
  'strong',
  'font',
  'mark',
  'small',
  'big',
  'sub',
  'sup',
  'ins',
  'del',
  'wbr',
  'tspan',
];

/** As HTML forms write a space. One that begins a number, as in `tel=+44+20`, is the number's own. */
function readPlus(at: i32): i32 {
  put(SPACE);
  return isOneOf(byteAt(at - 1), '=:+"\'([</') && isDigit(peek(at + 1)) ? 0 : at + 1;
}

/** As in `// ` and `> `. A `<` before such a line is one of code or of mail, and what follows it must stay text. */
function opensComment(lineStart: i32): bool {
  const first = indentEnd(lineStart);
  let end = first;
  while (end - first < LONGEST_MARKS && isOneOf(peek(end), LINE_MARKS)) end++;
  return end > first && isBlank(peek(end));
}

/** 0 if it is no tag. */
function tagEnd(at: i32): i32 {
  for (let end = at + 1; end - at < LONGEST_ESCAPE; end++) {
    const byte = peek(end);
    if (byte === ascii('>')) return end + 1;
    if (byte === 0 || byte === ascii('<') || (lineBuffered !== 0 && (byte === LF || byte === CR))) break;
    if (isLineBreak(byte) && opensComment(end + 1)) break;
    // Only this reading passes over such a sequence, so what lies around it must stay text.
    if (byte === ESC && peek(end + 1) !== ascii('[')) break;
  }
  return 0;
}

function readTag(at: i32): i32 {
  // As a space, it would become a part of the sequence, and the next letter its end.
  if (escapeBefore(at) !== 0) return 0;
  setKind(KEPT);
  put(SPACE);
  return tagEnd(at);
}

function isInlineTag(at: i32): bool {
  const name = at + 1 + i32(peek(at + 1) === ascii('/'));
  let end = name;
  while (end - name < LONGEST_ESCAPE && isAlphanumeric(peek(end))) end++;
  for (let index = 0; index < INLINE_NAMES.length; index++)
    if (unchecked(INLINE_NAMES[index]).length === end - name && follows(name, unchecked(INLINE_NAMES[index])))
      return true;
  return false;
}

/** One or more tags, after which the word goes on with a letter, a digit or an escape. */
function readInlineTags(at: i32): i32 {
  let end = at;
  while (end !== 0 && end - at < LONGEST_ESCAPE && peek(end) === ascii('<')) end = isInlineTag(end) ? tagEnd(end) : 0;
  setKind(KEPT);
  return end !== 0 && (isAlphanumeric(peek(end)) || peek(end) >= 0x80 || isOneOf(peek(end), '&=%\\')) ? end : 0;
}

/** The marks of a quote, a comment or a diff that begin a line, and the blanks after them. `at` is the byte before. */
function readLineMarks(at: i32): i32 {
  const first = at + 1;
  if (!opensLine(first) || !isOneOf(peek(first), LINE_MARKS)) return 0;
  let end = first + 1;
  while (end - first < LONGEST_MARKS && isOneOf(peek(end), '>#*/ \t')) end++;
  // One slash begins a path, and a sign before a digit a number.
  if (
    end === first + 1 &&
    (byteAt(first) === ascii('/') ? isAlphanumeric(peek(end)) : isOneOf(byteAt(first), '+-') && isDigit(peek(end)))
  )
    return 0;
  setKind(COPIED);
  put(byteAt(at));
  beginSegment(KEPT, first);
  put(SPACE);
  return end;
}

export function addRows(): void {
  addRow(INLINE, JOINT, readInlineTags.index, '<[/A-Za-z]', '[0-9A-Za-z\x80-\xff]');
  if (mostSpaces === 0 && joinsAnyWords === 0) return;
  addRow(FORM, GAP, readPlus.index, '+', '[!-\xff]');
  addRow(MARKUP, GAP, readTag.index, '<[!/A-Za-z]');
  addRow(MARKUP, GAP, readLineMarks.index, '[\n-\r][>#*/+-]');
  addRow(MARKUP, GAP, readLineMarks.index, '[ \t][>#*/]', '[\t-\r ]');
}
