// Finds the keys of fields in a line of text.
import type { WarnAt } from '../../errors.js';
import { isAlphanumeric } from '../detect/detector.js';
import { inAnyCase, literally, writtenShape } from '../dfa/written-shape.js';
import type { EndsCell, Expression, LineMatch } from '../expression.js';
import { CREDENTIAL_STEMS, namesCredential } from './credentials.js';
import { ACCOUNT_SHAPE, directiveOf, SETTER_SHAPE } from './directives.js';
import { type Fields, type Place, SPARED } from './fields.js';
import { type Found, isColumn, type Key, NEAR, SQL_TYPES, valuesOf } from './forms.js';
import type { Value } from './text-values.js';

export const UNMASKED_COLUMN =
  'a column of an SQL dump is a field or a credential, and is not masked; export the table as CSV';

const NAME_CHARACTER = /[\p{L}\p{N}_-]/u;
/** To the end of a name, and of the dotted path that it is a step of. */
const REST_OF_KEY = /[\p{L}\p{N}_-]{0,128}(?:\.\w[\w-]{0,64}){0,8}/uy;
const LONGEST_PATH = 256;
const TYPE_OPENING = [...new Set(SQL_TYPES.map((type) => inAnyCase(type.slice(0, 3))))].join('|');
/** Logs are full of words such as `password` and `session`. After a key comes a sign, a pair, a type or the last word. */
const AFTER_BLANKS = String.raw`[ \t]*$|[ \t]+(?:[=:"'<,)~]|![=~]|\w+[=:]|[^\0- ]+[ \t]*(?:$|#)|${TYPE_OPENING})`;

const longestPiece = (glob: string): string =>
  glob.split(/[*?]/).reduce((longest, piece) => (piece.length > longest.length ? piece : longest));

/** The start of the dotted path that holds `at`. The dashes of a flag are no part of it. */
function keyStart(text: string, at: number): number {
  let start = at;
  while (start > 0 && at - start < LONGEST_PATH) {
    const code = text.charCodeAt(start - 1);
    if (
      !isAlphanumeric(code) &&
      !NAME_CHARACTER.test(text[start - 1]) &&
      (text[start - 1] !== '.' || !/[\w-]/.test(text[start - 2] ?? ''))
    )
      break;
    start--;
  }
  while (start < at && text[start] === '-') start++;
  return start;
}

/** A value ends with its cell. It may be the cell after its key's, unless that is SQL's null. */
function withinCells(found: Found, text: string, endsCell: EndsCell): Found {
  const values = found.values.map(([from, to, isText]): Value => {
    const tab = [...text.slice(from, to).matchAll(/\t/g)].find(({ index }) => endsCell(from + index));
    return [from, tab === undefined ? to : from + tab.index, isText];
  });
  const isCut = values.some(([, to], index) => to < found.values[index][1]);
  return {
    ...found,
    values: values.filter(([from, to]) => text.slice(from, to) !== '\\N'),
    sequel: isCut ? undefined : found.sequel,
  };
}

export function fieldsInText(fields: Fields): Expression {
  const named = fields.names.map(({ steps }) => steps[steps.length - 1]);
  const globs = [
    ...named,
    ...(fields.credentialEntry === undefined ? [] : CREDENTIAL_STEMS.map((stem) => `*${stem}*`)),
  ];
  const pieces = globs.map(longestPiece).sort((left, right) => right.length - left.length);
  const anchors = new RegExp(pieces.map((piece) => literally(piece) || NAME_CHARACTER.source).join('|'), 'giu');

  function foundAt(key: Key, isSpared: boolean): Found | undefined {
    if (isSpared) return valuesOf(key);
    const found = valuesOf(key) ?? directiveOf(key);
    if (found !== undefined) return found;
    // To name a credential as a field must not hide it from the detector.
    const isAlsoCredential =
      !key.isCredential && fields.credentialEntry !== undefined && namesCredential(key.text.slice(key.start, key.end));
    return isAlsoCredential ? foundAt({ ...key, isCredential: true }, false) : undefined;
  }

  function matchesOf(place: Place, key: Key, warn: WarnAt, endsCell?: EndsCell): LineMatch[] {
    const { text, start } = key;
    const entry = place.entry as number;
    const inLine = foundAt(key, entry === SPARED);
    const found = inLine && endsCell ? withinCells(inLine, text, endsCell) : inLine;
    if (found === undefined && entry !== SPARED && isColumn(key)) warn(UNMASKED_COLUMN, 0);
    const isMatch = (value: string, isBare = false): boolean =>
      entry === SPARED || fields.isMatch(place, value, isBare);
    const matches: LineMatch[] = (found?.values ?? [])
      .filter(([from, to, isText]) => found?.sequel !== undefined || isMatch(text.slice(from, to), !isText))
      .map(([from, to]) => ({
        start,
        end: found?.mayBeKey ? key.end : Math.max(key.end, to),
        maskStart: from,
        maskEnd: to,
        entry,
      }));
    if (found?.sequel === undefined) return matches;
    const end = text.length;
    return [{ ...(matches[0] ?? { start, end, maskStart: end, maskEnd: end, entry }), sequel: found.sequel, isMatch }];
  }

  /** As in a masked line of a shadow file: `root:[CREDENTIAL]:19000`. */
  const isOwnLabel = (text: string, start: number, end: number, place: Place): boolean =>
    place.credential !== undefined &&
    text.startsWith(':[', start - 2) &&
    !fields.isMatch(fields.secrets, text.slice(start - 1, end + 1));

  function find(text: string, from: number, warn: WarnAt, endsCell?: EndsCell): LineMatch[] {
    const matches: LineMatch[] = [];
    anchors.lastIndex = from;
    for (let found = anchors.exec(text); found !== null; found = anchors.exec(text)) {
      const start = keyStart(text, found.index);
      REST_OF_KEY.lastIndex = anchors.lastIndex;
      REST_OF_KEY.test(text);
      const end = REST_OF_KEY.lastIndex;
      const place = fields.root.under(text.slice(start, end));
      // Of names with spaces, a later one may begin in this.
      anchors.lastIndex = found[0].includes(' ') ? found.index + 1 : end;
      if (place.entry === undefined || isOwnLabel(text, start, end, place)) continue;
      const before = text.slice(Math.max(0, start - NEAR), start);
      const key = { text, start, end, before, isCredential: place.credential !== undefined };
      matches.push(...matchesOf(place, key, warn, endsCell));
      anchors.lastIndex = Math.max(end, matches.at(-1)?.end ?? 0);
    }
    return matches;
  }

  // The shape is the key's last literal piece, and what may come after it.
  const shapeOf = (glob: string): string => {
    const [, piece = '', after] = /([^*?]*)([*?]*)$/.exec(glob) as RegExpExecArray;
    return `${piece === '' ? '[\\wé]' : inAnyCase(piece)}${after === '' ? '' : '[\\w.é-]*'}`;
  };
  const anyOf = (some: string[]): string => `(?:${some.map(shapeOf).join('|')})`;
  const shape = [
    `${anyOf(globs)}(?:["'\`>,)<=:]|${AFTER_BLANKS}|\\][ \\t]*(?:[=:,)]|${TYPE_OPENING}))`,
    // A flag, or an element with attributes.
    `[-<][\\w.:é-]*${anyOf(globs)}[ \\t]`,
    `${SETTER_SHAPE}[\\w.é-]*${anyOf(globs)}[ \\t]`,
    ...(fields.credentialEntry === undefined ? [] : [ACCOUNT_SHAPE]),
    ...(named.length > 0 ? [`${anyOf(named)}[ \\t]`] : []),
  ].join('|');
  return { find, longest: Infinity, shape: writtenShape(shape, true), hasSequels: true };
}
