// Whether a column's type takes a masked value.
import type { Dialect } from './dialect.js';
import type { Column } from './schema.js';

type Misfit = 'address' | 'number' | 'type' | 'otherType' | 'length' | 'statement' | 'path' | 'members';

export const NUMBER: RegExp = /^-?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d*)?$/i;
export const UUID: RegExp = /^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/i;
export const ADDRESS: RegExp = /^(?:\d+(?:\.\d+){3}|[\da-f]*(?::[\da-f.]*){2,})(?:\/\d+)?$/i;
export const DATE: RegExp = /^\d{4}-\d\d-\d\d(?:[ T][\d:.+-]+)?$/;

const NUMERIC_TYPE =
  /^(?:(?:tiny|small|medium|big)?(?:int|serial)\d?|integer|numeric|number|dec|decimal|real|float\d?|double|oid)$/;
export const isNumeric = (type: string): boolean => NUMERIC_TYPE.test(type);

/** The types that take only some texts. A type with no form takes no mask at all. */
const FORMS: readonly (readonly [types: RegExp, problem: Misfit, form?: RegExp])[] = [
  [NUMERIC_TYPE, 'number', NUMBER],
  [/^(?:inet[46]?|macaddr8?)$/, 'address', ADDRESS],
  [/^statement$/, 'statement', /^(?![\s\S]*(?:--|\[))/],
  [/^uuid$/, 'type', UUID],
  // The bits after a network's prefix must be zero.
  [/^cidr$/, 'type', /^(?:[\d.]+\/32|[\da-f:]+\/128)$/],
  [
    /^(?:date|datetime2?|time(?:stamp)?(?:tz)?|interval|year|bool(?:ean)?|bit|money|point|\w+range|(?:\w+\.)?(?:ltree|geometry|geography))$/,
    'type',
  ],
];

/** These take any mask. The labels of an enum are masked as its values are. */
const FREE_TEXT =
  /^(?:\w+\.)?(?:(?:n|bp)?(?:var)?char(?:acter|2)?|national|(?:tiny|medium|long|ci|n)?text|n?clob|string|name|enum|set|tsvector|bytea|(?:tiny|medium|long)?blob|(?:var)?binary|)$/;
export const isFreeText = (type: string): boolean => FREE_TEXT.test(type);

const ARRAY_ITEM = /"(?:[^"\\]|\\.)*"|[^{},]+/gs;
const HSTORE_PAIR = /("(?:[^"\\]|\\.)*") ?=> ?(?:"(?:[^"\\]|\\.)*"|NULL)/gs;
const XML_MARKUP = /<!--.*?(?:-->|$)|<!\[CDATA\[|\]\]>|<[^<>]*>?|&[#\w]*;?/gs;

const itemsOf = (array: string): string[] =>
  (array.match(ARRAY_ITEM) ?? []).map((item) => (item[0] === '"' ? item.slice(1, -1).replace(/\\(.)/gs, '$1') : item));

/** How many values are left when it has been parsed; 0 if it is no JSON. */
function sizeOfJson(text: string): number {
  let size = 0;
  try {
    JSON.parse(text, () => size++);
    return size;
  } catch {
    return 0;
  }
}

export function misfitOfJson(before: string, after: string): Misfit | undefined {
  const size = sizeOfJson(after);
  if (size >= sizeOfJson(before)) return undefined;
  return size === 0 ? 'type' : 'members';
}

function misfitOfHstore(before: string, after: string): Misfit | undefined {
  const keysOf = (text: string): number => new Set(Array.from(text.matchAll(HSTORE_PAIR), ([, key]) => key)).size;
  if (/[^\s,]/.test(after.replace(HSTORE_PAIR, ''))) return 'otherType';
  return keysOf(after) < keysOf(before) ? 'members' : undefined;
}

/** All but its text and the values of its attributes. */
const markupOf = (xml: string): string =>
  (xml.match(XML_MARKUP) ?? []).map((part) => (part[1] === '!' ? part : part.replace(/"[^"]*"|'[^']*'/g, ''))).join('');

/** Outside quotes a bracket opens an index, and only SQLite takes dashes in a key. */
const breaksPath = (path: string, dialect: Dialect | undefined): boolean =>
  (dialect === 'sqlite' ? /\[\p{L}/u : /\[(?!last)\p{L}|--/u).test(path.replace(/"[^"]*"/g, ''));

function misfitOfItem(
  { type = '', longest = Infinity }: Column,
  before: string,
  after: string,
  dialect: Dialect | undefined,
): Misfit | undefined {
  if (before === after) return undefined;
  if (/^jsonb?$/.test(type)) return misfitOfJson(before, after);
  if (/^(?:\w+\.)?hstore$/.test(type)) return misfitOfHstore(before, after);
  if (type === 'xml') return markupOf(before) === markupOf(after) ? undefined : 'otherType';
  if (type === 'jsonpath') return breaksPath(after, dialect) && !breaksPath(before, dialect) ? 'path' : undefined;
  const [, problem, form] = FORMS.find(([types]) => types.test(type)) ?? [];
  if (problem !== undefined) return form?.test(after) ? undefined : problem;
  if (dialect !== 'sqlite' && !isFreeText(type)) return 'otherType';
  if (after.length <= longest) return undefined;
  const lengthOf = (text: string): number => [...text.trimEnd()].length;
  return lengthOf(after) > Math.max(longest, lengthOf(before)) ? 'length' : undefined;
}

/** Takes a value without the escapes of SQL, as it was and as it is now. */
export function misfitOf(
  column: Column,
  before: string,
  after: string,
  dialect: Dialect | undefined,
): Misfit | undefined {
  if (!column.isArray) return misfitOfItem(column, before, after, dialect);
  const [originals, items] = [itemsOf(before), itemsOf(after)];
  if (items.length !== originals.length) return 'type';
  return items.map((item, index) => misfitOfItem(column, originals[index], item, dialect)).find(Boolean);
}
