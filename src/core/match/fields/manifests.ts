// The data of a Kubernetes Secret that stands in text, or in a string, where no reader of its format sees it.
import type { WarnAt } from '../../errors.js';
import { closingQuote } from '../../text/json-string.js';
import { writtenShape } from '../dfa/written-shape.js';
import type { Expression, LineMatch, Sequel, Span } from '../expression.js';
import type { Fields } from './fields.js';
import { isSecretKind, LONGEST_WAIT, labelOf, SECRET_KINDS, slotOf } from './siblings.js';

const KIND = `(?:kind|type)["']?: *["']?(?:${SECRET_KINDS})`;
const HAS_KIND = new RegExp(KIND);

/** An object in brackets, of which the end has not come. */
interface Open {
  /** That of the member in hand, once its colon has come. */
  key: string | undefined;
  isSecret: boolean;
  readonly values: Span[];
  /** The values of its data. */
  data: Span[];
}

const newOpen = (): Open => ({ key: undefined, isSecret: false, values: [], data: [] });
/** A bracket, the quote that opens a string, or a bare word. Go opens an object with `map[`. */
const TOKEN = /(?:map)?[[{]|[\]}]|(?<!\w)[bu]?(["'])|[^\s"'[\]{}:,]+/g;

/** For objects on one line: JSON, YAML's flow style, and what Python, Node and Go print. A line may be cut short. */
function secretsInLine(line: string): Span[] {
  if (!HAS_KIND.test(line)) return [];
  const found: Span[][] = [];
  const open = [newOpen()];
  const close = (): void => {
    const { isSecret, values, data } = open.pop() as Open;
    if (isSecret) found.push(data);
    if (open.length === 0) open.push(newOpen());
    const parent = open[open.length - 1];
    if (slotOf(parent.key ?? '') === 'data') parent.data = parent.data.concat(values);
    parent.key = undefined;
  };
  TOKEN.lastIndex = 0;
  for (let token = TOKEN.exec(line); token !== null; token = TOKEN.exec(line)) {
    const { 0: text, 1: quote, index } = token;
    const object = open[open.length - 1];
    if (/[[{]$/.test(text)) open.push(newOpen());
    else if (text === ']' || text === '}') close();
    else {
      const start = quote ? TOKEN.lastIndex : index;
      const end = quote ? endOfString(line, start, quote) : TOKEN.lastIndex;
      // Quotes around a whole object, as in msg="{...}", make no string of its own.
      if (quote && !isData(open) && HAS_OBJECT.test(line.slice(start, end + 1))) continue;
      TOKEN.lastIndex = quote ? end + 1 : end;
      if (line[TOKEN.lastIndex] === ':') object.key = line.slice(start, end);
      else if (object.key !== undefined) {
        object.values.push([start, end]);
        object.isSecret ||= labelOf(object.key) === 'kind' && isSecretKind(line.slice(start, end));
        object.key = undefined;
      }
    }
  }
  for (let depth = open.length; depth > 0; depth--) close();
  return found.flat();
}

const HAS_OBJECT = /^[^\\]*?(?:[{[] ?["']|\bmap\[)/;
const isData = (open: readonly Open[]): boolean => slotOf(open.at(-2)?.key ?? '') === 'data';

function endOfString(line: string, start: number, quote: string): number {
  const end = quote === '"' ? closingQuote(line, start) : line.indexOf(quote, start);
  return end < 0 ? line.length : end;
}

/** The line from which an object that has a member to a line is read on: its kind, or the key of its data. */
const OPENER = new RegExp(
  String.raw`(?<![\w.]|\w-)["']?(?:${KIND}(?:(?<=: *["'][^"']*)["'])?,?|(data|stringData)["']?:(?: *\{)?)[ \t]*(?: #.*)?$`,
);
const INDENTATION = /^(?: |-(?= ))*/;
const INDENTATION_OF_DIFF = /^[+-]?(?: |-(?= ))*/;
const MEMBER = /^["']?([\w./-]+)["']?:(?:[ \t]+|$)/;
const SCALAR = /^(?:"((?:[^"\\]|\\.)*)"?|'((?:[^']|'')*)'?|(.*?),?(?:(?<![ \t])[ \t]+#.*)?$)/d;
const BEFORE_QUOTE = /^[\w+/.=-]+(?=["'])/;
const BLOCK = /^[|>][+\d-]*$/;
const BASE64 = /^[A-Za-z\d+/]*={0,2}$/;
/** Comments, and the actions of a template. */
const NO_MEMBER = /^(?:$|#|\{\{)/;

interface Opener {
  readonly margin: number;
  readonly column: number;
  /** Undefined if it is the kind. */
  readonly dataKey: string | undefined;
  warn(message: string): void;
}

/** A Secret has seven members at most. What has more is a log whose lines only look like members. */
const MOST_MEMBERS = 10;
/** Each opener reads all that is below it, so a deep nest of them would be read many times over. */
const DEEPEST_NEST = 16;
const TOO_DEEP = `Kubernetes Secrets are nested over ${DEEPEST_NEST} deep, so the data of the outer ones may be missed; check the output`;

/**
 * Reads on from the opener, whose key is at `column`. The first `margin` characters of each line are a logger's, such as a
 * time. Data that comes before any kind must be base64, so that the lines of other objects are not held back.
 */
function valuesBelow(
  { margin, column, dataKey, warn }: Opener,
  rest: string,
  isComplete: boolean,
): Span[] | 'unfinished' {
  if (!isComplete && rest.length <= 1) return 'unfinished';
  let spans: Span[] = [];
  let isSecret = dataKey !== 'data';
  let isInData = dataKey !== undefined;
  let members = 0;
  /** Of the member of the data that is in hand: its column, and where its value is in `spans`. */
  let [ownColumn, value] = [Infinity, 0];
  /** The columns of the openers below this one that are still open. */
  const nest: number[] = [];
  const indentation = column > margin ? INDENTATION_OF_DIFF : INDENTATION;
  const lines = /(?:\r\n?|\n)([^\r\n]*)/y;
  for (let next = lines.exec(rest); next !== null; next = lines.exec(rest)) {
    if (!isComplete && /^\r?$/.test(rest.slice(lines.lastIndex, lines.lastIndex + 2))) return 'unfinished';
    const line = next[1].slice(margin).trimEnd();
    const [indent] = indentation.exec(line) as RegExpExecArray;
    const at = margin + indent.length;
    const [text, start] = [line.slice(indent.length), lines.lastIndex - next[1].length + at];
    const goesOn = isInData && at > ownColumn;
    const isBare = !isSecret && ownColumn === Infinity;
    if (line.startsWith('---') || (isBare && (text === '' || at <= column))) break;
    if (text === '' || (!goesOn && NO_MEMBER.test(text))) continue;
    while ((nest.at(-1) ?? -1) > at) nest.pop();
    if (at > (nest.at(-1) ?? column) && OPENER.test(text)) nest.push(at);
    if (nest.length > DEEPEST_NEST) {
      warn(TOO_DEEP);
      break;
    }
    const [key = '', name = ''] = MEMBER.exec(text) ?? [];
    const after = text.slice(key.length);
    const [from, to] = SCALAR.exec(after)?.indices?.findLast(Boolean) ?? [0, after.length];
    // The quote that closes a string around the manifest may follow its last value.
    const beforeQuote = dataKey === 'stringData' || from > 0 ? undefined : BEFORE_QUOTE.exec(after)?.[0];
    const scalar = beforeQuote ?? after.slice(from, to);
    if (at <= column) {
      if (at === column && /^[\]}],?$/.test(text)) continue;
      const isNextObject = at < column || key === '' || indent.endsWith('- ') || ++members > MOST_MEMBERS;
      if (isNextObject || (isSecret && isInData)) break;
      isInData = name === 'data';
      if (isInData) spans = spans.concat(flowValues(after, start + key.length));
      if (isSecret || labelOf(name) !== 'kind') continue;
      isSecret = isSecretKind(scalar);
      if (isSecret || name === 'kind') break;
    } else if (goesOn) {
      if (!isSecret && !BASE64.test(text)) break;
      spans[value] = [spans[value]?.[0] ?? start, start + text.length];
    } else if (isInData) {
      [ownColumn, value] = [at, spans.length];
      const isBlock = BLOCK.test(scalar);
      if (!isSecret && (key === '' || !(isBlock || BASE64.test(scalar)))) break;
      if (key !== '' && scalar !== '' && !isBlock)
        spans.push([start + key.length + from, start + key.length + from + scalar.length]);
    }
  }
  return isSecret ? spans : [];
}

/** The values of `{a: b, c: d}`, which begins at `origin`. */
function flowValues(flow: string, origin: number): Span[] {
  const opening = 'kind: Secret, data: ';
  const shift = origin - opening.length;
  return secretsInLine(opening + flow).map(([start, end]) => [start + shift, end + shift]);
}

function sequelOf(line: string, warn: Opener['warn']): Sequel | undefined {
  const found = OPENER.exec(line);
  if (found === null) return undefined;
  const { index: column, 1: dataKey } = found;
  let margin = column;
  while (margin > 0 && ' +-'.includes(line[margin - 1])) margin--;
  return (rest, isComplete) => {
    let each = valuesBelow({ margin, column, dataKey, warn }, rest, isComplete);
    // What stands before the opener may be on its line alone, as in msg="kind: Secret.
    if (each.length === 0 && margin > 0) each = valuesBelow({ margin: 0, column: 0, dataKey, warn }, rest, isComplete);
    return each === 'unfinished' ? each : { each };
  };
}

/** Whether a text of any number of lines has the data of a Secret. */
export function holdsSecret(text: string): boolean {
  if (!HAS_KIND.test(text)) return false;
  return [...text.matchAll(/.+/g)].some(({ 0: line, index }) => {
    const below = sequelOf(line, () => {})?.(text.slice(index + line.length), true) as { each: Span[] } | undefined;
    return (below?.each.length ?? 0) + secretsInLine(line).length > 0;
  });
}

/** Whether a stretch from the middle of a text has a long value in base64, or opens with many short ones. */
export const mayBeSecretData = (text: string): boolean =>
  /[A-Za-z\d+/]{256}|^.*(?:\r?\n.*[ "][A-Za-z\d+/]+=*"?,?){20}/.test(text);

export function secretsInText(fields: Fields, entry: number): Expression {
  const isMatch = (value: string): boolean => fields.isMatch(fields.secrets, value);

  function find(line: string, from: number, warn: WarnAt): LineMatch[] {
    const matches: LineMatch[] = secretsInLine(line)
      .filter(([start, end]) => start >= from && isMatch(line.slice(start, end)))
      .sort(([left], [right]) => left - right)
      .map(([start, end]) => ({ start, end, maskStart: start, maskEnd: end, entry }));
    const [sequel, end] = [sequelOf(line, warn), line.length];
    if (sequel !== undefined)
      matches.push({
        start: end - 1,
        end,
        maskStart: end,
        maskEnd: end,
        entry,
        sequel,
        isMatch,
        longest: LONGEST_WAIT,
      });
    return matches;
  }

  const shape = String.raw`${KIND}|[dD]ata["']?:(?: *\{)?[ \t]*$|[dD]ata: +#`;
  return { find, longest: Infinity, shape: writtenShape(shape, true), hasSequels: true };
}
