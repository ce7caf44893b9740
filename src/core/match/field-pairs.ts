// The values of `key=value` and `key: value` in a line of text.
import { headerName } from '../dictionary/source.js';
import type { WarnAt } from '../errors.js';
import type { Expression, LineMatch } from './expression.js';
import { inAnyCase, literally, writtenShape } from './screen/written-shape.js';

const QUOTED = /"(?:[^"\\]|\\.?)*|'(?:[^'\\]|\\.?|'')*|`[^`]*/y;
/** After `=`: up to white space, the next pair, or the quote or bracket that the pair stands in. */
const WORD = /\S*?(?=\s|$|[&;,][\w.[\]%-]{1,64}=|[,;](?:\s|$)|\\?["'](?:[\s,;:)\]}>]|$))/y;
/** After `:` in the middle of a line: up to the next pair, or the end of what the pair stands in. */
const PHRASE = /.*?(?=[,;]? [\w.-]{1,64}(?:=|: )|, ?["']|\\?["'][,)\]}]| ?\}|\\?"$|$)/sy;
/** Before the key of a header or of YAML, whose value is the rest of the line. */
const LINE_OPENING = /^[\s<>-]*$/;
const BLOCK = /^[|>][+-]?\d?\s*$/;
const LONGEST_OPENING = 128;

function lengthOf(pattern: RegExp, text: string, start: number): number {
  pattern.lastIndex = start;
  return pattern.exec(text)?.[0].length ?? 0;
}

/** The end of the brackets that open at `start`, or of the text. */
function bracketsEnd(text: string, start: number): number {
  for (let at = start, depth = 0; at < text.length; at++) {
    at += lengthOf(QUOTED, text, at);
    if (text[at] === '[' || text[at] === '{') depth++;
    else if ((text[at] === ']' || text[at] === '}') && --depth === 0) return at + 1;
  }
  return text.length;
}

function valueAt(text: string, start: number, keyStart: number, sign: string): [start: number, end: number] {
  const quoted = lengthOf(QUOTED, text, start);
  if (quoted > 0) return [start + 1, start + quoted];
  if (text[start] === '[' || text[start] === '{') return [start, bracketsEnd(text, start)];
  const beginsLine = keyStart < LONGEST_OPENING && LINE_OPENING.test(text.slice(0, keyStart));
  // A lone setting, as in an INI file, may have spaces in its value.
  if (beginsLine && (sign.includes(':') || sign.includes(' '))) return [start, text.trimEnd().length];
  return [start, start + lengthOf(sign.includes(':') ? PHRASE : WORD, text, start)];
}

/** Takes the entry of each field. A key may end a dotted path or be a flag, but `db_password` is not `password`. */
export function fieldPairs(fields: ReadonlyMap<string, number>): Expression {
  const names = [...fields.keys()].map(literally).join('|');
  const keys = new RegExp(`(?<![\\p{L}\\p{N}_]-?)(${names})(?:["']\\]?|\\])?( *=> *| += +|==?|: *(?!:|//))`, 'giu');
  const find = (text: string, from: number, warn: WarnAt): LineMatch[] => {
    const matches: LineMatch[] = [];
    keys.lastIndex = from;
    for (let key = keys.exec(text); key !== null; key = keys.exec(text)) {
      const [start, end] = valueAt(text, keys.lastIndex, key.index, key[2]);
      const entry = fields.get(headerName(key[1])) ?? (fields.values().next().value as number);
      if (end - start < 4 && BLOCK.test(text.slice(start, end)))
        warn(
          `the value of "${headerName(key[1])}" is a block of YAML, which is not masked; convert the file to JSON`,
          key.index,
        );
      else matches.push({ start: key.index, end, maskStart: start, maskEnd: end, entry });
      keys.lastIndex = Math.max(keys.lastIndex, end);
    }
    return matches;
  };
  const shape = `(?:${[...fields.keys()].map(inAnyCase).join('|')})["']?\\]? *[=:]`;
  return { find, longest: Infinity, shape: writtenShape(shape, true) };
}
