import { type FinderOptions, TextFinder } from '../engine/edits.js';
import type { Engine } from '../engine/engine.js';
import { type Edit, type EditFinder, type Switch, switched } from '../engine/finder.js';
import type { Clip } from '../engine/search.js';
import type { WarnAt } from '../errors.js';
import { FieldValues } from '../match/field-values.js';
import { type Fields, SPARED } from '../match/fields/fields.js';
import { isTellingKey } from '../match/fields/terraform.js';
import { isOfUnreadPlan } from '../match/fields/unread-plans.js';
import type { Matcher, Window } from '../match/window.js';
import { ByteQueue } from '../text/byte-queue.js';
import { latin1Of } from '../text/latin1.js';
import { Renamer } from './names.js';
import { bytesIn, type DocumentReader, endOf, firstAfter, type Piece, regionAfter, textIn } from './piece.js';
import { shareOut } from './share-out.js';

/** More unread bytes than this are looked at again only when they have doubled, which keeps the time linear. */
const LONG_WAIT = 2 ** 18;
/** Regions take many times the room of their text, so a long text is read a block at a time. */
const LONGEST_BLOCK = 2 ** 20;
const MAY_NOT_PARSE = 'a match lies in the syntax of the document and is masked there, so it may no longer parse';

function clipping(matcher: Matcher, clip: Clip): Matcher {
  let calls: Window['calls'] | undefined;
  let origin = 0;
  const clippingCalls = (own: Window['calls']): Window['calls'] => ({
    ...own,
    addHit(start: number, end: number, rank: number): void {
      const last = clip(start + origin, end + origin, rank) - origin;
      if (last > start) own.addHit(start, last, rank);
    },
    addAllowed(start: number, end: number): void {
      const last = clip(start + origin, end + origin, SPARED) - origin;
      if (last > start) own.addAllowed(start, last);
    },
  });
  return {
    scan(window: Window): void {
      calls ??= clippingCalls(window.calls);
      origin = window.origin;
      matcher.scan({ ...window, calls });
    },
  };
}

/**
 * The finder for YAML, XML, TOML, INI and SQL. The source is searched as the text that it is, so all that is found in text is found.
 * A reader adds the values of fields, and then fits each mask to where it stands.
 */
export class DocumentFinder implements EditFinder {
  settled = 0;
  private readonly reader: DocumentReader;
  private inner: EditFinder;
  private readonly values: FieldValues | undefined;
  private readonly renamer: Renamer;
  private maskChar: string;
  private readonly onlyLocates: boolean;
  private readonly warn: WarnAt;
  private readonly unread: ByteQueue = new ByteQueue();
  private awaited = 0;
  /** Those that are being searched, and their edits so far. */
  private readonly pieces: Piece[] = [];
  private edits: Edit[] = [];

  constructor(engine: Engine, reader: DocumentReader, options: FinderOptions, warn: WarnAt) {
    const { fields } = engine;
    this.reader = reader;
    this.values = fields && new FieldValues(fields);
    this.renamer = new Renamer(reader.notInName);
    this.maskChar = engine.masks.maskChar;
    this.onlyLocates = options.onlyLocates === true;
    this.warn = warn;
    const adapt = (given: Engine): Engine => {
      const own = options.adapt?.(given) ?? given;
      const { fields: wanted } = own;
      if (wanted === undefined || reader.leavesFields) return own;
      // A field that is found in the text may run on into a comment or the next member, and would hide the matches there.
      const clip: Clip = (start, end, rank) => (wanted.entries.has(rank) ? this.endOfField(start, end, wanted) : end);
      const newMatchers: Engine['newMatchers'] = (...reading) =>
        own.newMatchers(...reading).map((matcher) => clipping(matcher, clip));
      return Object.create(own, { newMatchers: { value: newMatchers }, clip: { value: clip } });
    };
    const warnUnlessRead: WarnAt = (message, at) => {
      if (at === undefined || !isOfUnreadPlan(message) || !this.isTerraformKeyAt(at)) warn(message, at);
    };
    const own = reader.readsMarks && fields?.credentialEntry !== undefined ? { warn: warnUnlessRead } : {};
    this.inner = new TextFinder(engine, { ...options, ...own, matcher: this.values, adapt });
  }

  /** Whether the parse has a key of a plan or a state here, and not a string that holds one. */
  private isTerraformKeyAt(offset: number): boolean {
    // After a switch, the new search looks back at pieces that are gone.
    if (offset < this.settled) return true;
    const piece = this.pieces[firstAfter(this.pieces, endOf, offset)];
    const regions = piece?.regions() ?? [];
    const region = regions[regionAfter(regions, offset)];
    return region !== undefined && isTellingKey(bytesIn(piece, region.start, region.end));
  }

  switchTo(change: Switch): EditFinder {
    this.inner = switched(this.inner, change);
    this.maskChar = change.to.engine.masks.maskChar;
    return this;
  }

  find(bytes: Uint8Array, isLast: boolean): Edit[] {
    if (bytes.length <= LONGEST_BLOCK) return this.findInBlock(bytes, isLast);
    const edits: Edit[][] = [];
    for (let at = 0; at < bytes.length; at += LONGEST_BLOCK)
      edits.push(
        this.findInBlock(bytes.subarray(at, at + LONGEST_BLOCK), isLast && at + LONGEST_BLOCK >= bytes.length),
      );
    return edits.flat();
  }

  private findInBlock(bytes: Uint8Array, isLast: boolean): Edit[] {
    const { unread } = this;
    unread.append(bytes);
    if (!isLast && unread.length < this.awaited) return [];
    const all = latin1Of(unread.view());
    let length = 0;
    while (length < all.length) {
      const piece = this.reader.next({ start: unread.offset + length, bytes: all.slice(length) }, isLast);
      if (piece === undefined) break;
      this.take(piece);
      length += piece.bytes.length;
    }
    this.edits = this.edits.concat(this.inner.find(unread.view(0, length), isLast));
    unread.drop(length);
    this.awaited = unread.length > LONG_WAIT ? unread.length * 2 : 0;
    const fitted = this.release(isLast ? Infinity : this.inner.settled);
    if (isLast) this.reader.finish?.();
    return fitted;
  }

  private take(piece: Piece): void {
    const { values } = this;
    this.pieces.push(piece);
    if (values === undefined) return;
    for (const { region, place, text } of piece.values.toSorted((a, b) => a.region.start - b.region.start)) {
      if (place?.entry === undefined) continue;
      region.isJudged = true;
      if (place.entry !== SPARED && !values.fields.isMatch(place, text)) continue;
      values.open(region.start, place.entry);
      values.close(region.end);
    }
  }

  /** It is `start` if the parse knows better. */
  private endOfField(start: number, end: number, fields: Fields): number {
    // After a switch, the new search looks back at pieces that are gone.
    if (start < this.settled) return start;
    const piece = this.pieces[firstAfter(this.pieces, endOf, start)];
    const regions = piece.regions();
    const region = regions[regionAfter(regions, start)];
    if (region?.kind === 'text') return end;
    if (region === undefined || region.start > start + 1 || (region.isJudged && start <= region.start)) return start;
    const isOwnMask =
      (region.kind === 'comment' && /^\*+$/.test(bytesIn(piece, start, end))) ||
      (end > region.end && fields.isMask(textIn(piece, start, region.end)));
    const isNoValue = region.kind === 'tag' || (start < region.start && region.kind !== 'comment');
    return isOwnMask || isNoValue ? start : Math.min(end, region.end);
  }

  /** Pieces that a match joins are fitted as one. */
  private release(decided: number): Edit[] {
    const { pieces, edits } = this;
    const fitted: Edit[][] = [];
    let [firstPiece, firstEdit, next, reach] = [0, 0, 0, 0];
    for (let index = 0; index < pieces.length && endOf(pieces[index]) <= decided; index++) {
      const end = endOf(pieces[index]);
      for (; next < edits.length && edits[next].matchStart < end; next++)
        reach = Math.max(reach, edits[next].matchEnd, edits[next].end);
      if (reach > end) continue;
      fitted.push(this.fit(pieces.slice(firstPiece, index + 1), edits.slice(firstEdit, next)));
      [firstPiece, firstEdit, this.settled] = [index + 1, next, end];
    }
    pieces.splice(0, firstPiece);
    edits.splice(0, firstEdit);
    return fitted.flat();
  }

  private fit(pieces: readonly Piece[], edits: Edit[]): Edit[] {
    if (this.onlyLocates || (edits.length === 0 && !this.renamer.isInUse)) return edits;
    const source = { start: pieces[0].start, bytes: pieces.map(({ bytes }) => bytes).join('') };
    const regions = pieces.length === 1 ? pieces[0].regions(edits) : pieces.flatMap((piece) => piece.regions(edits));
    const editsIn = shareOut(edits, regions, source, this.maskChar);
    const unmatched = this.renamer.rename(regions, editsIn, source);
    if (unmatched !== undefined) this.warn(MAY_NOT_PARSE, unmatched);
    const fitted: Edit[] = [];
    for (const [region, own] of editsIn) {
      if (region.kind === 'syntax') this.warn(MAY_NOT_PARSE, region.start);
      else if (region.kind !== 'text' && region.kind !== 'name') this.reader.fit(region, own, source);
      for (const edit of own) fitted.push(edit);
    }
    fitted.sort((left, right) => left.start - right.start || left.end - right.end);
    // A repair gives way to a mask within it.
    const overlaps = ({ start, end }: Edit, index: number): boolean =>
      fitted[index + 1]?.start < end || fitted[index - 1]?.end > start;
    return fitted.filter(
      (edit, index) => edit.matchEnd > edit.matchStart || edit.start === edit.end || !overlaps(edit, index),
    );
  }
}
