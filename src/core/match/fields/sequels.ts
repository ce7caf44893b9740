// Values that begin or go on in the lines after their key.
import type { Sequel } from '../expression.js';
import { VALUE_KEY } from './siblings.js';
import { wordAt } from './text-values.js';

/** A sequel that is the group of `whole`. While all the text so far fits `unfinished`, more of it must decide. */
const sequel =
  (whole: RegExp, unfinished: RegExp): Sequel =>
  (rest, isComplete) => {
    const found = whole.exec(rest);
    const isDecided = isComplete || (found === null ? !unfinished.test(rest) : found[0].length < rest.length);
    return isDecided ? (found?.indices?.[1] as [number, number] | undefined) : 'unfinished';
  };

/** The rest of a string that its line does not close. One that closes in the middle of a later line is another string. */
export const restOfString = (quote: string): Sequel =>
  sequel(
    new RegExp(
      `^((?:[^${quote[0]}\\\\]|\\\\.${quote.length > 1 ? `|${quote[0]}(?!${quote.slice(1)})` : ''})*)${quote}[,;)]?[ \\t]*(?:[\\r\\n#]|$)`,
      'ds',
    ),
    new RegExp(quote.length > 1 ? `^(?!.*${quote}.)` : `^(?:[^${quote}\\\\]|\\\\.?)*(?:${quote}[,;)]?[ \\t]*)?$`, 's'),
  );

/** The lines of a block of YAML, which are indented further than its key. */
export function blockUnder(indent: number): Sequel {
  const line = `(?:\\r?\\n[ ]*)*?\\r?\\n {${indent + 1}}[^\\r\\n]*`;
  const lines = new RegExp(`^(?:\\s*\\n)?( {${indent + 1}}[^\\r\\n]*(?:${line})*)`, 'd');
  return (rest, isComplete) => {
    const found = lines.exec(rest)?.indices?.[1];
    if (!isComplete && !/\S/.test(rest.slice(found?.[1] ?? 0))) return 'unfinished';
    const first = found && found[0] + rest.slice(found[0]).search(/\S|$/);
    return found && [first as number, found[1]];
  };
}

/** The lines that a backslash at the end of each joins to a property of Java. */
export const restOfProperty: Sequel = sequel(/^\r?\n[ \t]*((?:[^\\\r\n]|\\\r\n|\\.|\\$)*)/ds, /^\r?$/);

/** The next item of a list of YAML, unless it is a flag. */
export const itemBelow: Sequel = sequel(
  /^\s*- +["']?(?!--?[A-Za-z])([^\s"'](?:[^\r\n]*[^\s"'])?)["' \t]*(?:[\r\n]|$)/d,
  /^\s*(?:-[^\r\n]*)?$/,
);

/** The next item of a list that is printed an item to a line, unless it could be the name of another header. */
export const headerBelow: Sequel = sequel(
  /^\s*["'](?![A-Za-z-]*["'])([^\r\n]*)["'],?[ \t]*(?:[\r\n]|$)/d,
  /^\s*(?:["'][^\r\n]*)?$/,
);

/** The last argument of a directive of nginx, with its quotes left out. */
export const argumentBelow: Sequel = sequel(
  /^\s*["']?((?<=")[^"\r\n]*(?=")|(?<=')[^'\r\n]*(?=')|[^\s;"']+)["']?(?: always)?;/d,
  /^\s*[^\r\n]*$/,
);

/** The text of an element, up to its closing tag. */
export const restOfElement: Sequel = sequel(/^(\s*[^<\s](?:[^<]*[^<\s])?)\s*<\//d, /^[^<]*<?$/);

/** Up to the end of a heredoc of a shell or of Terraform. */
export const heredocUntil = (word: string): Sequel =>
  sequel(new RegExp(`^\\s*(.*?)\\r?\\n[ \\t]*${word}\\b`, 'ds'), /^/);

/** The body of a part of a multipart form. */
export const formPart: Sequel = sequel(
  /^(?:\r?\n[\w-]+:[^\r\n]*)*\r?\n\r?\n(.*?)\r?\n--/ds,
  /^(?:\r?\n[\w-]+:[^\r\n]*)*(?:\r?\n[\w-]*\r?|\r|\r?\n\r?\n.*)?$/s,
);

/** The default in the block of a variable of Terraform. */
export const defaultBelow: Sequel = sequel(
  /^(?:\r?\n[ \t][^\r\n]*|\r?\n)*?\r?\n[ \t]+default *= *"((?:[^"\\\n]|\\.)*)"/d,
  /^(?:\r?\n[ \t][^\r\n]*|\r?\n)*\r?$/,
);

const VALUE_OPENING = new RegExp(String.raw`^\s*(?:["']?${VALUE_KEY}["']?\s*[:=]\s*|(<${VALUE_KEY}>))`, 'i');

/** The `value` in the line after a `name`. */
export const valueBelow: Sequel = (rest, isComplete) => {
  const first = rest.search(/\S/);
  const length = first < 0 ? -1 : rest.slice(first).search(/[\r\n]/);
  if (length < 0 && !isComplete) return 'unfinished';
  const line = length < 0 ? rest : rest.slice(0, first + length);
  const key = VALUE_OPENING.exec(line);
  if (key === null) return undefined;
  const start = key[0].length;
  if (key[1] !== undefined) return [start, Math.max(start, line.lastIndexOf('</'))];
  const [from, to, isQuoted] = wordAt(line, start);
  return isQuoted ? [from, to] : [start, line.trimEnd().length];
};
