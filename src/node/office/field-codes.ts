// The code of a field of Word, such as `REF Globex_terms \h`. Its keyword and switches stay, and names follow their owners.

import { wordSet } from '../../core/text/word-set.js';
import type { Names, NameTable } from './names.js';
import { DELETED, gap, type Piece } from './passage.js';

const KEYWORDS =
  wordSet(`ADDIN ADDRESSBLOCK ADVANCE ASK AUTHOR AUTONUM AUTONUMLGL AUTONUMOUT AUTOTEXT AUTOTEXTLIST BIBLIOGRAPHY
  CITATION COMMENTS COMPARE CREATEDATE DATABASE DATE DOCPROPERTY DOCVARIABLE EDITTIME EMBED EQ FILENAME FILESIZE FILLIN
  FORMCHECKBOX FORMDROPDOWN FORMTEXT GOTOBUTTON GREETINGLINE HYPERLINK IF INCLUDEPICTURE INCLUDETEXT INDEX INFO KEYWORDS
  LASTSAVEDBY LINK LISTNUM MACROBUTTON MERGEFIELD MERGEREC MERGESEQ NEXT NEXTIF NOTEREF NUMCHARS NUMPAGES NUMWORDS PAGE
  PAGEREF PRINT PRINTDATE QUOTE RD REF REVNUM SAVEDATE SECTION SECTIONPAGES SEQ SET SHAPE SKIPIF STYLEREF SUBJECT SYMBOL TA
  TC TEMPLATE TIME TITLE TOA TOC USERADDRESS USERINITIALS USERNAME XE`);
const BUILT_IN_PROPERTIES = wordSet('author category comments company keywords manager pages subject template title');
const TOKEN = /"(?:\\.|[^"\\])*"?|\\\S|[^\s"]+/g;

function tableFor(names: Names, keyword: string, previous: string, word: string): NameTable | undefined {
  if (previous === '') return names.bookmarks;
  if (keyword === 'HYPERLINK' ? previous === '\\L' : keyword === 'TOC' && previous === '\\B') return names.bookmarks;
  if (previous !== keyword) return undefined;
  if (/^(?:(?:PAGE|NOTE)?REF|SET|ASK|GOTOBUTTON)$/.test(keyword)) return names.bookmarks;
  if (keyword === 'STYLEREF') return names.styles;
  return /^DOC(?:PROPERTY|VARIABLE)$/.test(keyword) && !/^\\/.test(word) ? names.others : undefined;
}

/** The pieces of a range of their joined text. */
function within(pieces: readonly Piece[], start: number, end: number): Piece[] {
  const cut: Piece[] = [];
  let origin = 0;
  for (const piece of pieces) {
    const [first, last] = [Math.max(0, start - origin), Math.min(piece.text.length, end - origin)];
    if (first < last) cut.push({ ...piece, text: piece.text.slice(first, last), from: piece.from + first });
    origin += piece.text.length;
  }
  return cut;
}

/** Renames what the code refers to, and returns the rest of it that is to be searched. */
export function textOfField(pieces: readonly Piece[], names: Names): Piece[] {
  const code = pieces.map(({ text }) => text).join('');
  // The words of a code that was edited with changes tracked are those of neither version.
  const isMixed = pieces.some(({ marks }) => (marks ^ pieces[0].marks) & DELETED);
  let rest: Piece[] = [];
  let [keyword, previous, at] = ['', '', 0];
  for (const { 0: token, index } of isMixed ? [] : code.matchAll(TOKEN)) {
    const word = token.replace(/^"|"$/g, '');
    const upper = word.toUpperCase();
    if (previous === '') keyword = upper;
    const isSyntax =
      (previous === '' && KEYWORDS.has(upper)) ||
      /^\\.$/.test(token) ||
      (previous === '\\*' && /^[A-Za-z]+$/.test(token)) ||
      (previous === 'DOCPROPERTY' && BUILT_IN_PROPERTIES.has(word.toLowerCase()));
    // A code that is one unknown word is the name of a bookmark.
    const isName = !isSyntax && (previous !== '' || /^\s*\S+\s*(?:\\|$)/.test(code));
    const table = isName ? tableFor(names, keyword, previous, word) : undefined;
    previous = upper || '"';
    if (!isSyntax && table === undefined) continue;
    rest = rest.concat(within(pieces, at, index), gap(' '));
    at = index + token.length;
    const given = table?.of(word) ?? word;
    if (given === word) continue;
    const start = index + token.indexOf(word);
    for (const [place, { slot, from, text }] of within(pieces, start, start + word.length).entries())
      slot?.change(from, from + text.length, place === 0 ? given : '');
  }
  return rest.concat(within(pieces, at, code.length));
}
