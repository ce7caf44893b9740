import { characterLength } from '../text/utf8.js';
import type { Codec } from './codec.js';
import { Utf16, Utf32 } from './unicode-codecs.js';

/** No codec means UTF-8. */
export interface Sniffed {
  readonly codec?: Codec;
}

/** Tells the encoding from a stream's first bytes; undefined if it needs more of them. */
export type Sniffer = (opening: Uint8Array, isLast: boolean) => Sniffed | undefined;

export const UTF8: Sniffed = {};
export const ALWAYS_UTF8: Sniffer = (): Sniffed => UTF8;
export const UTF16_ORDERS: readonly Utf16[] = [new Utf16('le'), new Utf16('be')];
const SAMPLE_BYTES = 4096;

const BOMS: readonly [readonly number[], Sniffed][] = [
  [[0xff, 0xfe, 0, 0], { codec: new Utf32('le') }],
  [[0, 0, 0xfe, 0xff], { codec: new Utf32('be') }],
  [[0xff, 0xfe], { codec: UTF16_ORDERS[0] }],
  [[0xfe, 0xff], { codec: UTF16_ORDERS[1] }],
  [[0xef, 0xbb, 0xbf], UTF8],
];

/** Whether the bytes begin with `magic`; undefined if they are too few to say. */
export function beginsWith(opening: Uint8Array, magic: ArrayLike<number>, isLast: boolean): boolean | undefined {
  for (let index = 0; index < magic.length; index++) {
    if (index === opening.length) return isLast ? false : undefined;
    if (opening[index] !== magic[index]) return false;
  }
  return true;
}

/** A byte order mark decides; without one, `otherwise` does. */
export function byBom(otherwise: Sniffer): Sniffer {
  return (opening: Uint8Array, isLast: boolean): Sniffed | undefined => {
    for (const [bom, sniffed] of BOMS) {
      const found = beginsWith(opening, bom, isLast);
      if (found !== false) return found && sniffed;
    }
    return otherwise(opening, isLast);
  };
}

const isPrintable = (code: number): boolean =>
  (code >= 0x20 && code < 0x7f) || (code >= 0x07 && code <= 0x0d) || code === 0x1b;
export const isRareControl = (byte: number): boolean => byte < 0x20 && !isPrintable(byte);

/** Of the characters that begin before `end`. */
export function isUtf8Text(bytes: Uint8Array, end: number): boolean {
  for (let at = 0, length = 0; at < end; at += length) {
    length = characterLength(bytes, at, bytes.length);
    if (length === 1 && (bytes[at] >= 0x80 || isRareControl(bytes[at]))) return false;
  }
  return true;
}

// Alphabets; common punctuation; symbols; kana; common Han; Hangul and surrogates; full-width forms.
const COMMON_UNITS: readonly [number, number][] = [
  [0xa0, 0x1fff],
  [0x2010, 0x203b],
  [0x20ac, 0x27bf],
  [0x3000, 0x30ff],
  [0x4e00, 0x9fff],
  [0xac00, 0xdfff],
  [0xfe00, 0xffef],
];
const isCommon = (unit: number): boolean =>
  isPrintable(unit) || COMMON_UNITS.some(([first, last]) => unit >= first && unit <= last);

/** How strongly a sample reads as UTF-16 in one byte order; 0 if it does not. */
function utf16Score(sample: Uint8Array, codec: Utf16): number {
  const units = sample.length >> 1;
  let [plausible, telling, ascii, asciiPairs] = [0, 0, 0, 0];
  for (let at = 0; at < units * 2; at += 2) {
    const unit = codec.unitAt(sample, at);
    if (!isCommon(unit)) continue;
    plausible++;
    if (unit < 0x80) ascii++;
    // Text in a byte encoding has none of these: a control as the high byte, or the ideographic comma and full stop.
    if (isRareControl(unit >> 8) || unit === 0x3001 || unit === 0x3002 || unit === 0xff0c) telling++;
    else if (unit >> 8 !== 0x30 && isPrintable(unit >> 8) && isPrintable(unit & 0xff) && unit >= 0x2000) asciiPairs++;
  }
  if (telling === 0 || plausible < units * 0.9) return 0;
  // ASCII with a few NULs in it reads as Chinese, but Chinese is not made of ASCII pairs alone.
  const isLikely = telling >= units * 0.7 || (plausible >= units * 0.97 && asciiPairs <= (units - telling) * 0.6);
  return isLikely ? plausible + telling + ascii : 0;
}

function isUtf8BeyondAscii(sample: Uint8Array): boolean {
  let sequences = 0;
  for (let at = 0; at < sample.length - 3; ) {
    const length = characterLength(sample, at, sample.length);
    if (length > 1) sequences++;
    else if (sample[at] >= 0x80) return false;
    at += length;
  }
  return sequences > 1;
}

/** The UTF-16 byte order that the opening bytes read best in, if any. */
export function likelyUtf16(opening: Uint8Array): Codec | undefined {
  const sample = opening.subarray(0, SAMPLE_BYTES);
  // Most input is settled here, at once.
  if (!sample.some(isRareControl) && !sample.includes(0xff)) return undefined;
  const [little, big] = UTF16_ORDERS.map((codec) => utf16Score(sample, codec));
  if (little + big === 0 || isUtf8BeyondAscii(sample)) return undefined;
  return UTF16_ORDERS[little >= big ? 0 : 1];
}

const XML_DECLARATION = /^<\?xml\s[^>]*?\bencoding\s*=\s*["']([\w.:-]+)["']/;
const XML_OPENING = [...'<?xml'].map((character) => character.charCodeAt(0));

function isUtf8(sample: Uint8Array, end: number): boolean {
  for (let at = 0, length = 0; at < end; at += length) {
    length = characterLength(sample, at, sample.length);
    if (length === 1 && sample[at] >= 0x80) return false;
  }
  return true;
}

/** XML names its encoding. Editors save UTF-8 under any name, so it is believed only of bytes that are not UTF-8. */
export function byDeclaration(named: (name: string) => Sniffed | undefined, otherwise: Sniffer): Sniffer {
  return (opening: Uint8Array, isLast: boolean): Sniffed | undefined => {
    const isXml = beginsWith(opening, XML_OPENING, isLast);
    if (!isXml) return isXml === undefined ? undefined : otherwise(opening, isLast);
    const sample = opening.subarray(0, SAMPLE_BYTES);
    const isCut = sample.length === SAMPLE_BYTES;
    const text = String.fromCharCode(...sample);
    const name = XML_DECLARATION.exec(text)?.[1];
    const isPlain = name === undefined ? /[>\n]/.test(text) : /^utf/i.test(name);
    if (!isPlain && !isCut && !isLast) return undefined;
    if (isPlain || name === undefined || isUtf8(sample, sample.length - (isCut ? 3 : 0))) return UTF8;
    return named(name) ?? UTF8;
  };
}

/** Recognises UTF-16 that has no BOM. It waits for more only if the few bytes so far look like no plain text. */
export const byContent: Sniffer = (opening: Uint8Array, isLast: boolean): Sniffed | undefined => {
  const endsLine = opening.at(-1) === 0x0a || opening.at(-2) === 0x0a;
  const isDoubtful =
    opening.length < 2 ||
    (opening.length < 16 && opening.some(isRareControl) && !(endsLine && opening.length % 2 === 0));
  if (isDoubtful && !isLast && !(opening.length === 1 && endsLine)) return undefined;
  return { codec: likelyUtf16(opening) };
};
