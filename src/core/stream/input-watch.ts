// Notices input in which terms cannot be seen.
import type { Binary } from '../binary/recognise.js';
import { NAME_IT } from '../encoding/codec.js';
import { containerOf, LONGEST_SIGNATURE } from '../encoding/containers.js';
import { findWideText, LONGEST_WIDE_SIGN } from '../encoding/wide-text.js';
import type { WarnAt } from '../errors.js';
import { ByteQueue } from '../text/byte-queue.js';
import { decodeLeniently } from '../text/utf8.js';

const WIDE_TEXT = `some of it looks like UTF-16 or UTF-32, where terms are missed; save it all in one encoding, or ${NAME_IT}`;
/** Past this, looking would slow every stream of plain Uint8Arrays. */
const WATCHED_BYTES = 4096;

/** The root elements of the files and parts that hold runs of text. */
const OFFICE_ROOTS =
  'document(?:-content|-styles)?|wordDocument|glossaryDocument|package|hdr|ftr|footnotes|endnotes|comments|' +
  'sld|sldLayout|sldMaster|notes|chartSpace|wsDr|dataModel|sst|worksheet|Workbook';
const OFFICE_NAMESPACES = String.raw`http://(?:schemas\.openxmlformats\.org|purl\.oclc\.org/ooxml|schemas\.microsoft\.com/office)/|urn:(?:oasis:names:tc:opendocument|schemas-microsoft-com:office):`;
const OFFICE_XML = new RegExp(
  String.raw`^\s*(?:<[?!][^>]*>\s*)*<(?:\w+:)?(?:${OFFICE_ROOTS})\s[^>]*?["'](?:${OFFICE_NAMESPACES})`,
);
const FLAT_DOCUMENT =
  'this is a flat or unpacked Office document, where a term that is split across runs is missed; mask it as a .docx, an .odt or the like';
/** `<`, or the first byte of a byte order mark. */
const opensXml = (byte: number): boolean => byte === 0x3c || byte === 0xef;

/** `outcome` says what has become of it. */
export function binaryWarning({ medium }: Binary, outcome?: string): string {
  const what =
    medium === undefined
      ? 'a binary file, in which terms may be missed'
      : `${medium}, a binary file in which names cannot be seen`;
  const mend = medium === undefined ? 'check it' : 'look at it yourself';
  return [`this is ${what}`, outcome, `${mend}, or leave it out`].filter(Boolean).join('; ');
}

export class InputWatch {
  /** It is a container, so there is nothing more to say of it. */
  isOpaque = false;
  private readonly warn: WarnAt;
  private hasSeenOpening = false;
  private watchedBytes: number;
  private seen = 0;
  /** The text so far, while it may be the opening of an Office document's XML. */
  private head: string | undefined = '';
  /** The last bytes, and then the first of the next chunk. */
  private readonly seam: ByteQueue = new ByteQueue();

  constructor(warn: WarnAt, watchesAll: boolean) {
    this.warn = warn;
    this.watchedBytes = watchesAll ? Infinity : WATCHED_BYTES;
  }

  /** Takes all of the stream so far. */
  noteOpening(opening: Uint8Array, isLast: boolean): void {
    if (this.hasSeenOpening) return;
    const container = containerOf(opening.subarray(0, LONGEST_SIGNATURE), isLast);
    this.hasSeenOpening = Boolean(container) || opening.length >= LONGEST_SIGNATURE;
    if (container) this.warn(`this is ${container}, whose text cannot be seen; unpack it or convert it to text first`);
    this.isOpaque = Boolean(container);
  }

  /** Takes what is read as UTF-8. */
  noteText(all: Uint8Array): void {
    const { seam, seen } = this;
    if (seen >= this.watchedBytes) return;
    const bytes = all.subarray(0, Math.min(all.length, this.watchedBytes - seen));
    if (this.head !== undefined && bytes.length > 0) this.noteHead(this.head, bytes);
    const before = seam.length;
    seam.append(bytes.subarray(0, LONGEST_WIDE_SIGN));
    const inSeam = before === 0 ? -1 : findWideText(seam.view());
    const at = inSeam < 0 ? findWideText(bytes) : inSeam;
    this.seen += bytes.length;
    if (bytes.length > LONGEST_WIDE_SIGN) seam.append(bytes.subarray(-LONGEST_WIDE_SIGN));
    seam.drop(Math.max(0, seam.length - LONGEST_WIDE_SIGN));
    if (at < 0) return;
    this.watchedBytes = 0;
    this.warn(WIDE_TEXT, seen + at - (inSeam < 0 ? 0 : before));
  }

  private noteHead(before: string, bytes: Uint8Array): void {
    this.head = undefined;
    if (this.seen === 0 && !opensXml(bytes[0])) return;
    // A byte order mark may be cut by the end of a chunk.
    const text = decodeLeniently(bytes, 0, Math.min(bytes.length, WATCHED_BYTES));
    const head = (before + text).replace(/^\uFFFD+/, '');
    if (OFFICE_XML.test(head)) this.warn(FLAT_DOCUMENT);
    else if (this.seen + bytes.length < WATCHED_BYTES) this.head = head;
  }
}
