// Fields in a line of text: pairs, flags, elements, and the name beside a value.
import type { WarnAt } from '../../errors.js';
import type { Expression, LineMatch, Sequel } from '../expression.js';
import { inAnyCase, writtenShape } from '../screen/written-shape.js';
import { CREDENTIAL_STEMS } from './credentials.js';
import { type Fields, globSource, type Place, SPARED } from './fields.js';
import { blockUnder, formPart, heredocUntil, restOfElement, restOfString, valueBelow } from './sequels.js';
import { beginsLine, quotedAt, type Value, valueAt, wordAt } from './text-values.js';

const NAME_CHARACTER = String.raw`[\p{L}\p{N}_-]`;
/** What may stand between a key and its value. */
const SIGN = /(?:["']\]?|\])?( *=> *| +:?= +| +=|==?|: *(?!:|\/\/))/y;
const NAME_BEFORE = /(?:\b(?:name|key)["']?\s*[:=]\s*["']?|<(?:name|key)>\s*)[\w.:/-]*$/i;
const VALUE_AFTER =
  /^[^{}<>\n]*?(?:<\/(?:name|key)>\s*<(?:value|string)>|\bvalue["']?\s*[:=]\s*(?:\{\s*"stringValue"\s*:\s*)?)/i;
const VALUE_BEFORE =
  /\bvalue["']?\s*[:=]\s*(?=(?:"[^"]*"|'[^']*')[^{}<>"']*["']?(?:name|key)["']?\s*[:=]\s*["']?[\w.:/-]*$)/i;
const SQL_COLUMNS = /^\s*(?:INSERT\s+(?:\w+\s+){0,3}|REPLACE\s+INTO\s+|COPY\s+|CREATE\s+TABLE\s+)[^(]{1,200}\([^)]*$/i;
const SQL_TYPE = /^[`"\]]?\s+(?:n?var)?(?:char|text|character|binary|bytea|blob|tinytext|varchar2)\b.*[,(]/i;
/** How far to either side of a key its surroundings are read. */
const NEAR = 400;

interface Key {
  readonly text: string;
  readonly start: number;
  readonly end: number;
  readonly before: string;
}

/** A value, or where one goes on in later lines. */
interface Found {
  readonly values: Value[];
  readonly sequel?: Sequel | undefined;
}

function pairOf({ text, start, end }: Key): Found | undefined {
  SIGN.lastIndex = end;
  const sign = SIGN.exec(text)?.[1];
  if (sign === undefined) return undefined;
  const at = SIGN.lastIndex;
  const opening = /^(?:"""|'''|[|>][+-]?\d?\s*$|<<[-~]?["']?(\w+)["']?\s*$)/.exec(text.slice(at, at + 80));
  const isSetting = beginsLine(
    text.replace(/^\s*(?:export |[~+] )/, ''),
    Math.max(0, start - (/^\s*(?:export |[~+] )/.exec(text)?.[0].length ?? 0)),
  );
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
  const value = valueAt(text, at, start, end, sign);
  if (value[2] && value[1] === text.length)
    return { values: [value], sequel: isSetting ? restOfString(text[at]) : undefined };
  // A plan of Terraform shows the old value and the new.
  const next = value[2] && text.startsWith(' -> ', value[1] + 1) ? quotedAt(text, value[1] + 5) : undefined;
  return { values: next === undefined ? [value] : [value, next] };
}

function flagOf({ text, end, before }: Key): Found | undefined {
  const gap = /(?:^|[\s"'[])--?(?:[\w-]+\.)*$/.test(before)
    ? /^(?: +|["'], *)(?=["']?[^\s"'-])/.exec(text.slice(end, end + 16))
    : null;
  return gap === null || !before.includes('--') ? undefined : { values: [wordAt(text, end + gap[0].length)] };
}

function elementOf({ text, end, before }: Key): Found | undefined {
  const tag = /<(?:[\w.-]+[:.])?$/.test(before)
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
  if (!NAME_BEFORE.test(before)) return undefined;
  if (/^content-disposition:/i.test(text)) return { values: [], sequel: formPart };
  const after = text.slice(end, end + NEAR);
  const lead = VALUE_AFTER.exec(after)?.[0];
  if (lead?.endsWith('>'))
    return { values: [[end + lead.length, Math.max(end + lead.length, text.indexOf('<', end + lead.length)), true]] };
  if (lead !== undefined) return { values: [wordAt(text, end + lead.length)] };
  const earlier = VALUE_BEFORE.exec(before);
  if (earlier !== null) return { values: [wordAt(text, start - before.length + earlier.index + earlier[0].length)] };
  return /^["']?,?\s*(?:<\/\w+>\s*)?$/.test(after) ? { values: [], sequel: valueBelow } : undefined;
}

const isColumn = ({ text, start, end, before }: Key): boolean =>
  SQL_COLUMNS.test(text.slice(0, Math.min(start, NEAR * 10))) ||
  (/^\s*[`"[]?$/.test(before) && SQL_TYPE.test(text.slice(end, end + NEAR)));

export function fieldsInText(fields: Fields): Expression {
  const lastSteps = fields.names.map(({ steps }) => steps[steps.length - 1]);
  const globs = [
    ...lastSteps,
    ...(fields.credentialEntry === undefined ? [] : CREDENTIAL_STEMS.map((stem) => `*${stem}*`)),
  ];
  // A key may end a dotted path or be a flag, but `db_password` is not `password`.
  const keys = new RegExp(
    String.raw`(?<![\p{L}\p{N}_]-?)(?!-)(?:${globs.map((glob) => globSource(glob, NAME_CHARACTER)).join('|')})(?!${NAME_CHARACTER})`,
    'giu',
  );

  function matchesOf(place: Place, key: Key, warn: WarnAt): LineMatch[] {
    const { text, start } = key;
    const entry = place.entry as number;
    const found = namedValueOf(key) ?? pairOf(key) ?? elementOf(key) ?? flagOf(key);
    if (found === undefined && entry !== SPARED && isColumn(key))
      warn('a column of an SQL dump is a field or a credential, and is not masked; export the table as CSV', start);
    const isMatch = (value: string, isBare = false): boolean =>
      entry === SPARED || fields.isMatch(place, value, isBare);
    const matches: LineMatch[] = (found?.values ?? [])
      .filter(([from, to, isQuoted]) => found?.sequel !== undefined || isMatch(text.slice(from, to), !isQuoted))
      .map(([from, to]) => ({ start, end: Math.max(key.end, to), maskStart: from, maskEnd: to, entry }));
    if (found?.sequel === undefined) return matches;
    const end = text.length;
    return [{ ...(matches[0] ?? { start, end, maskStart: end, maskEnd: end, entry }), sequel: found.sequel, isMatch }];
  }

  function find(text: string, from: number, warn: WarnAt): LineMatch[] {
    const matches: LineMatch[] = [];
    keys.lastIndex = from;
    for (let found = keys.exec(text); found !== null; found = keys.exec(text)) {
      const before = text.slice(Math.max(0, found.index - NEAR), found.index);
      const path = text[found.index - 1] === '.' ? (/(?:[\w-]{1,64}\.){1,8}$/.exec(before)?.[0] ?? '') : '';
      // In a dotted key, only the last step counts.
      const goesOn = text[keys.lastIndex] === '.' && /\w/.test(text[keys.lastIndex + 1] ?? '');
      const rest = goesOn
        ? (/^(?:\.[\w-]{1,64}){1,8}/.exec(text.slice(keys.lastIndex, keys.lastIndex + NEAR))?.[0] ?? '')
        : '';
      const end = keys.lastIndex + rest.length;
      const place = fields.root.under(path + text.slice(found.index, end));
      if (found[0] === '') keys.lastIndex++;
      if (place.entry === undefined) continue;
      const key = { text, start: found.index - path.length, end, before: before.slice(0, before.length - path.length) };
      matches.push(...matchesOf(place, key, warn));
      keys.lastIndex = Math.max(keys.lastIndex, end, matches.at(-1)?.end ?? 0);
    }
    return matches;
  }

  // The shape is the key's last literal piece, and what may come after it.
  const shapeOf = (glob: string): string => {
    const [, piece = '', after] = /([^*?]*)([*?]*)$/.exec(glob) as RegExpExecArray;
    return `${piece === '' ? '[\\wé]' : inAnyCase(piece)}${after === '' ? '' : '[\\w.é-]*'}`;
  };
  const shape = `(?:${globs.map(shapeOf).join('|')})(?:["'\`\\]>,)<=: \\t]|$)`;
  return { find, longest: Infinity, shape: writtenShape(shape, true), hasSequels: true };
}
