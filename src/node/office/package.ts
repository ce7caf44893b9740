// What a document's ZIP holds: its parts, their types and relationships, and which of them are dropped or refused.
import path from 'node:path';
import type { Listed } from '../archive/member.js';
import { refusal } from '../files/unpack.js';
import { keyOf, kindOfType, targetOf } from './part-names.js';
import { attributeOf, scan, type Tag, unreadPart, type XmlHandler } from './xml-scanner.js';

export interface Relationship {
  readonly id: string;
  /** The last word of its type, such as `worksheet`. */
  readonly kind: string;
  /** The name of the part that it leads to; undefined if it leads outside. */
  readonly part: string | undefined;
}

const CONTENT_TYPES = '[Content_Types].xml';
const MANIFEST = 'META-INF/manifest.xml';
const OFFICE_FOLDER = /^(?:word|xl|ppt)\/(?:_rels\/|(?:document|workbook|presentation)\.)/;
const OTHER_DOCUMENT = /^(?:visio\/_rels\/|Index\/Document\.iwa$)/;
/** Pictures of the text, and what names a printer or a signer. A signature would not hold for the result anyway. */
const DROPPED_NAME =
  /^(?:docProps\/thumbnail\.|Pictures\/TablePreview\d+\.svm$|_xmlsignatures\/|META-INF\/\w*signatures\w*\.xml$)|(?:^|\/)(?:Thumbnails|ObjectReplacements|printerSettings)\//i;
const DROPPED_KIND = /^(?:thumbnail|printerSettings|origin|signature|certificate)$/;
const UNREAD: readonly [nameOrType: RegExp, what: string][] = [
  [/vbaProject[^/]*$|vbaData\.xml$/i, 'macros'],
  [/(?:ole-?Object|activeX)\d*(?:\.bin)?$/i, 'an OLE object'],
  [/[./]rtf$/i, 'RTF'],
  [/\.(?:bin|data)$/i, 'binary data'],
];
const XML_NAME = /\.(?:xml|rels|vml|rdf|psmdcp)$/i;

const extensionOf = (name: string): string => /\.([^./]*)$/.exec(name)?.[1].toLowerCase() ?? '';

/** The part whose relationships these are, which is '' for the package. */
export const ownerOf = (rels: string): string => rels.replace(/_rels\/([^/]*)\.rels$/i, '$1');

export class Package {
  /** As messages show it. */
  readonly name: string;
  readonly format: 'ooxml' | 'odf';
  /** Their names have no leading slash. */
  readonly parts: readonly Listed[];
  private readonly byKey: Map<string, Listed>;
  private readonly folders: Set<string> = new Set();
  /** By the key of a part, or by `*.extension`. */
  private readonly types: Map<string, string> = new Map();
  private readonly relationships: Map<string, Relationship[]> = new Map();
  private readonly dropped: Set<string> = new Set();

  private constructor(name: string, format: Package['format'], parts: readonly Listed[]) {
    this.name = name;
    this.format = format;
    this.parts = parts;
    this.byKey = new Map(parts.map((part) => [keyOf(part.name), part]));
    for (const key of this.byKey.keys())
      for (let folder = path.posix.dirname(key); folder.length > 1; folder = path.posix.dirname(folder))
        this.folders.add(folder);
  }

  /** Undefined if it is another kind of ZIP, such as a NuGet package or an EPUB. */
  static async open(name: string, parts: readonly Listed[]): Promise<Package | undefined> {
    const has = (wanted: string): boolean => parts.some((part) => keyOf(part.name) === keyOf(wanted));
    if (parts.some((part) => OTHER_DOCUMENT.test(part.name))) throw refusal(name, 'a Visio or iWork file');
    const isOdf = has(MANIFEST) ? !has(CONTENT_TYPES) : has('mimetype') && has('content.xml');
    const opened = new Package(name, isOdf ? 'odf' : 'ooxml', parts);
    if (isOdf) await opened.readManifest();
    else {
      await opened.readRelationships('_rels/.rels');
      if (opened.mainPart === undefined && !parts.some((part) => OFFICE_FOLDER.test(part.name))) return undefined;
      await opened.readContentTypes();
      for (const part of parts) if (extensionOf(part.name) === 'rels') await opened.readRelationships(part.name);
    }
    opened.refuseUnread();
    return opened;
  }

  /** Such as `xl/workbook.xml`. */
  get mainPart(): string | undefined {
    if (this.format === 'odf') return 'content.xml';
    return this.relationshipsOf('').find(({ kind }) => kind === 'officeDocument')?.part;
  }

  part(name: string): Listed | undefined {
    return this.byKey.get(keyOf(name));
  }

  /** Whether it is a part, or a folder of parts. */
  has(name: string): boolean {
    return this.byKey.has(keyOf(name)) || this.folders.has(keyOf(name).replace(/\/$/, ''));
  }

  /** Its media type, or ''. That of an OpenDocument file as a whole is `typeOf('/')`. */
  typeOf(name: string): string {
    return this.types.get(keyOf(name)) ?? this.types.get(`*.${extensionOf(name)}`) ?? '';
  }

  relationshipsOf(name: string): readonly Relationship[] {
    return this.relationships.get(keyOf(name)) ?? [];
  }

  /** The name that a target has from the root. */
  resolve(target: string, from: string): string {
    const name = targetOf(target, from);
    return this.part(name)?.name ?? name;
  }

  isXml(name: string): boolean {
    const type = this.typeOf(name);
    return XML_NAME.test(name) || (/[+/]xml$|vmlDrawing$/.test(type) && !/svg|html/.test(type));
  }

  isDropped(name: string): boolean {
    return DROPPED_NAME.test(name.replace(/^\//, '')) || this.dropped.has(keyOf(ownerOf(name)));
  }

  /** Whether only dropped parts have this extension. */
  dropsAll(extension: string): boolean {
    const parts = this.parts.filter(({ name }) => extensionOf(name) === extension.toLowerCase());
    return parts.length > 0 && parts.every(({ name }) => this.isDropped(name));
  }

  /** Tells the tokens of a part, if there is one of that name. */
  async scan(name: string, handler: XmlHandler): Promise<void> {
    const part = this.part(name);
    if (part !== undefined) await scan(`${this.name}!${name}`, part.content(), this.format === 'ooxml', handler);
  }

  private readContentTypes(): Promise<void> {
    const open = (tag: Tag): void => {
      const name = attributeOf(tag, 'PartName')?.text ?? `*.${attributeOf(tag, 'Extension')?.text}`;
      this.types.set(keyOf(name), attributeOf(tag, 'ContentType')?.text ?? '');
    };
    return this.scan(CONTENT_TYPES, { open });
  }

  private readRelationships(name: string): Promise<void> {
    const found: Relationship[] = [];
    this.relationships.set(keyOf(ownerOf(name)), found);
    const open = (tag: Tag): void => {
      if (tag.local !== 'Relationship') return;
      const [id, type, target, mode] = ['Id', 'Type', 'Target', 'TargetMode'].map(
        (key) => attributeOf(tag, key)?.text ?? '',
      );
      const kind = kindOfType(type);
      const part = mode === 'External' ? undefined : this.resolve(target, ownerOf(name));
      if (part !== undefined && DROPPED_KIND.test(kind)) this.dropped.add(keyOf(part));
      found.push({ id, kind, part });
    };
    return this.scan(name, { open });
  }

  private readManifest(): Promise<void> {
    const open = (tag: Tag): void => {
      if (tag.local === 'encryption-data')
        throw unreadPart(this.name, 'it is encrypted; save it again without a password');
      const name = attributeOf(tag, 'manifest:full-path')?.text;
      if (name !== undefined) this.types.set(keyOf(name), attributeOf(tag, 'manifest:media-type')?.text ?? '');
    };
    return this.scan(MANIFEST, { open });
  }

  private refuseUnread(): void {
    for (const { name, size } of this.parts) {
      if (size === 0 || this.isDropped(name)) continue;
      const what = UNREAD.find(([sign]) => sign.test(name) || sign.test(this.typeOf(name)))?.[1];
      if (what !== undefined && !this.isXml(name))
        throw unreadPart(
          `${this.name}!${name}`,
          `the document holds ${what}, whose text cannot be seen; save a copy without that, or convert it to text`,
        );
    }
  }
}
