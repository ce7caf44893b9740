// The contract's reading of text, written for plainness and sharing no code with the product.
import { isUtf8 } from 'node:buffer';

const CSI = new RegExp(`^${String.fromCharCode(0x1b)}\\[[0-?]*[ -/]*[@-~]`);
export const MARK = /[\p{M}]|\u0640|[\u1161-\u11ff\uff9e\uff9f]/u;
export const UNSPACED =
  /[\p{scx=Han}\p{scx=Hira}\p{scx=Kana}\p{scx=Hang}\p{scx=Thai}\p{scx=Lao}\p{scx=Khmr}\p{scx=Mymr}]/u;
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/** The same few texts are folded over and over, which would take most of a test's time. */
function remembered(compute) {
  const known = Array.from({ length: 8 }, () => new Map());
  return (text, options = {}) => {
    const results =
      known[(options.caseSensitive ? 1 : 0) | (options.ignoreAccents ? 2 : 0) | (options.isStrict ? 4 : 0)];
    if (!results.has(text)) results.set(text, compute(text, options));
    return results.get(text);
  };
}

function codePoints(bytes) {
  const points = [];
  for (let at = 0; at < bytes.length; ) {
    const length =
      bytes[at] < 0x80 ? 1 : [2, 3, 4].find((n) => at + n <= bytes.length && isUtf8(bytes.subarray(at, at + n)));
    const text = length
      ? bytes.toString('utf8', at, at + length)
      : (WINDOWS_1252[bytes[at] - 0x80] ?? String.fromCharCode(bytes[at]));
    points.push({ text, start: at, end: at + (length ?? 1), isStray: !length });
    at += length ?? 1;
  }
  return points;
}

/** The spellings of Greek, Russian, Hebrew and Arabic that are the same text. The others are in the table of cases. */
const respelt = (text) =>
  text
    .replace(/[α-ωΑ-Ω]\p{M}+/gu, (cluster) => cluster.replace(/\u0301|\u0308/g, ''))
    .replace(/[еЕ]\p{M}+/gu, (cluster) => cluster.replaceAll('\u0308', ''))
    .replace(/[\u0591-\u05bd]|[\u064b-\u0652]|\u0670|\u0640/g, '')
    .replace(/[یىکة]/g, (letter) => 'ييكه'['یىکة'.indexOf(letter)])
    .replace(/[اه]\p{M}+/gu, (cluster) => cluster.replace(/[\u0653-\u0655]/g, ''));

const fold = remembered((text, { caseSensitive, ignoreAccents, isStrict }) => {
  let folded = [...text]
    .map((char) => (/[\p{L}\p{Nd}]/u.test(char) ? char.normalize('NFKD') : char))
    .join('')
    .normalize('NFD');
  folded = folded.replace(/[’‘ʼ]/g, "'").replace(/[‐‑–]/g, '-');
  if (ignoreAccents)
    folded = folded.replace(/[\u0300-\u036f]/g, '').replace(/[øłđØŁĐ]/g, (char) => 'oldOLD'['øłđØŁĐ'.indexOf(char)]);
  if (!isStrict) folded = respelt(folded);
  if (caseSensitive) return folded;
  folded = [...folded].map((char) => char.toLowerCase().toUpperCase().toLowerCase()).join('');
  return folded.replace(/i\p{M}+/gu, (cluster) => cluster.replaceAll('\u0307', ''));
});

const roleOf = remembered((text) => {
  if (/\p{Default_Ignorable_Code_Point}/u.test(text)) return 'skipped';
  if (/\p{White_Space}/u.test(text)) return 'space';
  return MARK.test(text) ? 'mark' : 'base';
});

const kindOf = remembered((char) => {
  if (/\p{Nd}/u.test(char)) return 'digit';
  return /\p{L}/u.test(char) && !UNSPACED.test(char) && char !== 'ʼ' ? 'letter' : undefined;
});

/** Splits bytes into characters (a base with its marks), white space, and skipped things. */
export function characters(bytes) {
  const found = [];
  for (const point of codePoints(bytes)) {
    const last = found.at(-1);
    if (last && point.start < last.end) continue;
    const csi = point.text === '\x1b' && CSI.exec(bytes.toString('latin1', point.start, point.start + 1024));
    const role = roleOf(point.text);
    if (csi) found.push({ role: 'csi', text: csi[0], start: point.start, end: point.start + csi[0].length });
    else if (role === 'mark' && (last?.role === 'base' || last?.role === 'mark'))
      Object.assign(last, { text: last.text + point.text, end: point.end });
    else found.push(Object.assign(point, { role, kind: role === 'base' ? kindOf(point.text) : undefined }));
  }
  return found;
}

export const countStrays = (bytes) => codePoints(bytes).filter((point) => point.isStray).length;

/** The folded text of some characters, with each run of white space as one space. */
export function spelling(chars, options) {
  const pieces = chars.map(({ role, text }) =>
    role === 'space' ? ' ' : role === 'csi' || role === 'skipped' ? '' : fold(text, options),
  );
  return pieces.join('').replace(/ +/g, ' ');
}

export const termSpelling = remembered((term, options) => {
  const chars = characters(Buffer.from(term));
  const first = chars.findIndex(({ role }) => role === 'base');
  return first < 0 ? '' : spelling(chars.slice(first), options).replace(/ $/, '');
});

export const isEdge = (chars, index) => !chars[index]?.kind || chars[index].kind !== chars[index - 1]?.kind;

const PREFIX = /^(و?[بلكک]?|ف[بلك]?|ו?[הבכלמש]?|ש[הבכלמ]|וש[הבלמ]|ו?מה|ו?כש|מש|שמה|כש[הבל]|לכש)$/;

/** Whether the word so far is one of the prefixes of Arabic or Hebrew. */
export function followsPrefix(chars, index) {
  let first = index;
  while (!isEdge(chars, first)) first--;
  const letters = chars.slice(first, index).map(({ text }) => text[0]);
  return PREFIX.test(letters.join(''));
}

export function isStartEdge(bytes, chars, index) {
  const { start } = chars[index];
  return (
    isEdge(chars, index) || /(\\[nrt]|%[0-9a-fA-F]{2})$/.test(bytes.toString('latin1', Math.max(0, start - 3), start))
  );
}
