// The text of a header: folded, in encoded words (RFC 2047), or in raw bytes of some charset.
import { bytesOf, type Charsets, isPlain, isUtf8Label, type Reading, rawOf } from './charsets.js';
import { type Splice, spliced, unfolded } from './splice.js';
import { fromBase64, readQuotedPrintable } from './transfer-encodings.js';

export const ENCODED_WORD: RegExp = /=\?([^?\s]+)\?([BbQq])\?([^?]*)\?=/g;
/** As base64, with the name of a charset around it, this fits a line. */
const WORD_BYTES = 36;
// biome-ignore lint/suspicious/noControlCharactersInRegex: ISO-2022 shifts with ESC
const NEEDS_CHARSET = /[\x1b\x80-\xff]/;

/** What the text of one header is read and written with. */
export interface Script {
  readonly charsets: Charsets;
  /** That of the body, which raw bytes in the header are likely to share. */
  readonly label: string;
  readonly eol: string;
}

interface HeaderText {
  readonly text: string;
  /** Of its first encoded word. */
  readonly label: string | undefined;
  /** The raw text with these changes and its folds; undefined if it needs encoded words. */
  inPlace(splices: readonly Splice[]): string | undefined;
}

function readRaw(raw: string, { charsets, label }: Script): HeaderText {
  const reading: Reading | undefined = NEEDS_CHARSET.test(raw)
    ? charsets.read(bytesOf(raw), /^utf-?(?:7|16|32)/i.test(label) ? '' : label)
    : undefined;
  const { text, toWrapped } = unfolded(reading?.text ?? raw);
  return {
    text,
    label: undefined,
    inPlace(splices: readonly Splice[]): string | undefined {
      if (splices.some((splice) => splice.text.includes('=?') || !(reading || isPlain(splice.text)))) return undefined;
      return reading ? reading.write(toWrapped(splices))?.toString('latin1') : spliced(raw, toWrapped(splices));
    },
  };
}

/** Words that follow each other are joined as bytes, since mailers cut them inside a character, or inside base64. */
export function readText(raw: string, script: Script): HeaderText {
  if (!raw.includes('=?')) return readRaw(raw, script);
  let [text, copied, label, base64] = ['', 0, '', ''];
  let first: string | undefined;
  const run: Buffer[] = [];
  const endBase64 = (): void => {
    if (base64 !== '') run.push(fromBase64(base64));
    base64 = '';
  };
  const endRun = (): void => {
    endBase64();
    // Each word of UTF-16 may have a byte order mark.
    if (run.length > 0) text += script.charsets.read(Buffer.concat(run.splice(0)), label).text.replaceAll('\ufeff', '');
  };
  for (const { 0: word, 1: tagged, 2: kind, 3: data, index } of raw.matchAll(ENCODED_WORD)) {
    const between = raw.slice(copied, index);
    const charset = tagged.replace(/\*.*/, '').toLowerCase();
    const follows = first !== undefined && /^[ \t\r\n]*$/.test(between);
    if (!follows || charset !== label || charset === 'utf-7') endRun();
    if (!follows) text += readRaw(between, script).text;
    [label, copied] = [charset, index + word.length];
    first ??= charset;
    if (kind.toUpperCase() === 'B') base64 += data;
    else {
      endBase64();
      run.push(readQuotedPrintable(data.replace(/\r?\n/g, '').replaceAll('_', '=20')).bytes);
    }
  }
  if (first === undefined) return readRaw(raw, script);
  endRun();
  return { text: text + readRaw(raw.slice(copied), script).text, label: first, inPlace: () => undefined };
}

/** In the charset if that holds the text, and else in UTF-8. */
export function toWords(text: string, label: string | undefined, { charsets, eol }: Script): string {
  const keepsLabel = label !== undefined && !isUtf8Label(label) && charsets.encode(text, label) !== undefined;
  const encode = (piece: string): Buffer =>
    keepsLabel ? (charsets.encode(piece, label) as Buffer) : Buffer.from(piece);
  const pieces = [''];
  let length = 0;
  for (const character of text) {
    const width = character < '\x80' ? 1 : character.length + 2;
    if (length + width > WORD_BYTES) [length, pieces[pieces.length]] = [0, ''];
    pieces[pieces.length - 1] += character;
    length += width;
  }
  const words = pieces.map((piece) => `=?${keepsLabel ? label : 'utf-8'}?b?${encode(piece).toString('base64')}?=`);
  return words.join(`${eol} `);
}

export const asUtf8 = (text: string): string => rawOf(Buffer.from(text));
