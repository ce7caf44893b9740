// Masks one message, part by part. Texts are masked at once; attachments are set aside, and put in when it is written.
import { isAscii } from 'node:buffer';
import { Recogniser } from '../../core/binary/recognise.js';
import { containerOf } from '../../core/encoding/containers.js';
import { byBom, byContent } from '../../core/encoding/sniff.js';
import { MaskpipeError, option } from '../../core/errors.js';
import { bytesOf, type Charsets, isPlain, isUtf8Label, isWide, needsNoLabel, rawOf } from './charsets.js';
import type { Script } from './encoded-words.js';
import { Header, labelledUtf8, withField, withoutFields } from './header.js';
import { rawParameter, textParameter } from './parameters.js';
import { LEAD } from './recognise.js';
import type { Search } from './search.js';
import { asItIs, type Splice, spliced, unflowed } from './splice.js';
import { decodeBody, type Payload, toBase64, toQuotedPrintable } from './transfer-encodings.js';

const DEEPEST = 100;
const LEFT_OUT = '[An attachment was left out.]';
const SIGNED = 'the mail is signed: a mask breaks its signature, and that may name the signer; remove the signature';
const ENCRYPTED =
  'the mail is encrypted or wrapped in a signature, where terms are missed; save it decrypted, and mask that';
const DAMAGED = 'some base64 in the mail is damaged, so terms in it may be missed; get a good copy';
const PARTIAL = 'this is one piece of a mail that was sent in several, so terms may be missed; join the pieces first';
const OLD_ENCODING =
  'a part of the mail is in uuencoding or the like, where terms are missed; save it as a file, and mask that';
const TYPE_WARNINGS: readonly [RegExp, string][] = [
  [/^multipart\/signed$/, SIGNED],
  [/^multipart\/encrypted$|^application\/(?:x-)?pkcs7-mime$/, ENCRYPTED],
  [/^message\/partial$/, PARTIAL],
];
const MESSAGES = /^(?:message\/(?:rfc822|news|global|global-headers|external-body)|text\/rfc822-headers)$/;
/** For a part with no name. */
const EXTENSIONS = /[/+](json|csv|xml|yaml|mbox)$/;
const PGP = Buffer.from('BEGIN PGP ');
const sniff = byBom(byContent);

export interface Attachment {
  /** Its place in the mail, and then its name. */
  readonly path: string;
  readonly name: string | undefined;
  readonly bytes: Buffer;
  /** Undefined while it is left out, and `bytes` if it is not changed. */
  result?: Buffer;
}

/** Gives the masked text, once the attachments have their results. Undefined if nothing has changed. */
type Writer = () => string | undefined;

interface Place {
  /** The message's number and a slash, in a mailbox. */
  readonly folder: string;
  /** As IMAP numbers parts: "2.1". It is empty for the message itself. */
  readonly number: string;
  readonly depth: number;
  /** Of the multiparts around it. */
  readonly boundaries: readonly string[];
  readonly defaultType: string;
  readonly isMessage: boolean;
}

/** A message or a part, while it is masked. */
interface Entity {
  readonly place: Place;
  readonly header: Header;
  readonly script: Script;
  readonly type: string;
  readonly encoding: string;
  readonly body: string;
  /** The header as it is to be written. */
  fields: string;
}

const pathOf = ({ folder, number }: Place, what: string): string => folder + (number ? `${what} ${number}` : what);
const isEncoded = (encoding: string): boolean => encoding === 'base64' || encoding === 'quoted-printable';
const isBinary = (bytes: Buffer): boolean =>
  Boolean(containerOf(bytes, true)) || (bytes.includes(0) && new Recogniser(sniff).binaryOf(bytes, true) !== undefined);

/** How many lines could end the part or the message. */
function countSyntax(text: string, { boundaries }: Place): number {
  let count = 0;
  for (const opening of ['From ', ...boundaries.map((boundary) => `--${boundary}`)])
    for (let at = text.indexOf(opening); at >= 0; at = text.indexOf(opening, at + 1))
      if (at === 0 || text[at - 1] === '\n' || text[at - 1] === '\r') count++;
  return count;
}

function addsSyntax(masked: string, raw: string, place: Place): boolean {
  const count = countSyntax(masked, place);
  return count > 0 && count > countSyntax(raw, place);
}

/** Indents the lines that masks have made look like syntax. */
const defused = (masked: string, raw: string, place: Place): string =>
  addsSyntax(masked, raw, place) ? masked.replace(/^(?=--|From )/gm, ' ') : masked;

const onOneLine = (splice: Splice): Splice => ({ ...splice, text: splice.text.replace(/\r?\n(?![ \t])/g, ' ') });

function hasLongLine(text: string): boolean {
  for (let at = 0, end = 0; at < text.length; at = end) {
    end = text.indexOf('\n', at) + 1 || text.length;
    if (end - at > 1000) return true;
  }
  return false;
}

export class MessageMasker {
  readonly attachments: Attachment[] = [];
  /** Gives all of the message. */
  readonly write: () => string;
  private readonly name: string;
  private readonly message: string;
  private readonly search: Search;
  private readonly charsets: Charsets;
  private readonly isExcluded: (name: string) => boolean;
  private readonly eol: string;
  private newBoundaries = 0;

  constructor(
    message: string,
    folder: string,
    mail: { name: string; search: Search; charsets: Charsets; isExcluded(name: string): boolean },
  ) {
    this.name = mail.name;
    this.search = mail.search;
    this.charsets = mail.charsets;
    this.isExcluded = mail.isExcluded;
    this.message = message;
    const [lead] = LEAD.exec(message) as RegExpExecArray;
    // The blank line that ends a message in a mailbox is no part of its body.
    const trail = (folder !== '' && /(?<=\n)\r?\n$/.exec(message.slice(-3))?.[0]) || '';
    const text = message.slice(lead.length, message.length - trail.length);
    // The line that opens it may end otherwise than its own do.
    this.eol = text[text.indexOf('\n', folder === '' ? 0 : text.indexOf('\n') + 1) - 1] === '\r' ? '\r\n' : '\n';
    const place = { folder, number: '', depth: 0, boundaries: [], defaultType: 'text/plain', isMessage: true };
    const write = this.mask(text, place);
    this.write = (): string => {
      const masked = write();
      if (masked === undefined) return message;
      return lead + masked + (text.endsWith('\n') && !masked.endsWith('\n') ? this.eol : '') + trail;
    };
  }

  private refuse(problem: string): never {
    const mend = `if you trust it, use ${option('format', 'text')}`;
    throw new MaskpipeError('UNSUPPORTED_INPUT', `${this.name}: ${problem}; ${mend}`);
  }

  private mask(text: string, place: Place): Writer {
    if (place.depth > DEEPEST) this.refuse(`the parts of a mail are nested over ${DEEPEST} deep`);
    const { charsets, eol, search } = this;
    const header = new Header(text, (problem) => this.refuse(problem));
    const { contentType } = header;
    const script = { charsets, eol, label: rawParameter(contentType, 'charset') ?? '' };
    const type = contentType.type.includes('/') ? contentType.type : place.defaultType;
    const encoding = /[\w-]+/.exec(header.get('content-transfer-encoding') ?? '')?.[0].toLowerCase() ?? '7bit';
    for (const [types, warning] of TYPE_WARNINGS) if (types.test(type)) search.warn(warning);
    if (/uue|binhex|yenc/.test(encoding)) search.warn(OLD_ENCODING);
    let newBoundary: string | undefined;
    const masked = header.masked(search, pathOf(place, 'header'), script, () => (newBoundary ??= this.freeBoundary()));
    const body = text.slice(header.bodyStart);
    const entity: Entity = { place, header, script, type, encoding, body, fields: masked ?? text.slice(0, header.end) };
    const writeBody = (type.startsWith('multipart/') && this.maskParts(entity, newBoundary)) || this.maskLeaf(entity);
    return (): string | undefined => {
      const newBody = writeBody();
      const blank = text.slice(header.end, header.bodyStart);
      if (newBody === undefined) return masked && masked + blank + body;
      let { fields } = entity;
      // The digest would let a guess at the old text be tested.
      if (header.get('content-md5') !== undefined) fields = withoutFields(fields, 'Content-MD5');
      const length = Number(header.get('content-length')) + newBody.length - body.length;
      if (length >= 0 && newBody.length !== body.length) fields = withField(fields, 'Content-Length', `${length}`, eol);
      // Without a blank line, a mask could make a field of the body's first line.
      return fields + (blank || (/^(?:[ \t]|[!-9;-~]+[ \t]*:)/.test(newBody) ? eol : '')) + newBody;
    };
  }

  /** Neither base64 nor quoted-printable can hold it, and it has no word in it. */
  private freeBoundary(): string {
    for (;;) {
      const boundary = `=_${++this.newBoundaries}_=`;
      if (!this.message.includes(boundary)) return boundary;
    }
  }

  /** Undefined if the body has no part. The last part needs no boundary after it. */
  private maskParts(entity: Entity, newBoundary: string | undefined): Writer | undefined {
    const { body, place, header, type } = entity;
    const boundary = rawParameter(header.contentType, 'boundary')?.trimEnd();
    if (boundary === undefined) return undefined;
    const dashed = `--${boundary}`;
    const boundaries = [...place.boundaries, boundary, ...(newBoundary ? [newBoundary] : [])];
    const defaultType = type === 'multipart/digest' ? 'message/rfc822' : 'text/plain';
    const inner = { ...place, depth: place.depth + 1, boundaries, defaultType, isMessage: false };
    const pieces: [raw: string, write: Writer][] = [];
    const rest = /(--)?[ \t]*(?:\r?\n|$)/y;
    let [start, count, isInPart] = [0, 0, false];
    const addUpTo = (end: number): void => {
      const raw = body.slice(start, end);
      if (raw === '') return;
      const number = `${place.number}${place.number && '.'}${count}`;
      pieces.push([raw, isInPart ? this.mask(raw, { ...inner, number }) : this.maskLoose(raw, inner)]);
    };
    for (let at = body.indexOf(dashed); at >= 0; at = body.indexOf(dashed, at + 1)) {
      rest.lastIndex = at + dashed.length;
      const ending = at === 0 || body[at - 1] === '\n' ? rest.exec(body) : null;
      if (ending === null) continue;
      // The line break before a boundary belongs to it.
      const end = Math.max(start, at - (body[at - 2] === '\r' ? 2 : 1));
      addUpTo(end);
      start = at + dashed.length + ending[0].length;
      const renamed = newBoundary && `${body.slice(end, at)}--${newBoundary}${ending[0]}`;
      pieces.push([body.slice(end, start), (): string | undefined => renamed]);
      isInPart = ending[1] === undefined;
      count++;
    }
    if (count === 0) return undefined;
    addUpTo(body.length);
    return (): string | undefined => {
      const written = pieces.map(([, write]) => write());
      if (written.every((piece) => piece === undefined)) return undefined;
      return written.reduce((all: string, piece, index) => all + (piece ?? pieces[index][0]), '');
    };
  }

  /** For text that no header describes, and that has no transfer encoding to hide a line in. */
  private maskLoose(raw: string, place: Place): Writer {
    if (!/[^ \t\r\n]/.test(raw)) return (): undefined => undefined;
    const reading = this.charsets.read(bytesOf(raw), '');
    const splices = this.search.find(reading.text, pathOf(place, 'outside parts'));
    if (splices.length === 0) return (): undefined => undefined;
    const masked = rawOf(reading.write(splices) ?? Buffer.from(spliced(reading.text, splices)));
    return (): string => defused(masked, raw, place);
  }

  private maskLeaf(entity: Entity): Writer {
    const { body, place, type, encoding } = entity;
    const inner = { ...place, depth: place.depth + 1, defaultType: 'text/plain', isMessage: true };
    const maskMessage = (raw: string): Writer => this.mask(raw, { ...inner, number: `${place.number || 1}.0` });
    if (MESSAGES.test(type) && !isEncoded(encoding)) return maskMessage(body);
    const payload = decodeBody(body, encoding);
    if (payload.isDamaged) this.search.warn(DAMAGED);
    let result: () => Buffer | undefined;
    let mayBeUnchanged = true;
    if (MESSAGES.test(type) && !isBinary(payload.bytes)) {
      const write = maskMessage(rawOf(payload.bytes));
      result = (): Buffer | undefined => {
        const masked = write();
        return masked === undefined ? payload.bytes : bytesOf(masked);
      };
    } else {
      const content = this.maskContent(entity, payload);
      mayBeUnchanged = content.result === undefined || content.result === payload.bytes;
      result = (): Buffer | undefined => content.result;
    }
    const data = body.slice(0, body.length - payload.tail.length);
    const writeData = payload.isIrregular && mayBeUnchanged ? this.maskLoose(data, place) : undefined;
    const writeTail = this.maskLoose(payload.tail, place);
    return (): string | undefined => {
      const bytes = result();
      if (bytes === undefined) return this.leaveOut(entity);
      let newData = bytes === payload.bytes ? writeData?.() : this.encode(entity, bytes);
      // What was taken for an escape is written as one again, and may be the start of a term.
      if (bytes !== payload.bytes && payload.isIrregular && encoding === 'quoted-printable')
        newData = this.maskLoose(newData as string, place)() ?? newData;
      const tail = writeTail();
      return newData === undefined && tail === undefined ? undefined : (newData ?? data) + (tail ?? payload.tail);
    };
  }

  /** A part is text of the mail's own unless it is binary, or has a name and needs no charset to be read. */
  private maskContent(entity: Entity, { bytes }: Payload): Pick<Attachment, 'result'> {
    const { header, script, type, place } = entity;
    const { contentType, disposition } = header;
    const name =
      (disposition && textParameter(disposition, 'filename', script)) || textParameter(contentType, 'name', script);
    const extension = EXTENSIONS.exec(type)?.[1];
    const path = name ? place.folder + name : pathOf(place, 'part') + (extension ? `.${extension}` : '');
    if (bytes.includes(PGP)) this.warnOfPgp(bytes);
    const saysText = /^(?:text|message|multipart)\//.test(type) || script.label !== '';
    const isFlowed = rawParameter(contentType, 'format')?.toLowerCase() === 'flowed';
    const isFile =
      !saysText ||
      (name &&
        (this.isExcluded(name) || /\.(?:eml|mbox)$/i.test(name) || (!isFlowed && needsNoLabel(bytes, script.label)))) ||
      (isWide(script.label) ? containerOf(bytes, true) : isBinary(bytes));
    if (isFile && bytes.length > 0) {
      const attachment: Attachment = { path, name, bytes };
      this.attachments.push(attachment);
      return attachment;
    }
    const reading = this.charsets.read(
      /calendar|vcard/.test(type) ? foldedWhole(bytes, script.label) : bytes,
      script.label,
    );
    const deletesSpace = isFlowed && rawParameter(contentType, 'delsp')?.toLowerCase() === 'yes';
    const { text, toWrapped } = isFlowed ? unflowed(reading.text, deletesSpace) : asItIs(reading.text);
    const found = toWrapped(this.search.find(text, path));
    // Reports and calendars are made of fields, as a header is.
    const hasFields = /^message\/|calendar|vcard/.test(type);
    const splices = hasFields ? found.map(onOneLine) : found;
    if (splices.length === 0) return { result: bytes };
    const result = reading.write(splices);
    if (result !== undefined) return { result };
    this.relabel(entity, labelledUtf8(entity.fields, this.eol));
    return { result: Buffer.from(spliced(reading.text, splices)) };
  }

  private warnOfPgp(bytes: Buffer): void {
    if (bytes.includes('-----BEGIN PGP MESSAGE-----')) this.search.warn(ENCRYPTED);
    if (bytes.includes('-----BEGIN PGP SIGNED MESSAGE-----')) this.search.warn(SIGNED);
  }

  /** A message that had no need of MIME now has. */
  private relabel(entity: Entity, fields: string): void {
    const needsVersion = entity.place.isMessage && entity.header.get('mime-version') === undefined;
    entity.fields = needsVersion ? withField(fields, 'MIME-Version', '1.0', this.eol) : fields;
  }

  /** In the part's own transfer encoding, unless that cannot carry the masks. */
  private encode(entity: Entity, bytes: Buffer): string {
    const { body, encoding, place, type, script } = entity;
    const { eol } = this;
    const saysAscii = /^us-ascii$/i.test(script.label) && !isAscii(bytes);
    if (saysAscii && needsNoLabel(bytes, '')) this.relabel(entity, labelledUtf8(entity.fields, eol));
    if (encoding === 'base64') return toBase64(bytes, eol, body);
    if (encoding === 'quoted-printable') return toQuotedPrintable(bytes, eol);
    const raw = rawOf(bytes);
    const fits =
      !addsSyntax(raw, body, place) &&
      (encoding !== '7bit' || isAscii(bytes) || !isPlain(body)) &&
      (encoding === 'binary' || !hasLongLine(raw) || hasLongLine(body));
    if (fits) return raw;
    // These types may have no transfer encoding.
    if (/^(?:multipart|message)\//.test(type)) return defused(raw, body, place);
    const newEncoding = type.startsWith('text/') ? 'quoted-printable' : 'base64';
    this.relabel(entity, withField(entity.fields, 'Content-Transfer-Encoding', newEncoding, eol));
    return newEncoding === 'base64' ? toBase64(bytes, eol) : toQuotedPrintable(bytes, eol);
  }

  /** A note takes its place, so that the parts keep their numbers and no multipart is left empty. */
  private leaveOut(entity: Entity): string {
    const fields = withoutFields(entity.fields, 'Content-(?:Transfer-Encoding|Disposition)');
    entity.fields = withField(fields, 'Content-Type', 'text/plain; charset=us-ascii', this.eol);
    return LEFT_OUT + this.eol;
  }
}

/** Calendars are folded by bytes, so a fold may cut a character. It is moved to that character's end. */
function foldedWhole(bytes: Buffer, label: string): Buffer {
  return isUtf8Label(label) ? bytesOf(rawOf(bytes).replace(/(\r?\n[ \t])([\x80-\xbf]+)/g, '$2$1')) : bytes;
}
