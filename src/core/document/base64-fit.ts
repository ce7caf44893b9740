// Keeps a value base64 where its reader insists on that. The mask goes into the bytes, which are then encoded again.
import { fillByteOf } from '../decode/base64-masks.js';
import type { Engine } from '../engine/engine.js';
import type { Edit } from '../engine/finder.js';
import { option, type WarnAt } from '../errors.js';
import { latin1Of } from '../text/latin1.js';
import { encoder } from '../text/utf8.js';
import { bytesIn, decoded, type Source } from './piece.js';

/** What may stand between digits, as YAML, JSON and XML write it. */
const GAP = /[ \t\r\n]|\\[nr]|\\(?=[\r\n])|&#(?:1[03]|x0*[ad]);/gi;
/** The escapes that writers of JSON use for digits. */
const ESCAPED_DIGIT = /\\\/|\\u00(?:3d|2[bf])/gi;
const GAP_OR_DIGIT = new RegExp(`(${GAP.source})|${ESCAPED_DIGIT.source}|[^]`, 'gi');
const STAYS_PSEUDONYM = `a pseudonym stands where base64 must, so the file may not load until it is restored; mask it without ${option('vault')}`;

/** Kubernetes decodes the values of these keys, those under `binaryData`, and those under a Secret's `data`. */
export const BASE64_KEYS: readonly string[] = [
  'client-key-data',
  'client-certificate-data',
  'certificate-authority-data',
  'caBundle',
];

const digitsOf = (written: string): string =>
  written.replace(GAP, '').replace(ESCAPED_DIGIT, (found) => JSON.parse(`"${found}"`));

const isBase64 = (digits: string): boolean => digits.length % 4 === 0 && /^[A-Za-z\d+/]*={0,2}$/.test(digits);

/** An edit, with the digits that it covers. */
interface Change {
  readonly edit: Edit;
  readonly from: number;
  readonly to: number;
}

function changesOf(value: Source, edits: readonly Edit[]): Change[] {
  let [at, to] = [value.start, 0];
  return edits.map((edit) => {
    const from = to + digitsOf(bytesIn(value, at, edit.start)).length;
    to = from + digitsOf(bytesIn(value, edit.start, edit.end)).length;
    at = edit.end;
    return { edit, from, to };
  });
}

/** In text, or in place of all, a mask may have any length. In binary data it is a fill, so that the rest stays in step. */
function maskedBytes(bytes: string, changes: readonly Change[], unescaped: (mask: string) => string): string {
  const firstOf = ({ from }: Change): number => Math.floor((from * 3) / 4);
  // A secret's match takes its last digit even if the next byte shares that, provided that byte's part of it is zero.
  const endOf = ({ to }: Change): number => {
    const end = Math.min(bytes.length, Math.ceil((to * 3) / 4));
    const takesNext = end * 4 > to * 3 && (to % 4 === 3 || (to % 4 === 2 && bytes.charCodeAt(end - 1) < 0x10));
    return end - Number(takesNext);
  };
  const isWhole =
    changes.every((change, index) => firstOf(change) <= (index === 0 ? 0 : endOf(changes[index - 1]))) &&
    endOf(changes[changes.length - 1]) === bytes.length;
  const takesAnyLength = isWhole || !/[^\P{Cc}\s]|\ufffd/u.test(decoded(bytes));
  let [masked, at] = ['', 0];
  for (const change of changes) {
    const first = Math.min(bytes.length, Math.max(at, firstOf(change)));
    const end = Math.max(first, endOf(change));
    const mask = unescaped(change.edit.text).replace(/\s*[\r\n]\s*/g, '');
    const chars = [...mask.replace(/\s/g, '')];
    const isFill = chars.length >= change.to - change.from && chars.every((char) => char === chars[0]);
    const fill = String.fromCharCode(fillByteOf(isFill ? (chars[0] ?? '') : ''));
    masked += bytes.slice(at, first);
    masked += isFill || !takesAnyLength ? fill.repeat(end - first) : latin1Of(encoder.encode(mask));
    at = end;
  }
  return masked + bytes.slice(at);
}

/** Lays new digits over the old. The gaps stay, and so does the spelling of a digit that is the same. */
function laidOver(written: string, digits: string): string {
  let count = 0;
  const laid = written.replace(GAP_OR_DIGIT, (old, gap) => {
    if (gap !== undefined) return old;
    const digit = digits[count++] ?? '';
    return old.length > 1 && digitsOf(old) === digit ? old : digit;
  });
  return laid + digits.slice(count);
}

export class Base64Fitter {
  private readonly engine: Engine;
  private readonly warn: WarnAt;

  constructor(engine: Engine, warn: WarnAt) {
    this.engine = engine;
    this.warn = warn;
  }

  /** Rewrites the edits of a value, of which the first then spans it. Returns false if they are left as they are. */
  fit(value: Source, edits: Edit[], unescaped: (mask: string) => string = (mask) => mask): boolean {
    const { masks, restores } = this.engine;
    const digits = digitsOf(value.bytes);
    if (restores || !isBase64(digits) || /\S[ \t]+\S/.test(value.bytes)) return false;
    const misfits: Change[] = [];
    let [patched, at] = ['', 0];
    for (const change of changesOf(value, edits)) {
      const { edit, from, to } = change;
      const text = digitsOf(edit.text);
      // A term is filled in place, and a fill with a letter is base64 as it is.
      if (text.length === to - from && /^[A-Za-z\d+/]*$/.test(text)) {
        patched += digits.slice(at, from) + text;
        at = to;
      } else misfits.push(change);
    }
    patched += digits.slice(at);
    if (misfits.length === 0 || !isBase64(patched)) return false;
    const isRestorable = ({ edit }: Change): boolean =>
      masks.isRestorable(edit.entry, bytesIn(value, edit.matchStart, edit.matchEnd));
    if (misfits.some(isRestorable)) {
      this.warn(STAYS_PSEUDONYM, value.start);
      return false;
    }
    const end = value.start + value.bytes.length;
    const text = laidOver(value.bytes, btoa(maskedBytes(atob(patched), misfits, unescaped)));
    for (const edit of edits) Object.assign(edit, { start: end, end, text: '' });
    Object.assign(edits[0], { start: value.start, text });
    return true;
  }
}
