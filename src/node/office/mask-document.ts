// Masks an Office or OpenDocument file part by part. It is released whole, once it has been searched again, or not at all.

import { warnerFor } from '../../core/engine/engine.js';
import { MaskpipeError } from '../../core/errors.js';
import { watched } from '../archive/expansion.js';
import type { ArchiveMasker } from '../archive/mask-archive.js';
import { type Body, type Listed, type Member, writeTo } from '../archive/member.js';
import { piecesOf, Spool } from '../archive/spool.js';
import { HeaderTexts } from '../files/header-texts.js';
import type { Chunks } from '../files/input.js';
import type { Output } from '../files/output.js';
import type { Job } from '../files/plan.js';
import type { Kind, OfficeDocument } from './kind.js';
import { kindOf } from './kinds.js';
import { Names } from './names.js';
import { Package } from './package.js';
import { PartMasker } from './part-masker.js';
import { GivenMasks, Search } from './search.js';
import { unreadPart } from './xml-scanner.js';
import { Transcoder } from './xml-text.js';

/** Their text is drawn, often a few letters at a time. */
const METAFILE = /\.(?:emf|wmf|emz|wmz|svm|pict?|wdp|eps)$/i;
const DRAWN_TEXT = 'this is an image, in which terms may be missed; look at it, or remove it';
/** Word shows such a part, an altChunk, as a piece of the document. */
const WEB_PAGE = /[./](?:x?html?|mht(?:ml)?|xhtml\+xml|rfc822)$/i;
const TAGGED_TEXT =
  'a part is HTML, where a term is missed if its format changes inside it; open the document in Word and save it again';
const LONGEST_MEDIA_TYPE = 100;

/** One pass over a package. */
class Pass implements OfficeDocument {
  readonly package: Package;
  readonly search: Search;
  readonly names: Names;
  kind: Kind | undefined;

  constructor(parts: Package, search: Search) {
    this.package = parts;
    this.search = search;
    this.names = new Names(search);
  }

  async prepare(): Promise<void> {
    this.kind = await kindOf(this);
  }

  /** Returns whether it has changed. */
  maskXml(name: string, chunks: Chunks, output: Output | undefined): Promise<boolean> {
    const transcoder = new Transcoder();
    const text = transcoder.read(`${this.package.name}!${name}`, chunks);
    const writer = output && transcoder.writer(output);
    const rules = this.kind?.rulesFor(name);
    return rules?.whole?.(text, writer) ?? new PartMasker(this, name, rules, writer).run(text);
  }
}

class DocumentMasker {
  private readonly host: ArchiveMasker;
  private readonly given: GivenMasks = new GivenMasks();
  private readonly pass: Pass;
  /** The new names of the XML parts that have changed. */
  private readonly changed: string[] = [];
  private readonly dropped: string[] = [];

  constructor(host: ArchiveMasker, parts: Package) {
    this.host = host;
    this.pass = new Pass(parts, new Search(host.unpacking.context.compilation, host.opened.tally, this.given));
  }

  async run(): Promise<void> {
    const { host, pass } = this;
    const { unpacking, opened } = host;
    const result = opened.output && new Spool(unpacking.spoolFolder, false);
    try {
      await this.viewing(opened.name, () => pass.prepare());
      for await (const member of (await host.open(opened.content, result)).members) await this.maskMember(member);
      if (pass.search.matches + this.changed.length + this.dropped.length > 0) unpacking.changes++;
      const warnings = pass.kind?.end?.() ?? [];
      if (result === undefined) return;
      for (const warning of warnings) unpacking.context.warn(`${opened.name}: ${warning}`);
      if (this.changed.length > 0 && !unpacking.context.compilation.engine.restores) await this.searchAgain(result);
      await writeTo(opened.output, piecesOf(result));
      for (const path of this.dropped) unpacking.bundles.noteExcluded(path);
    } finally {
      result?.discard();
    }
  }

  private jobOf(path: string): Job {
    return { path, ownName: '', wasNamed: false, inPlace: false, size: 0, root: this.host.unpacking.root };
  }

  /** If the run only inspects, what the work searches is shown under this path. */
  private async viewing<Result>(path: string, work: () => Promise<Result>): Promise<Result> {
    const { search } = this.pass;
    const { unpacking, opened } = this.host;
    search.viewer = unpacking.bundles.viewerFor?.({ job: this.jobOf(path), tally: opened.tally });
    try {
      return await work();
    } finally {
      search.viewer?.end();
      await unpacking.context.stream?.drain();
    }
  }

  private async maskMember(member: Member): Promise<void> {
    const { host, pass } = this;
    const { unpacking, opened } = host;
    const path = member.name === '' ? opened.name : `${opened.name}!${member.name}`;
    if (member.problem !== undefined) throw unreadPart(path, member.problem);
    if (pass.package.isDropped(member.name)) {
      if (member.kind === 'file') this.dropped.push(path);
      // A check is of the document as it is.
      if (opened.output === undefined && member.content)
        await this.maskFile(member.name, member.content(), path, undefined);
      return;
    }
    const spool = opened.output && new Spool(unpacking.spoolFolder, false);
    try {
      const names = { targetOf: (name: string): string => pass.names.pathOf(name) };
      const texts = new HeaderTexts(host.textsOf(path, opened.tally), unpacking.context.sniff, names);
      await this.viewing(path, async () => {
        const write = member.prepare(texts);
        await write(member.content && (await this.maskContent(member.name, member.content(), path, spool)));
      });
    } finally {
      spool?.discard();
    }
  }

  private async maskContent(name: string, chunks: Chunks, path: string, spool?: Spool): Promise<Body | undefined> {
    const { pass } = this;
    const { tally } = this.host.opened;
    const size = pass.package.part(name)?.size;
    if (name === 'mimetype' && size !== undefined && size <= LONGEST_MEDIA_TYPE) {
      let type = '';
      for await (const chunk of pass.package.part(name)?.content() ?? []) type += Buffer.from(chunk).toString();
      if (/^application\/vnd\.(?:oasis\.opendocument|sun\.xml)\.[a-z.-]+\s*$/.test(type)) return undefined;
    }
    if (!pass.package.isXml(name)) return this.maskFile(name, chunks, path, spool);
    const before = tally.bytesIn;
    const counted = watched(chunks, (length) => {
      this.host.unpacking.context.signal?.throwIfAborted();
      tally.bytesIn += length;
    });
    const hasChanged = await pass.maskXml(name, counted, spool);
    if (spool === undefined) return undefined;
    tally.bytesOut += hasChanged ? spool.size : tally.bytesIn - before;
    if (hasChanged) this.changed.push(pass.names.pathOf(name));
    return { bytes: spool, hasChanged };
  }

  /** A picture or an embedded file is masked as a member of an archive is, but its failure is the document's. */
  private async maskFile(
    name: string,
    chunks: Chunks,
    path: string,
    spool: Spool | undefined,
  ): Promise<Body | undefined> {
    const { host } = this;
    const { bundles, context } = host.unpacking;
    const job = this.jobOf(path);
    let body: Body | undefined;
    let failure: unknown;
    await bundles.record(job, async (tally) => {
      try {
        const spools = spool && { masked: spool, original: undefined };
        body = await host.maskContent(chunks, job, tally, host.textsOf(path, tally), spools);
        if (METAFILE.test(path) && tally.warnings.length === 0)
          warnerFor(context.compilation.engine, tally)(DRAWN_TEXT);
        if (WEB_PAGE.test(name) || WEB_PAGE.test(this.pass.package.typeOf(name)))
          warnerFor(context.compilation.engine, tally)(TAGGED_TEXT);
      } catch (error) {
        failure = error;
      }
    });
    if (failure !== undefined) throw failure;
    return body;
  }

  private async searchAgain(result: Spool): Promise<void> {
    const { unpacking, opened } = this.host;
    const { listed = [] } = await this.host.open({ ...opened.content, file: result }, undefined);
    const search = new Search(unpacking.context.compilation, undefined, this.given);
    const pass = new Pass((await Package.open(opened.name, listed)) as Package, search);
    await pass.prepare();
    for (const name of this.changed) {
      const part = pass.package.part(name);
      if (part !== undefined) await pass.maskXml(name, part.content(), undefined);
      if (search.matches > 0)
        throw new MaskpipeError(
          'UNSUPPORTED_INPUT',
          `${opened.name}!${name}: a term is still there after masking, so nothing is written; convert the document to text, and mask that`,
        );
    }
  }
}

/** Returns false, with nothing written, if the ZIP is no document after all. */
export async function maskDocument(host: ArchiveMasker, listed: readonly Listed[]): Promise<boolean> {
  const parts = await Package.open(host.opened.name, listed);
  if (parts !== undefined) await new DocumentMasker(host, parts).run();
  return parts !== undefined;
}
