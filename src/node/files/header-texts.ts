// Masks the names, owners and comments in headers. They are bytes, in an encoding that the header seldom names.

import { isAscii, isUtf8 } from 'node:buffer';
import { snifferFor } from '../../core/encoding/by-name.js';
import type { Codec } from '../../core/encoding/codec.js';
import { isRareControl, type Sniffer, UTF16_ORDERS } from '../../core/encoding/sniff.js';
import { option } from '../../core/errors.js';
import { once } from '../../core/once.js';
import { characterLength, decodeLeniently } from '../../core/text/utf8.js';
import type { Label } from '../compression/label.js';
import { isZeros } from './byte-reader.js';
import { MaskedNames, type ShortTexts } from './masked-names.js';

/** What a format says of a text: that it is UTF-8, that it is in the code page of DOS, or nothing. */
export type Charset = 'utf8' | 'dos' | 'unknown';

/** One way to read some bytes. Without a codec it is UTF-8, and each stray byte is Windows-1252. */
interface Reading {
  readonly text: string;
  readonly codec: Codec | undefined;
  /** The offset of each index in the text, and of its end. */
  readonly offsets: readonly number[];
}

/** A byte that its code page lacks is read as a lone surrogate of its own, so that names stay apart. */
const STRAY_BYTES = 0xdc00;
/** Western names seldom have three such bytes in a row, and those in other scripts nearly always do. */
export const OTHER_SCRIPT: RegExp = /[\x80-\xff]{3}/;
const UNKNOWN_ENCODING = `a name or comment is not UTF-8, so terms in it may be missed; name its encoding with ${option('encoding')}`;

const codecOf = (sniff: Sniffer): Codec | undefined => sniff(Buffer.from('plain text\n'), true)?.codec;
const dosCodec = once(() => codecOf(snifferFor('cp437', false)));

export function read(bytes: Buffer, codec: Codec | undefined, start = 0): Reading {
  const offsets: number[] = [];
  let text = '';
  for (let at = start, width = 0; at < bytes.length; at += width) {
    const code = codec?.read(bytes, at);
    if (code === undefined) {
      width = characterLength(bytes, at, bytes.length);
      text += decodeLeniently(bytes, at, at + width);
    } else {
      width = code < 0 ? (codec?.asciiWidth ?? 1) : (codec as Codec).width;
      text += String.fromCodePoint(code < 0 ? STRAY_BYTES + bytes[at] : code);
    }
    while (offsets.length < text.length) offsets.push(at);
  }
  offsets.push(bytes.length);
  return { text, codec, offsets };
}

const encoded = (text: string, codec: Codec | undefined): Uint8Array => codec?.encode(text) ?? Buffer.from(text);

/** The masked text as bytes, with each character that was there before spelled as it was. */
function respelled(masked: string, bytes: Buffer, { text, codec, offsets }: Reading): Buffer {
  const spellings = new Map<string, Uint8Array>();
  let index = 0;
  for (const character of text) {
    spellings.set(character, bytes.subarray(offsets[index], offsets[index + character.length]));
    index += character.length;
  }
  return Buffer.concat(Array.from(masked, (character) => spellings.get(character) ?? encoded(character, codec)));
}

/** For the header of one file. Each method returns the very bytes that it was given if they hold no match. */
export class HeaderTexts {
  private readonly texts: ShortTexts;
  private readonly names: Pick<MaskedNames, 'targetOf'>;
  /** The one that `--encoding` names, unless no name could be in it. */
  private readonly codec: Codec | undefined;
  /** Formats repeat a text, and it must count once. */
  private readonly masked: Map<string, string> = new Map();

  constructor(texts: ShortTexts, sniff: Sniffer, names: Pick<MaskedNames, 'targetOf'> = new MaskedNames()) {
    const codec = codecOf(sniff);
    this.texts = texts;
    this.names = names;
    this.codec = codec?.asciiWidth === 1 ? codec : undefined;
  }

  /** As messages show it. */
  shown(bytes: Buffer, charset: Charset = 'unknown'): string {
    return isAscii(bytes) ? bytes.toString() : this.bestReading(bytes, charset).text.toWellFormed();
  }

  /** The path of a member, or the target of the symbolic link at `from`. */
  path(bytes: Buffer, charset: Charset = 'unknown', from = ''): Buffer {
    return this.replace(bytes, charset, (text) => this.names.targetOf(text, from, this.texts));
  }

  text(bytes: Buffer, charset: Charset = 'unknown'): Buffer {
    if (bytes.some(isRareControl)) return this.fill(bytes);
    return this.replace(bytes, charset, (text) => {
      const masked = this.masked.get(text) ?? this.texts.mask(text);
      this.masked.set(text, masked);
      return masked;
    });
  }

  /** For bytes of unknown structure, which must keep their length. */
  fill(bytes: Buffer): Buffer {
    if (isZeros(bytes)) return bytes;
    const ways: [Codec | undefined, number][] = [[undefined, 0]];
    if (this.codec !== undefined) ways.push([this.codec, 0]);
    if (bytes.includes(0)) for (const codec of UTF16_ORDERS) ways.push([codec, 0], [codec, 1]);
    let filled = bytes;
    for (const [codec, first] of ways) {
      const { text, offsets } = read(filled, codec, first);
      for (const { start, end } of this.texts.edits(text)) {
        if (filled === bytes) filled = Buffer.from(bytes);
        filled.fill(encoded('-', codec), offsets[start], offsets[end]);
      }
    }
    return filled;
  }

  private replace(bytes: Buffer, charset: Charset, mask: (text: string) => string): Buffer {
    const reading = isAscii(bytes) ? undefined : this.bestReading(bytes, charset);
    if (reading && this.codec === undefined && !isUtf8(bytes) && OTHER_SCRIPT.test(bytes.toString('latin1')))
      this.texts.warn(UNKNOWN_ENCODING);
    const text = reading?.text ?? bytes.toString();
    const masked = mask(text);
    if (masked === text) return bytes;
    return reading === undefined ? Buffer.from(masked) : respelled(masked, bytes, reading);
  }

  /** The one with the most matches, or else the likeliest. A file in a code page may well have a name in UTF-8. */
  private bestReading(bytes: Buffer, charset: Charset): Reading {
    const named = this.codec === undefined ? [] : [this.codec];
    const codecs = isUtf8(bytes)
      ? [undefined, ...(charset === 'utf8' ? [] : named)]
      : [...named, ...(charset === 'dos' ? [dosCodec()] : []), undefined];
    const readings = codecs.map((codec) => read(bytes, codec));
    if (readings.length === 1) return readings[0];
    const counts = readings.map(({ text }) => this.texts.countIn(text));
    return readings[counts.indexOf(Math.max(...counts))];
  }
}

/** A file may have any number of labels, so each has texts of its own. */
export const labelMasker =
  (texts: ShortTexts, sniff: Sniffer): ((label: Label) => Label) =>
  ({ name, comment, extra, time }) => {
    const header = new HeaderTexts(texts, sniff);
    return {
      name: name && header.text(name),
      comment: comment && header.text(comment),
      extra: extra && header.fill(extra),
      time,
    };
  };
