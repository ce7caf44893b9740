// A header is cut into segments, each of which knows what a mask may look like in its place.
import { MASKED_DOMAIN } from '../../core/match/detect/email.js';
import { isPlain } from './charsets.js';
import { asUtf8, ENCODED_WORD, readText, type Script, toWords } from './encoded-words.js';
import { type Splice, spliced } from './splice.js';

export interface Segment {
  readonly raw: string;
  /** What is searched in its place. */
  readonly text: string;
  /** Gives its new raw text. The format's own words and punctuation have none, and are never masked. */
  readonly write?: ((splices: readonly Splice[]) => string) | undefined;
  /** It continues this one, and goes if that is written anew. */
  readonly leader?: Segment;
}

export const own = (raw: string, text: string = raw.includes('\n') ? raw.replace(/\r?\n/g, '') : raw): Segment => ({
  raw,
  text,
  write: undefined,
});

/** Labels and pseudonyms are known without their brackets too. */
const unbracketed = (text: string): string => text.replace(/(?<![a-z\d])\[(\w+)\](?![a-z\d])/gi, '$1');

export const asToken = (text: string): string => unbracketed(text).replace(/[^\w!#$%&'*+.^`{|}~-]/gu, '_') || '_';
export const quoted = (text: string): string => `"${text.replace(/["\\]/g, '\\$&')}"`;
const unquoted = (text: string): string => text.replace(/\\(.)|"/gs, '$1');
/** It can stand in a header without being encoded. */
export const isPrintable = (text: string): boolean => !/[^\t -~]|=\?/.test(text);

const fitted = (splices: readonly Splice[], fit: (mask: string) => string): Splice[] =>
  splices.map((splice) => ({ ...splice, text: fit(splice.text) }));

export const token = (raw: string): Segment => ({
  raw,
  text: raw,
  write: (splices) => spliced(raw, fitted(splices, asToken)),
});

export function unstructured(raw: string, script: Script, fit = (mask: string): string => mask): Segment {
  const { text, label, inPlace } = readText(raw, script);
  const write = (splices: readonly Splice[]): string =>
    inPlace(fitted(splices, fit)) ?? toWords(spliced(text, splices), label, script);
  return { raw, text, write };
}

export const comment = (raw: string, script: Script): Segment =>
  unstructured(raw, script, (mask) => mask.replace(/[()\\";]/g, '_'));

const ATOMS = /^[\w!#$%&'*+/=?^`{|}~ \x80-\uffff-]+$/;

/** A display name. */
function phrase(raw: string, script: Script): Segment {
  const read = readText(raw, script);
  const isQuoted = raw.includes('"');
  const text = isQuoted ? unquoted(read.text) : read.text;
  function write(splices: readonly Splice[]): string {
    const masked = spliced(text, splices);
    const written = !isQuoted && ATOMS.test(masked) ? masked : quoted(masked);
    if (read.label === undefined && isPrintable(masked)) return written;
    return read.inPlace([{ start: 0, end: read.text.length, text: written }]) ?? toWords(masked, read.label, script);
  }
  return { raw, text, write };
}

/** Given to an address whose mask has taken its domain. It is taken away when the address is restored. */
const NO_DOMAIN = `@${MASKED_DOMAIN}`;
const dotAtoms = (text: string): string =>
  text.replace(/[^\w!#$%&'*+/=?^`{|}~.\x80-\uffff-]|^\.|\.(?=\.|$)|=(?=\?)/g, '_') || '_';

/** An address, or the identifier of a message, in which nothing can be quoted. */
export function address(raw: string, script: Script, canQuote: boolean): Segment {
  const { text } = readText(raw, script);
  function write(splices: readonly Splice[]): string {
    let masked = spliced(text, splices).trim();
    if (masked.endsWith(NO_DOMAIN) && masked.indexOf('@') < masked.lastIndexOf('@'))
      masked = unquoted(masked.slice(0, -NO_DOMAIN.length));
    else if (text.includes('@') && !masked.includes('@')) masked += NO_DOMAIN;
    if (isPlain(raw)) masked = masked.replace(/[^ -~]/gu, '_');
    const at = masked.includes('@') ? masked.lastIndexOf('@') : masked.length;
    const [local, domain] = [masked.slice(0, at), masked.slice(at + 1)];
    const bare = unbracketed(/^".*"$/.test(local) ? unquoted(local) : local);
    const atoms = dotAtoms(bare);
    const newLocal = atoms === bare || !canQuote ? atoms : quoted(bare);
    if (at === masked.length) return asUtf8(newLocal);
    return asUtf8(`${newLocal}@${/^\[[\w-]*[.:][\w.:-]+\]$/.test(domain) ? domain : dotAtoms(unbracketed(domain))}`);
  }
  return { raw, text, write };
}

const QUOTED = String.raw`"(?:[^"\\]|\\[^])*"`;
const PIECES = new RegExp(
  String.raw`([\s,;:]+)|<([^<>]*)>|\(((?:[^()\\]|\\[^]|\([^()]*\))*)\)|` +
    String.raw`(?:${ENCODED_WORD.source}|${QUOTED}|\[[\w.:]*\]|[^ \t\r\n,;:<(]|[ \t\r\n]+(?=[^ \t\r\n,;:<(]))+|[^]`,
  'y',
);
const BARE_ADDRESS = new RegExp(String.raw`^(?:${QUOTED}|[^\s"@]+)@[^\s"]+$`);

/** A list of addresses, or of the identifiers of messages. */
export function addAddresses(segments: Segment[], value: string, script: Script, canQuote: boolean): void {
  for (let at = 0; at < value.length; ) {
    PIECES.lastIndex = at;
    const [piece, gap, angled, remark] = PIECES.exec(value) as RegExpExecArray;
    at += piece.length;
    if (gap !== undefined) segments.push(own(gap));
    else if (angled !== undefined) segments.push(own('<'), address(angled, script, canQuote), own('>'));
    else if (remark !== undefined) segments.push(own('('), comment(remark, script), own(')'));
    else if (piece.includes('@') && BARE_ADDRESS.test(piece) && !piece.startsWith('=?'))
      segments.push(address(piece, script, canQuote));
    else segments.push(phrase(piece, script));
  }
}

const DATE_WORDS =
  /\b(Mon|Tue|Wed|Thu|Fri|Sat|Sun|Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec|GMT)(?=,? +(?:\d|[A-Z][a-z]{2} +\d)|$)/;

/** Jan, May and Sun are names too, but not here. */
export function addDate(segments: Segment[], value: string, script: Script): void {
  value.split(DATE_WORDS).forEach((piece, index) => {
    if (piece !== '') segments.push(index % 2 === 1 ? own(piece) : unstructured(piece, script));
  });
}
