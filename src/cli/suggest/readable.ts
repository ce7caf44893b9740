// Makes raw text readable as words, and keeps each line on its number.
import { unescapeTerm } from '../../core/compile/unescape.js';
import { withoutCsi } from '../../core/text/folder.js';

const JSON_ESCAPE = /\\(?:u([\da-fA-F]{4})|(.))/g;
/** Each with the sign that it begins with, which is quicker to look for. */
const ESCAPES: readonly (readonly [string, RegExp])[] = [
  // Outside JSON, `\n` before a small letter is more often a path, as in `CORP\nancy`.
  ['\\', /\\(?:u[\da-fA-F]{4}(?:\\u[\da-fA-F]{4})*|[nrt](?![a-z]))/g],
  ['%', /%[\da-fA-F]{2}(?:%[\da-fA-F]{2})*/g],
  ['&', /&#?\w{2,8};/g],
  ['=', /=[C-F][\dA-F](?:=[89A-F][\dA-F])+/g],
];
/** A word or a name that quoted-printable has broken. */
const SOFT_BREAK = /=\n(?<=[^\n]{72}=\n)(\S*(?: [A-Z]\S*)*)/g;
const PERCENT_ASCII = /^(?:%[0-7].)+$/;
const MOST_REMEMBERED = 4096;

const onOneLine = (text: string): string => text.replace(/[\r\n]/g, '\t');

export const withoutJsonEscapes = (text: string): string =>
  text.replace(JSON_ESCAPE, (_, code: string | undefined, char: string): string =>
    code === undefined
      ? /[bfnrt]/.test(char)
        ? '\t'
        : char
      : onOneLine(String.fromCharCode(Number.parseInt(code, 16))),
  );

const remembered: Map<string, string> = new Map();

function unescaped(written: string): string {
  // The kernel is called only for what is beyond ASCII.
  if (PERCENT_ASCII.test(written)) return onOneLine(decodeURIComponent(written));
  let text = remembered.get(written);
  if (text === undefined) {
    text = onOneLine(unescapeTerm(written).at(-1) ?? written);
    if (remembered.size === MOST_REMEMBERED) remembered.clear();
    // A longer key would be a slice, and keep its passage in memory.
    if (written.length <= 12) remembered.set(written, text);
  }
  return text;
}

export const withoutEscapes = (text: string): string =>
  ESCAPES.reduce(
    (read, [mark, form]) => (read.includes(mark) ? read.replace(form, unescaped) : read),
    withoutCsi(text.includes('=\n') ? text.replace(SOFT_BREAK, '$1\n') : text),
  );

/** Without the lines that may be rows of `INSERT` or `COPY`. */
export const withoutRows = (text: string): string => text.replace(/^(?=.*(?:\t|[(,] ?N?['"])).*/gm, '');

/** The strings of a binary file, in ASCII or UTF-16. Shorter ones come about by chance. */
export function stringsIn(text: string): string {
  const narrow = text.replace(/(?:[ -~]\0){4,}/g, (wide) => `\n${wide.replaceAll('\0', '')}\n`);
  return (narrow.match(/[ -~]{10,}/g) ?? []).join('\n');
}
