// Where the value of a field ends in a line of text.

/** Its start and its end, and whether it is surely text, as in quotes, and not code. */
export type Value = [start: number, end: number, isText: boolean];

const QUOTED = /"(?:[^"\\]|\\.?)*|'(?:[^'\\]|\\.?|'')*|`[^`]*/y;
const CLOSING_TAG = String.raw`<\/[\w:.-]+>`;
/** After `=`: up to white space, the next pair, or the quote, bracket or element that the pair stands in. */
const WORD = new RegExp(
  String.raw`(?:(?:Bearer|Basic|Digest|Negotiate|NTLM|Token) +(?=[^\s=]+(?:=*(?:\s|$)|["',;])))?\S*?(?=\s|$|[&;,][\w.[\]%-]{1,64}=|;(?:[\w]+ ){1,3}\w+=|[,;](?:\s|$)|;?\\?["'](?:[\s,;:)\]}>]|\/>|$)|${CLOSING_TAG})`,
  'y',
);
/** After `:` in the middle of a line: up to the next pair, or the end of what the pair stands in. */
const PHRASE = new RegExp(
  String.raw`(?:\$\{[^{}]*\}|.)*?(?=[,;]? [\w.-]{1,64}(?:=|: |:\[)|, ?["']|\\?["'][,)\]}]| ?\}|\\?"$|${CLOSING_TAG}|$)`,
  'sy',
);
/** To the end of the line, be that written as an escape, or of the element, or to the next key of a map of Go. */
const REST = new RegExp(String.raw`.*?(?=\s*(?:$|\\r\\n|${CLOSING_TAG})| [A-Z][\w-]{1,64}:\[)`, 'sy');
/** In a connection string, a value may have spaces. */
const PART = /[^;="'<]{1,128}(?=;[\w ]+=|;?["'](?:[\s,/>]|$))/y;
/** These hold pairs and spaces of their own. */
const HEADER = /^(?:(?:set-)?cookie2?|(?:proxy-)?authorization|x-[\w-]+|(?:www|proxy)-authenticate)$/i;
/** Before the key of a header or of YAML, whose value is the rest of the line. */
const LINE_OPENING = /^[\s<>-]*$/;
const LONGEST_OPENING = 128;

function lengthOf(pattern: RegExp, text: string, start: number): number {
  pattern.lastIndex = start;
  return pattern.exec(text)?.[0].length ?? 0;
}

export const beginsLine = (text: string, at: number): boolean =>
  at < LONGEST_OPENING && LINE_OPENING.test(text.slice(0, at));

/** The end of the brackets that open at `start`, or of the text. */
function bracketsEnd(text: string, start: number): number {
  for (let at = start, depth = 0; at < text.length; at++) {
    at += lengthOf(QUOTED, text, at);
    if (text[at] === '[' || text[at] === '{') depth++;
    else if ((text[at] === ']' || text[at] === '}') && --depth === 0) return at + 1;
  }
  return text.length;
}

export function quotedAt(text: string, start: number): Value | undefined {
  const length = lengthOf(QUOTED, text, start);
  return length === 0 ? undefined : [start + 1, start + length, true];
}

/** A value in quotes, or one word. */
export const wordAt = (text: string, start: number): Value =>
  quotedAt(text, start) ?? [start, start + lengthOf(WORD, text, start), false];

/** The value of a variable that has its line to itself, but for a comment. Before a command or a pair, it is one word. */
export function settingAt(text: string, start: number): Value | undefined {
  const rest = text
    .slice(start)
    .replace(/\s+#.*$/s, '')
    .trimEnd();
  if (/^["'`\s]|;$/.test(rest)) return undefined;
  const isAlone = !/\s(?:\S+=|[-/.|&\\$])/.test(rest);
  return [start, start + (isAlone ? rest.length : rest.search(/\s/)), true];
}

/** The value of a property of Java, which has no comment and escapes its signs. Undefined if a pair follows, as in a log. */
export function propertyAt(text: string, start: number, isText: boolean): Value | undefined {
  const rest = text.slice(start).trimEnd();
  if (/^["'`\s]|;$|\s(?:\S*[^\s\\](?:=|: )|--?[A-Za-z]|\\$)/.test(rest)) return undefined;
  return [start, start + rest.length - Number(/(?<!\\)(?:\\\\)*\\$/.test(rest)), isText];
}

/** A bracket that the value did not open closes what the pair stands in. */
function withoutCloser(text: string, start: number, length: number, keyStart: number): Value {
  const value = text.slice(start, start + length);
  const closer = /(?<=.)[)\]}](?=[\s,;:.)\]}]|$)/.exec(value);
  if (closer === null) return [start, start + length, false];
  const opener = '([{'[')]}'.indexOf(closer[0])];
  const before = text.slice(Math.max(0, keyStart - LONGEST_OPENING * 4), keyStart);
  const closes =
    !value.slice(0, closer.index).includes(opener) && before.lastIndexOf(opener) > before.lastIndexOf(closer[0]);
  return [start, start + (closes ? closer.index : length), false];
}

/** The value at `start` of the key from `keyStart` to `keyEnd`, which `sign` follows. */
export function valueAt(text: string, start: number, keyStart: number, keyEnd: number, sign: string): Value {
  const quoted = quotedAt(text, start);
  if (quoted !== undefined) return quoted;
  if (text[start] === '[' || text[start] === '{') {
    // A template's variable may be all of the value, or its beginning.
    const end = bracketsEnd(text, start);
    return [
      start,
      sign.includes(':') ? end : end + lengthOf(WORD, text, /[\s)\]}]/.test(text[end] ?? ' ') ? text.length : end),
      false,
    ];
  }
  const isColon = sign.includes(':');
  const restEnd = (): number => start + lengthOf(REST, text, start);
  if (isColon && !/["']/.test(text[keyEnd])) {
    // As in curl -H "Name: value".
    const around = /["']/.test(text[keyStart - 1] ?? '') ? quotedAt(text, keyStart - 1) : undefined;
    const isHeader = HEADER.test(text.slice(keyStart, keyEnd));
    if (
      around !== undefined &&
      around[1] < text.length &&
      (isHeader || lengthOf(PHRASE, text, start) + start > around[1])
    )
      return [start, Math.min(around[1], restEnd()), false];
    if (isHeader) return [start, restEnd(), false];
  }
  // A lone setting, as in an INI file, may have spaces in its value.
  if (beginsLine(text, keyStart) && (isColon || sign.includes(' '))) return [start, restEnd(), false];
  if (isColon) return withoutCloser(text, start, lengthOf(PHRASE, text, start), keyStart);
  const inConnection = /\w;$/.test(text.slice(Math.max(0, keyStart - 2), keyStart)) ? lengthOf(PART, text, start) : 0;
  const length = Math.max(inConnection, lengthOf(WORD, text, start));
  return withoutCloser(text, start, length, keyStart);
}
