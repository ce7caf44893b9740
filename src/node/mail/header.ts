// The header of a message or a part. It is searched as one text, decoded, with a line for each field.
import type { Script } from './encoded-words.js';
import { addParameters, type Parameterised, parseParameters } from './parameters.js';
import type { Search } from './search.js';
import { addAddresses, addDate, address, own, type Segment, token, unstructured } from './segments.js';
import type { Splice } from './splice.js';
import { ADDRESS_FIELDS, IDENTIFIER_FIELDS, isOwnField, isOwnFieldValue } from './vocabulary.js';

interface Field {
  /** In small letters. It is empty for the line that opens a message in a mailbox. */
  readonly key: string;
  readonly name: string;
  readonly colon: string;
  readonly value: string;
  readonly eol: string;
}

const FIELD = /([!-9;-~]+)([ \t]*:(?:[ \t]|\r?\n(?=[ \t]))*)/y;
const LONGEST_FIELD = 512 * 1024;
const LONGEST_LINE = 998;
const [TAB, CR, SPACE] = [9, 13, 32];

export class Header {
  /** Where the fields end, and where the body begins: there may be no blank line between them. */
  readonly end: number;
  readonly bodyStart: number;
  readonly contentType: Parameterised;
  readonly disposition: Parameterised | undefined;
  private readonly fields: Field[] = [];

  constructor(entity: string, refuse?: (problem: string) => never) {
    let at = 0;
    while (at < entity.length) {
      FIELD.lastIndex = at;
      const opensMessage = at === 0 && /^>?From (?![ \t]*:)/.test(entity);
      const match = opensMessage ? undefined : FIELD.exec(entity);
      if (match === null) break;
      const [name, colon] = match ? [match[1], match[2]] : [entity.slice(0, entity.indexOf(' ')), ' '];
      const start = at + name.length + colon.length;
      at = start;
      do at = entity.indexOf('\n', at) + 1 || entity.length;
      while (entity.charCodeAt(at) === SPACE || entity.charCodeAt(at) === TAB);
      if (at - start > LONGEST_FIELD) refuse?.(`a field of a mail's header is over ${LONGEST_FIELD / 1024} KiB`);
      const eol = entity[at - 1] !== '\n' ? '' : entity.charCodeAt(at - 2) === CR ? '\r\n' : '\n';
      const key = opensMessage ? '' : name.toLowerCase();
      this.fields.push({ key, name, colon, value: entity.slice(start, at - eol.length), eol });
    }
    this.end = at;
    this.bodyStart = at + (entity[at] === '\n' ? 1 : entity.startsWith('\r\n', at) ? 2 : 0);
    this.contentType = parseParameters(this.get('content-type') ?? '');
    const disposition = this.get('content-disposition');
    this.disposition = disposition === undefined ? undefined : parseParameters(disposition);
  }

  get(key: string): string | undefined {
    for (const field of this.fields) if (field.key === key) return field.value;
    return undefined;
  }

  /** The fields with their masks; undefined if nothing in them matches. `boundary` gives a new one. */
  masked(search: Search, path: string, script: Script, boundary: () => string): string | undefined {
    const segments: Segment[] = [];
    const parsed = [this.contentType, this.disposition];
    for (const { key, name, colon, value, eol } of this.fields) {
      if (key === '' || isOwnField(key)) segments.push(own(name + colon));
      else segments.push(token(name), own(colon));
      if (ADDRESS_FIELDS.has(key)) addAddresses(segments, value, script, true);
      else if (IDENTIFIER_FIELDS.has(key)) addAddresses(segments, value, script, false);
      else if (key === 'content-type' || key === 'content-disposition') {
        const index = Number(key !== 'content-type');
        addParameters(segments, parsed[index] ?? parseParameters(value), script, boundary);
        parsed[index] = undefined;
      } else if (key === '') {
        const senderEnd = value.search(/ |$/);
        segments.push(address(value.slice(0, senderEnd), script, false));
        addDate(segments, value.slice(senderEnd), script);
      } else if (key === 'date' || key === 'resent-date') addDate(segments, value, script);
      else segments.push(isOwnFieldValue(key, value) ? own(value, '') : unstructured(value, script));
      segments.push(own(eol, '\n'));
    }
    const changes = changesIn(segments, search, path);
    if (changes.size === 0) return undefined;
    let header = '';
    for (const segment of segments) {
      const splices = changes.get(segment);
      if (splices !== undefined) header += withinField(segment.write?.(splices) as string, script.eol);
      else if (segment.leader === undefined || !changes.has(segment.leader)) header += segment.raw;
    }
    return header;
  }
}

/** Whatever was written, each line of it but the first continues the field, and none is too long if it can be folded. */
function withinField(raw: string, eol: string): string {
  const folded = raw.includes('\n') ? raw.replace(/\n(?![ \t])/g, '\n ') : raw;
  return folded.length < LONGEST_LINE ? folded : folded.replace(/[^\r\n]{900}[^\s]*(?= \S)/g, `$&${eol}`);
}

/** Shares each mask out among the segments that it touches. A match in the format's own words alone is none. */
function changesIn(segments: readonly Segment[], search: Search, path: string): Map<Segment, Splice[]> {
  const changes = new Map<Segment, Splice[]>();
  let [text, isAllOwn] = ['', true];
  for (const segment of segments) {
    text += segment.text;
    isAllOwn &&= segment.write === undefined;
  }
  if (isAllOwn) return changes;
  let [first, firstStart] = [0, 0];
  search.find(text, path, ({ start, end, text: mask }: Splice): boolean => {
    while (first < segments.length - 1 && firstStart + segments[first].text.length <= start)
      firstStart += segments[first++].text.length;
    let isTaken = false;
    for (let index = first, at = firstStart; at < end; at += segments[index++].text.length) {
      const segment = segments[index];
      if (segment.write === undefined || segment.text === '') continue;
      const [from, to] = [Math.max(start, at), Math.min(end, at + segment.text.length)];
      const share = mask.length === end - start ? mask.slice(from - start, to - start) : mask;
      if (!changes.has(segment)) changes.set(segment, []);
      changes.get(segment)?.push({ start: from - at, end: to - at, text: share.replace(/(?!\t)\p{Cc}/gu, ' ') });
      isTaken = true;
    }
    return isTaken;
  });
  return changes;
}

const fieldNamed = (name: string): RegExp =>
  new RegExp(`(?<=^|\\n)(?:${name})[ \\t]*:[^\\n]*(?:\\n[ \\t][^\\n]*)*\\n?`, 'gi');

/** `names` is a regular expression. */
export const withoutFields = (header: string, names: string): string => header.replace(fieldNamed(names), '');

/** Puts the field where it was, or else last. */
export function withField(header: string, name: string, value: string, eol: string): string {
  const [pattern, field] = [fieldNamed(name), `${name}: ${value}${eol}`];
  if (pattern.test(header)) return header.replace(pattern, () => field);
  return header + (header === '' || header.endsWith('\n') ? '' : eol) + field;
}

export function labelledUtf8(header: string, eol: string): string {
  const { contentType } = new Header(header);
  const kept = contentType.pieces.map((piece) =>
    typeof piece === 'string' ? piece : piece.name === 'charset' ? '' : piece.raw,
  );
  const value = `${contentType.head || 'text/plain'}; charset=utf-8${kept.join('')}`;
  return withField(header, 'Content-Type', value, eol);
}
