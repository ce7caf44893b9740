// Content-Type and Content-Disposition, with parameters that may be encoded and continued (RFC 2231).
import { bytesOf, isCharset, isPlain } from './charsets.js';
import { readText, type Script, toWords } from './encoded-words.js';
import { asToken, comment, isPrintable, own, quoted, type Segment, token, unstructured } from './segments.js';
import { type Splice, spliced } from './splice.js';
import { isOwnParameter, isOwnType, isOwnValue } from './vocabulary.js';

/** One `; name*1*=value`. */
interface Section {
  readonly raw: string;
  readonly lead: string;
  readonly name: string;
  readonly number: number | undefined;
  readonly isExtended: boolean;
  readonly isQuoted: boolean;
  readonly value: string;
}

export interface Parameterised {
  /** Such as `text/plain` or `attachment`, in small letters. */
  readonly type: string;
  readonly head: string;
  /** A string is a comment, or text that is no parameter. */
  readonly pieces: readonly (Section | string)[];
}

const HEAD = /^[\w.+-]*(?:\/[\w.+-]*)?/;
const SECTION =
  /([;\s]+)([^\s;=*"()]+)(?:\*(\d+))?(\*?)\s*=\s*(?:"((?:[^"\\]|\\[\s\S])*)"|((?:[^; \t\r\n]|[ \t]+(?![ \t]|\([^;]*\)\s*(?:;|$)|[\w-]+=))*))|[;\s]+|[^;\s]+(?:[ \t]+[^;\s=]+(?![^;\s]))*/y;
const SECTION_CHARACTERS = 20;

export function parseParameters(value: string): Parameterised {
  const [head] = HEAD.exec(value) as RegExpExecArray;
  const pieces: (Section | string)[] = [];
  for (let at = head.length; at < value.length; ) {
    SECTION.lastIndex = at;
    const [raw, lead, name, number, star, inQuotes, bare] = SECTION.exec(value) as RegExpExecArray;
    at += raw.length;
    if (name === undefined) pieces.push(raw);
    else
      pieces.push({
        raw,
        lead,
        name: name.toLowerCase(),
        number: number === undefined ? undefined : Number(number),
        isExtended: star !== '',
        isQuoted: inQuotes !== undefined,
        value: inQuotes?.replace(/\\(["\\])|\r?\n/g, '$1') ?? bare.replace(/[ \t]+$/, ''),
      });
  }
  return { type: head.toLowerCase(), head, pieces };
}

const isSplit = ({ number, isExtended }: Section): boolean => number !== undefined || isExtended;

/** The sections that make up one value with this one, in their order. */
function familyOf(section: Section, { pieces }: Parameterised): Section[] {
  if (section.number === undefined) return [section];
  const isKin = (piece: Section | string): piece is Section =>
    typeof piece !== 'string' && piece.name === section.name && piece.number !== undefined;
  return pieces.filter(isKin).sort((first, second) => (first.number as number) - (second.number as number));
}

function joined(family: readonly Section[]): { raw: string; label: string | undefined } {
  const [prefix = '', label] =
    (family[0].isExtended && /^([^']*)'(?:[a-z]{2,3}(?:-[a-z]{2})?)?'/i.exec(family[0].value)) || [];
  const values = family.map(({ value, isExtended }, index) => {
    const data = index === 0 ? value.slice(prefix.length) : value;
    return isExtended
      ? data.replace(/%([0-9a-f]{2})/gi, (_, hex) => String.fromCharCode(Number.parseInt(hex, 16)))
      : data;
  });
  return { raw: values.join(''), label };
}

function sectionsOf(parsed: Parameterised, name: string): Section[] | undefined {
  let found: Section | undefined;
  for (const piece of parsed.pieces)
    if (typeof piece !== 'string' && piece.name === name && (!found || (isSplit(piece) && !isSplit(found))))
      found = piece;
  return found && familyOf(found, parsed);
}

/** The value as bytes, for one that is the format's own. */
export function rawParameter(parsed: Parameterised, name: string): string | undefined {
  const family = sectionsOf(parsed, name);
  return family && joined(family).raw;
}

function textOf(family: readonly Section[], script: Script): string {
  const { raw, label } = joined(family);
  return label ? script.charsets.read(bytesOf(raw), label).text : readText(raw, script).text;
}

export function textParameter(parsed: Parameterised, name: string, script: Script): string | undefined {
  const family = sectionsOf(parsed, name);
  return family && textOf(family, script);
}

function extended(name: string, value: string, label: string | undefined, { charsets, eol }: Script): string {
  const inLabel = label ? charsets.encode(value, label) : undefined;
  const escapeByte = (byte: string): string => `%${byte.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`;
  const escaped = (bytes: Buffer): string => bytes.toString('latin1').replace(/[^\w.-]/g, escapeByte);
  const prefix = `${inLabel ? label : 'utf-8'}''`;
  const whole = escaped(inLabel ?? Buffer.from(value));
  if (whole.length <= SECTION_CHARACTERS * 3) return `${name}*=${prefix}${whole}`;
  // Some readers decode each section by itself, so none ends inside a character.
  const sections = (value.match(new RegExp(`.{1,${SECTION_CHARACTERS}}`, 'gsu')) as string[]).map((piece, index) => {
    const bytes = inLabel ? (charsets.encode(piece, label as string) as Buffer) : Buffer.from(piece);
    return `${name}*${index}*=${index === 0 ? prefix : ''}${escaped(bytes)}`;
  });
  return sections.join(`;${eol} `);
}

function written(name: string, value: string, family: readonly Section[], script: Script): string {
  const { raw, label } = joined(family);
  if (family[0].isExtended) return extended(name, value, label, script);
  const read = readText(raw, script);
  if (read.label !== undefined) return `${name}="${toWords(value, read.label, script)}"`;
  const isBare = !family[0].isQuoted && /^[\w.-]+$/.test(value);
  if (isPrintable(value)) return `${name}=${isBare ? value : quoted(value)}`;
  const inPlace = isPlain(raw) ? undefined : read.inPlace([{ start: 0, end: read.text.length, text: quoted(value) }]);
  return inPlace === undefined ? extended(name, value, undefined, script) : `${name}=${inPlace}`;
}

function addValue(
  segments: Segment[],
  section: Section,
  family: Section[],
  script: Script,
  boundary: () => string,
): void {
  const { raw, lead, name } = section;
  const value = textOf(family, script);
  // The search would warn of a charset that it does not read itself.
  if (name === 'charset' ? isCharset(value) : isOwnValue(name, value)) {
    segments.push(own(raw, ''));
    return;
  }
  const spelled = raw.slice(lead.length, lead.length + name.length);
  const write = (splices: readonly Splice[]): string =>
    lead +
    (name === 'boundary' ? `${spelled}="${boundary()}"` : written(spelled, spliced(value, splices), family, script));
  if (isOwnParameter(name)) {
    segments.push(own('', `; ${name}=`), { raw, text: value, write });
    return;
  }
  const text = `${spelled}=${value}`;
  const writeBoth = (splices: readonly Splice[]): string => {
    const [first, ...rest] = spliced(text, splices).split('=');
    return lead + written(asToken(first).replace(/[*'%]/g, '_'), rest.join('='), family, script);
  };
  segments.push(own('', '; '), { raw, text, write: writeBoth });
}

/** `boundary` gives a new one, for a boundary that holds a term. */
export function addParameters(
  segments: Segment[],
  parsed: Parameterised,
  script: Script,
  boundary: () => string,
): void {
  const { head, type, pieces } = parsed;
  const [main, sub] = head.split('/');
  if (isOwnType(type)) segments.push(own(head));
  else {
    segments.push(isOwnType(main.toLowerCase()) ? own(main) : token(main));
    if (sub !== undefined) segments.push(own('/'), token(sub));
  }
  const leaders = new Map<string, Segment>();
  for (const piece of pieces) {
    if (typeof piece === 'string') {
      if (/^[;\s]+$/.test(piece)) segments.push(own(piece));
      else segments.push(piece.startsWith('(') ? comment(piece, script) : unstructured(piece, script));
      continue;
    }
    const leader = piece.number === undefined ? undefined : leaders.get(piece.name);
    if (leader !== undefined) {
      segments.push({ raw: piece.raw, text: '', leader });
      continue;
    }
    const family = familyOf(piece, parsed);
    addValue(segments, piece, family, script, boundary);
    if (piece.number !== undefined) leaders.set(piece.name, segments.at(-1) as Segment);
  }
}
