// Reads bytes by the charset that a mail names, or by a better one if that is wrong, and writes them back.
import { isAscii, isUtf8 } from 'node:buffer';
import { entryAt } from '../../core/dictionary/entry.js';
import { snifferFor } from '../../core/encoding/by-name.js';
import type { Codec } from '../../core/encoding/codec.js';
import { byBom, likelyUtf16, UTF8 } from '../../core/encoding/sniff.js';
import type { Engine } from '../../core/engine/engine.js';
import { option } from '../../core/errors.js';
import { NO_BYTES } from '../../core/text/byte-queue.js';
import { asBuffer } from '../files/byte-reader.js';
import { OTHER_SCRIPT, read } from '../files/header-texts.js';
import { loadIconv } from '../libraries.js';
import { eucToJis, eucToKorean, jisToEuc, koreanToEuc, SHIFTS_TO_JAPANESE } from './iso-2022.js';
import { pooled } from './scratch.js';
import type { Search } from './search.js';
import { type Splice, spliced } from './splice.js';

/** Mail is held in strings with a character for each byte. */
export const bytesOf = (raw: string): Buffer => pooled(raw, 'latin1');
export const rawOf = (bytes: Buffer): string => bytes.toString('latin1');
export const isPlain = (text: string): boolean => !/[^\0-\x7f]/.test(text);

export interface Reading {
  readonly text: string;
  /** Every byte is a character of the charset. */
  readonly isValid: boolean;
  /** Undefined if the charset lacks a character of a mask. */
  write(splices: readonly Splice[]): Buffer | undefined;
}

const UNKNOWN = `some of the mail is not in a charset that it names and that is known, so terms may be missed; name it with ${option('encoding')}`;
/** Tried on text whose label is missing or wrong. */
const GUESSES =
  'windows1251 koi8r gb18030 shiftjis eucjp euckr big5 windows1250 iso88592 windows1253 windows1254 windows1255 windows1256 windows874'.split(
    ' ',
  );
/** Tried on all text that is not Unicode, if they can spell a term: most labels fit any bytes, and so may be wrong. */
const CODE_PAGES = [
  ...GUESSES,
  ...'windows1252 windows1257 iso88595 iso88597 iso885915 koi8u cp866 cp850 macintosh'.split(' '),
];
const MIXED =
  'a text of the mail has terms in two charsets, of which only one can be read, so terms are missed; check it, or save it as UTF-8';
const UNLABELLED = /^(?:|usascii|ascii|ansix341968|utf8|default|unknown|unknown8bit)$/;
const WESTERN = /^(?:iso88591|latin1|windows1252|cp1252)$/;
/** Labels that mailers use for a larger set, or that iconv-lite knows by another name. */
const ALIASES: readonly [RegExp, string][] = [
  [/^(?:gb2312|gbk|euccn)$/, 'gb18030'],
  [/^(iso8859[68])[ie]$/, '$1'],
  [/^(?:cs)?unicode11utf7$/, 'utf7'],
  [/^(?:csiso2022jp|iso2022jp.*|cp5022[01])$/, 'iso2022jp'],
];

function nameOf(label: string): string {
  if (label === '' || label === 'utf-8') return label && 'utf8';
  const plain = label.toLowerCase().replace(/^x-|[^a-z0-9]/g, '');
  return ALIASES.reduce((name, [alias, usual]) => name.replace(alias, usual), plain);
}

const isKnown = (name: string): boolean =>
  UNLABELLED.test(name) ||
  /^iso2022(?:jp|kr)$/.test(name) ||
  (!/^(?:base64|hex|cesu8|utf7imap|ucs4.*)$/.test(name) && loadIconv().encodingExists(name));

export const isCharset = (label: string): boolean => isKnown(nameOf(label));
export const isWide = (label: string): boolean => /^(?:utf-?(?:16|32)|ucs-?2)/i.test(label);
export const isUtf8Label = (label: string): boolean => /^utf-?8$/i.test(label);

/** Whether a file of these bytes is read rightly with no label. */
export const needsNoLabel = (bytes: Buffer, label: string): boolean =>
  UNLABELLED.test(nameOf(label)) && isUtf8(bytes) && !bytes.includes('\x1b$');

const codecs: Map<string, Codec> = new Map();
const markedCodec = byBom(() => UTF8);

function codecOf(name: string): Codec {
  if (!codecs.has(name)) {
    const label = WESTERN.test(name) ? 'windows-1252' : name;
    codecs.set(name, snifferFor(label, false)(NO_BYTES, true)?.codec as Codec);
  }
  return codecs.get(name) as Codec;
}

function encodeIn(name: string, text: string): Buffer | undefined {
  const bytes = asBuffer(loadIconv().encode(text, name));
  return loadIconv().decode(bytes, name) === text ? bytes : undefined;
}

/** Only the masks are encoded, so that all else keeps its bytes, valid or not. */
function readByCharacter(bytes: Buffer, codec: Codec | undefined, holds: (mask: string) => boolean): Reading {
  const { text, offsets } = read(bytes, codec);
  return {
    text,
    isValid: codec !== undefined && text.isWellFormed(),
    write(splices: readonly Splice[]): Buffer | undefined {
      if (!splices.every((splice) => holds(splice.text))) return undefined;
      const inBytes = splices.map(({ start, end, text: mask }) => ({
        start: offsets[start],
        end: offsets[end],
        text: rawOf(codec ? asBuffer(codec.encode(mask)) : Buffer.from(mask)),
      }));
      return bytesOf(spliced(rawOf(bytes), inBytes));
    },
  };
}

const readWhole = (text: string, encode: (masked: string) => Buffer | undefined): Reading => ({
  text,
  isValid: !text.includes('\ufffd'),
  write: (splices) => encode(spliced(text, splices)),
});

function readShifted(euc: string, name: string, shift: (euc: string) => string | undefined): Reading {
  const reading = readAs(bytesOf(euc), name);
  return {
    ...reading,
    write(splices: readonly Splice[]): Buffer | undefined {
      const bytes = reading.write(splices);
      const shifted = bytes && shift(rawOf(bytes));
      return shifted === undefined ? undefined : bytesOf(shifted);
    },
  };
}

function readAs(bytes: Buffer, name: string): Reading {
  if (UNLABELLED.test(name)) {
    if (!isUtf8(bytes)) return readByCharacter(bytes, undefined, isPlain);
    const takesAny = name === 'utf8' || !isAscii(bytes);
    const encode = (masked: string): Buffer | undefined =>
      takesAny || isPlain(masked) ? pooled(masked, 'utf8') : undefined;
    const text = isAscii(bytes) ? rawOf(bytes) : bytes.toString();
    return { text, isValid: true, write: (splices) => encode(spliced(text, splices)) };
  }
  if (name === 'iso2022kr') return readShifted(koreanToEuc(rawOf(bytes)), 'euckr', eucToKorean);
  if (name === 'iso2022jp') {
    const euc = isAscii(bytes) ? jisToEuc(rawOf(bytes)) : undefined;
    return euc === undefined ? { ...readAs(bytes, ''), isValid: false } : readShifted(euc, 'eucjp', eucToJis);
  }
  if (isWide(name)) {
    const ordered = /[lb]e$/.test(name) ? name : name === 'utf32' ? 'utf32be' : 'utf16be';
    const likely = name.startsWith('utf32') ? undefined : likelyUtf16(bytes);
    return readByCharacter(bytes, markedCodec(bytes, true)?.codec ?? likely ?? codecOf(ordered), () => true);
  }
  const superset = WESTERN.test(name) && bytes.some((byte) => byte >> 5 === 4) ? 'windows1252' : name;
  const text = loadIconv().decode(bytes, superset);
  const encode = (masked: string): Buffer | undefined => encodeIn(superset, masked);
  if (name === 'utf7') return readWhole(text, encode);
  const exact = (): Reading => readByCharacter(bytes, codecOf(superset), (mask) => encode(mask) !== undefined);
  if (text.includes('\ufffd')) return exact();
  // A few characters have two codes, of which the encoder knows one.
  const isReversible = (): boolean => bytes.equals(loadIconv().encode(text, superset));
  return {
    text,
    isValid: true,
    write: (splices) => (isReversible() ? encode(spliced(text, splices)) : exact().write(splices)),
  };
}

/** A longer list is taken to need every code page, as reading it through would take too long. */
const MOST_READ = 1_000_000;
const MOST_SPELT = 5000;
const codePages: WeakMap<Engine, string[]> = new WeakMap();

/** Those that can spell one of the terms that are beyond ASCII. */
function codePagesFor(engine: Engine): readonly string[] {
  const { entries } = engine;
  if (entries.length > MOST_READ) return CODE_PAGES;
  if (!codePages.has(engine)) {
    const terms: string[] = [];
    for (let index = 0; index < entries.length && terms.length < MOST_SPELT; index++) {
      const { term } = entryAt(entries, index);
      if (!isPlain(term)) terms.push(term.normalize());
    }
    const spells = (name: string): boolean => terms.some((term) => encodeIn(name, term) !== undefined);
    codePages.set(engine, terms.length === MOST_SPELT ? CODE_PAGES : CODE_PAGES.filter(spells));
  }
  return codePages.get(engine) as string[];
}

export class Charsets {
  /** The one that `--encoding` names. */
  private readonly given: string[];
  private readonly search: Search;

  constructor(encoding: string | undefined, search: Search) {
    this.given = encoding === undefined || isWide(encoding) ? [] : [nameOf(encoding)];
    this.search = search;
  }

  /** For a text that stands alone, as in a header. Undefined if the charset is unknown, or lacks a character. */
  encode(text: string, label: string): Buffer | undefined {
    const name = nameOf(label);
    if (!isKnown(name) || isWide(name)) return undefined;
    return readAs(Buffer.alloc(0), name).write([{ start: 0, end: 0, text }]);
  }

  /** Where the bytes can be read in several ways, the one with the most matches wins, and then the likeliest. */
  read(bytes: Buffer, label: string): Reading {
    const name = nameOf(label);
    const isUnicode = isUtf8(bytes);
    // Most text is settled here.
    if (isUnicode && UNLABELLED.test(name) && !bytes.includes(0) && !bytes.includes(0x1b)) return readAs(bytes, name);
    const names = isKnown(name) ? [name] : [];
    if (bytes.includes(0x1b) && SHIFTS_TO_JAPANESE.test(rawOf(bytes))) names.unshift('iso2022jp');
    if (markedCodec(bytes, true)?.codec ?? (bytes.includes(0) && likelyUtf16(bytes))) names.unshift('utf16');
    else if (isWide(name) && !bytes.includes(0)) names.push('');
    if (isUnicode && !isAscii(bytes) && names[0] !== 'utf16') names.unshift('utf8');
    else if (!isUnicode && !isWide(names[0] ?? '')) {
      if (UNLABELLED.test(name)) names.unshift(...this.given);
      else names.push(...this.given);
    }
    const readings = [...new Set(names.length > 0 ? names : [''])].map((each) => readAs(bytes, each));
    const isWestern = !isUnicode && (UNLABELLED.test(names[0] ?? '') || WESTERN.test(names[0]));
    const isForeign = isWestern && OTHER_SCRIPT.test(rawOf(bytes));
    const isSure = names.length > 0 && readings[0].isValid && !isForeign;
    const byTerms = (reading: Reading): Reading =>
      isUnicode || isWide(names[0] ?? '') ? reading : this.withMostTerms(bytes, reading);
    if (isSure && readings.length === 1) return byTerms(readings[0]);
    const labelled = readings.length;
    if (!isSure && !isUnicode) {
      // Stray bytes in UTF-8 are read as Windows-1252.
      if (!names.some((each) => UNLABELLED.test(each))) readings.push(readAs(bytes, ''));
      const fitting = GUESSES.filter((guess) => !loadIconv().decode(bytes, guess).includes('\ufffd'));
      readings.push(...fitting.map((guess) => readAs(bytes, guess)));
    }
    const counts = readings.map(({ text }) => this.search.countIn(text));
    const best = counts.indexOf(Math.max(...counts));
    const isNamed = this.given.length > 0 && !isUnicode && readAs(bytes, this.given[0]).isValid;
    if (!isSure && best < labelled && !isNamed && (isForeign || !isWestern || names.length === 0))
      this.search.warn(UNKNOWN);
    return byTerms(readings[best]);
  }

  /** Only terms beyond ASCII tell. A wrong code page can make a word of any other, by turning a letter into a sign. */
  private withMostTerms(bytes: Buffer, likeliest: Reading): Reading {
    const { search } = this;
    const tried = new Set([likeliest.text]);
    const rivals = codePagesFor(search.engine).flatMap((name) => {
      const text = loadIconv().decode(bytes, name);
      if (tried.has(text) || text.includes('\ufffd')) return [];
      tried.add(text);
      const terms = search.termsBeyondAscii(text);
      return terms.length === 0 ? [] : [{ name, terms }];
    });
    if (rivals.length === 0) return likeliest;
    const all = [{ name: '', terms: search.termsBeyondAscii(likeliest.text) }, ...rivals];
    const best = all.reduce((most, each) => (each.terms.length > most.terms.length ? each : most));
    const masked = new Set(best.terms);
    if (all.some(({ terms }) => terms.some((entry) => !masked.has(entry)))) search.warn(MIXED);
    return best.name === '' ? likeliest : readAs(bytes, best.name);
  }
}
