// The ways in which text sets a value beside its key: pairs, flags, elements, and the name beside a value.
import type { Sequel } from '../expression.js';
import {
  blockUnder,
  defaultBelow,
  formPart,
  headerBelow,
  heredocUntil,
  itemBelow,
  restOfElement,
  restOfProperty,
  restOfString,
  valueBelow,
} from './sequels.js';
import { NAME_KEY, VALUE_KEY } from './siblings.js';
import { beginsLine, propertyAt, quotedAt, settingAt, type Value, valueAt, wordAt } from './text-values.js';

/** What may stand between a key and its value. */
const SIGN = /(?:["']\]?|\])?( *=> *|[ \t]+:?=[ \t]+| +=|==?|:[ \t]*(?!:|\/\/)|[ \t]+:[ \t]+)/y;
const SETTING_OPENING = /^\s*(?:export|[~+#]) $|^(?:[\w.-]+\\[ :])+$/;
/** The key of an env file or of Java's properties, whose value is never code. */
const VARIABLE = /^(?:[A-Z\d_]+|(?!this\.|self\.|exports\.).+\..+)$/;
const NAME_BEFORE = new RegExp(String.raw`(?:\b${NAME_KEY}["']?\s*[:=]\s*["']?|<${NAME_KEY}>\s*)[\w.:/-]*$`, 'i');
const valueAfter = (key: string): RegExp =>
  new RegExp(
    String.raw`^[^{}<>\n]*?(?:<\/${NAME_KEY}>\s*<(?:${key}|string)>|\b${key}["']?\s*[:=]\s*(?:\{\s*"stringValue"\s*:\s*)?)`,
    'i',
  );
/** A `default` before the value itself must not take its place. */
const VALUES_AFTER = ['value', VALUE_KEY].map(valueAfter);
const VALUE_BEFORE = new RegExp(
  String.raw`\b${VALUE_KEY}["']?\s*[:=]\s*(?=(?:"[^"]*"|'[^']*')[^{}<>"']*["']?${NAME_KEY}["']?\s*[:=]\s*["']?[\w.:/-]*$)`,
  'i',
);
const SQL_COLUMNS = /^\s*(?:INSERT\s+(?:\w+\s+){0,3}|REPLACE\s+INTO\s+|COPY\s+|CREATE\s+TABLE\s+)[^(]{1,200}\([^)]*$/i;
/** Those of a column that could hold a credential. */
export const SQL_TYPES: readonly string[] =
  'char character varchar varchar2 nvarchar text tinytext binary varbinary bytea blob'.split(' ');
const SQL_TYPE = new RegExp(`^[\`"\\]]?\\s+(?:${SQL_TYPES.join('|')})\\b.*[,(]`, 'i');
/** Node takes 16 KB of headers. */
const LONGEST_HEADERS = 32 * 1024;
const PAIRS_BEFORE =
  /^raw(?:Headers|Trailers)["']?: ?\[ ?(?:(?:(?:"[^"\\]*(?:\\.[^"\\]*)*"|'[^'\\]*(?:\\.[^'\\]*)*'), ?){2})*["']$/;
const HEADER_NAME = /^(?:\w+(?:-\w+)+|authorization|cookie)$/i;
/** How far to either side of a key its surroundings are read. */
export const NEAR: number = 400;
const SHORT_LOOK = 64;

export interface Key {
  readonly text: string;
  readonly start: number;
  readonly end: number;
  readonly before: string;
  /** A credential is also sought where a field that the user named would be too often a mere word. */
  readonly isCredential: boolean;
}

/** A value, or where one goes on in later lines. */
export interface Found {
  readonly values: Value[];
  readonly sequel?: Sequel | undefined;
  /** What was taken for the value may be the key of another, so it is searched too. */
  readonly mayBeKey?: boolean;
}

function pairOf({ text, start, end, before, isCredential }: Key): Found | undefined {
  SIGN.lastIndex = end;
  const sign = SIGN.exec(text)?.[1];
  if (sign === undefined) return undefined;
  const isSetting = beginsLine(text, start) || SETTING_OPENING.test(before);
  // In the middle of a line, that is a conditional.
  if (/^\s+:\s/.test(sign) && !isSetting) return undefined;
  const at = SIGN.lastIndex;
  const opening = /^(?:"""|'''|[|>][+-]?\d?\s*$|<<[-~]?["']?(\w+)["']?\s*$)/.exec(text.slice(at, at + 80));
  if (opening?.[1] !== undefined) return { values: [], sequel: heredocUntil(opening[1]) };
  if (opening !== null && /^[|>]/.test(opening[0]))
    return { values: [], sequel: blockUnder(start - Number(/["']/.test(text[start - 1] ?? ''))) };
  if (opening !== null) {
    const close = text.indexOf(opening[0], at + 3);
    return {
      values: [[at + 3, close < 0 ? text.length : close, true]],
      sequel: close < 0 ? restOfString(opening[0]) : undefined,
    };
  }
  const isVariable = isCredential && isSetting && sign === '=' && VARIABLE.test(text.slice(start, end));
  const value = (isVariable ? settingAt(text, at) : undefined) ?? valueAt(text, at, start, end, sign);
  // A key without dots may be code, or begin a query.
  const mayBeProperty = isVariable
    ? text.slice(start, end).includes('.')
    : isCredential &&
      sign === '=' &&
      (start === 0 || /\\.$/.test(before)) &&
      isSetting &&
      /\s/.test(text[value[1]] ?? '');
  const property = mayBeProperty ? propertyAt(text, at, isVariable) : undefined;
  if (property !== undefined)
    return { values: [property], sequel: text[property[1]] === '\\' ? restOfProperty : undefined };
  const isQuoted = value[0] > at;
  if (isQuoted && value[1] === text.length)
    return { values: [value], sequel: isSetting ? restOfString(text[at]) : undefined };
  // A plan of Terraform shows the old value and the new.
  const next = isQuoted && text.startsWith(' -> ', value[1] + 1) ? quotedAt(text, value[1] + 5) : undefined;
  return { values: next === undefined ? [value] : [value, next] };
}

function flagOf({ text, start, end, before }: Key): Found | undefined {
  if (!/(?:^|[\s"'[])--?$/.test(text.slice(Math.max(0, start - 3), start))) return undefined;
  if (/^\s*- +["']?--?$/.test(before) && /^["']?\s*$/.test(text.slice(end))) return { values: [], sequel: itemBelow };
  const gap = /^(?: +|["'], *)(?=["']?[^\s"'-])/.exec(text.slice(end, end + 16));
  const value = gap && wordAt(text, end + gap[0].length);
  // What follows the value of a member is the next key.
  return value === null || (value[2] && text[value[1] + 1] === ':') ? undefined : { values: [value] };
}

/** With no sign between: a directive, as in `requirepass x` and in .netrc, SQL's `PASSWORD 'x'`, and `set("token", "x")`. */
function argumentOf({ text, start, end, before, isCredential }: Key): Found | undefined {
  if (!isCredential) return undefined;
  const after = text.slice(end, end + NEAR);
  const key = text.slice(start, end);
  const isCall = /\( *["']$/.test(before.slice(-SHORT_LOOK));
  const lead = isCall
    ? /^["'] *,\s*(?=(?:"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|["'][^"']*["'])\s*[,)])/.exec(after)
    : key === 'PASSWORD'
      ? /^ (?=')/.exec(after)
      : null;
  // A tuple of Erlang: `{password, <<"x">>}`.
  const opening = lead ?? (text[start - 1] === '{' ? /^, *(?:<<)?(?="[^"]*"(?:>>)?\})/.exec(after) : null);
  if (opening !== null) return { values: [wordAt(text, end + opening[0].length)] };
  const [, gap, word] = /^([ \t]+)("[^"]+"|[^\s"'=:;{][^\s;]*);?\s*$/.exec(after) ?? [];
  if (word === undefined) return undefined;
  const isNetrc = key === 'password' && / login \S+ $/.test(before);
  const isDirective = /^\s*(?:ENV |ARG )?$/.test(before) && (/\d|^"/.test(word) || /[._]|.(?:pass|pw)$/.test(key));
  const first = end + gap.length;
  return isNetrc || isDirective
    ? { values: [quotedAt(text, first) ?? [first, first + word.length, false]] }
    : undefined;
}

/** A name and its value as items of one list, as in Node's `rawHeaders`. */
function headerOf({ text, start, end, before, isCredential }: Key): Found | undefined {
  const lead = /^["'], ?(?=["']|\s*$)/.exec(text.slice(end, end + SHORT_LOOK));
  if (lead === null) return undefined;
  const at = end + lead[0].length;
  if (!/["']/.test(text[at] ?? '')) {
    const isHeader = isCredential && /^\s*["']$/.test(before) && HEADER_NAME.test(text.slice(start, end));
    return isHeader ? { values: [], sequel: headerBelow } : undefined;
  }
  const earlier = text.slice(Math.max(0, start - LONGEST_HEADERS), start);
  const list = earlier.slice(Math.max(0, earlier.lastIndexOf('rawHeaders'), earlier.lastIndexOf('rawTrailers')));
  return PAIRS_BEFORE.test(list) ? { values: [wordAt(text, at)] } : undefined;
}

function elementOf({ text, end, before }: Key): Found | undefined {
  const tag = /<(?:[\w.-]+:)?$/.test(before.slice(-SHORT_LOOK))
    ? /^(?:\s[^<>]*)?(?<!\/)>\s*(<!\[CDATA\[)?/.exec(text.slice(end, end + NEAR))
    : null;
  if (tag === null) return undefined;
  const start = end + tag[0].length;
  const stop = text.indexOf(tag[1] === undefined ? '<' : ']]>', start);
  // `<password>` with no closing tag stands for one in a usage message.
  if (stop >= 0)
    return {
      values:
        tag[1] !== undefined || text[stop + 1] === '/'
          ? [[start, start + text.slice(start, stop).trimEnd().length, true]]
          : [],
    };
  return { values: [], sequel: start === text.length && /^\s*<[\w.:-]*$/.test(before) ? restOfElement : undefined };
}

function namedValueOf({ text, start, end, before }: Key): Found | undefined {
  if (/^variable "$/.test(before)) return { values: [], sequel: defaultBelow };
  if (!NAME_BEFORE.test(before.slice(-SHORT_LOOK))) return undefined;
  if (/^content-disposition:/i.test(text)) return { values: [], sequel: formPart };
  const after = text.slice(end, end + NEAR);
  const lead = (VALUES_AFTER[0].exec(after) ?? VALUES_AFTER[1].exec(after))?.[0];
  if (lead?.endsWith('>'))
    return { values: [[end + lead.length, Math.max(end + lead.length, text.indexOf('<', end + lead.length)), true]] };
  if (lead !== undefined) return { values: [wordAt(text, end + lead.length)] };
  const earlier = VALUE_BEFORE.exec(before);
  if (earlier !== null) return { values: [wordAt(text, start - before.length + earlier.index + earlier[0].length)] };
  return /^["']?,?\s*(?:<\/\w+>\s*)?$/.test(after) ? { values: [], sequel: valueBelow } : undefined;
}

export const isColumn = ({ text, start, end, before }: Key): boolean =>
  (start < NEAR * 10 && SQL_COLUMNS.test(text.slice(0, start))) ||
  (/^\s*[`"[]?$/.test(before) && SQL_TYPE.test(text.slice(end, end + NEAR)));

export const valuesOf = (key: Key): Found | undefined =>
  namedValueOf(key) ?? pairOf(key) ?? elementOf(key) ?? flagOf(key) ?? argumentOf(key) ?? headerOf(key);
