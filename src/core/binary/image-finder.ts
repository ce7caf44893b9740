import { figure } from '../dictionary/limits.js';
import type { Engine } from '../engine/engine.js';
import type { Edit, EditFinder } from '../engine/finder.js';
import { MaskpipeError, type WarnAt } from '../errors.js';
import { ByteQueue } from '../text/byte-queue.js';
import { bytesOfLatin1, latin1Of } from '../text/latin1.js';
import { StringsFinder } from './strings-finder.js';

/** A block of metadata is held whole, packed or not. */
export const LONGEST_METADATA: number = 64 * 1024 * 1024;

/** What masks a block of metadata. */
export interface Filler {
  /** Fills the matches in these bytes, which are a part of the block or were unpacked from it. */
  fill(bytes: Uint8Array): boolean;
  warn(message: string): void;
}

/** A stretch of an image. One that has no `mask` passes as it is. */
export interface Block {
  readonly length: number;
  /** Takes a copy of the block, which it may change, and returns what is written in its place. */
  readonly mask?: (bytes: Uint8Array, filler: Filler) => Uint8Array;
}

/** The block that these bytes open; `more` if they are too few to say; `end` if they are no part of the image. */
export type BlockReader = (bytes: Uint8Array) => Block | 'more' | 'end';

const SLICE = 64 * 1024;

/** Searches an image's metadata and not its pixels. From where it ends or is damaged, all is searched. */
export class ImageFinder implements EditFinder {
  private readonly engine: Engine;
  private readonly read: BlockReader;
  private readonly warn: WarnAt;
  private readonly unread: ByteQueue = new ByteQueue();
  private block: Block | undefined;
  private passedTo = 0;
  private rest: StringsFinder | undefined;

  constructor(engine: Engine, read: BlockReader, warn: WarnAt) {
    this.engine = engine;
    this.read = read;
    this.warn = warn;
  }

  get settled(): number {
    return this.unread.offset + (this.rest?.settled ?? 0);
  }

  find(bytes: Uint8Array, isLast: boolean): Edit[] {
    const { unread } = this;
    if (this.rest !== undefined) return this.findInRest(this.rest, bytes, isLast);
    const edits: Edit[] = [];
    unread.append(bytes);
    for (;;) {
      unread.drop(Math.max(0, Math.min(unread.length, this.passedTo - unread.offset)));
      const block = this.block ?? (unread.length === 0 ? 'more' : this.read(unread.view()));
      this.block = undefined;
      if (block === 'end' || (block === 'more' && isLast)) break;
      if (block === 'more') return edits;
      if (block.mask !== undefined && unread.length < block.length) {
        if (isLast) break;
        this.wait(block);
        return edits;
      }
      if (block.mask !== undefined) this.maskBlock(unread.view(0, block.length), block.mask, edits);
      this.passedTo = unread.offset + block.length;
    }
    this.rest = new StringsFinder(this.engine, undefined, (message, at = 0) => this.warn(message, unread.offset + at));
    return edits.concat(this.findInRest(this.rest, unread.view(), isLast));
  }

  private wait(block: Block): void {
    this.block = block;
    if (this.unread.length <= LONGEST_METADATA) return;
    const problem = `the image has over ${figure(LONGEST_METADATA)} bytes of metadata in one block`;
    throw new MaskpipeError('LIMIT_EXCEEDED', `offset ${this.unread.offset}: ${problem}; strip it, or leave it out`);
  }

  private findInRest(rest: StringsFinder, bytes: Uint8Array, isLast: boolean): Edit[] {
    const { offset } = this.unread;
    return rest.find(bytes, isLast).map((edit) => ({
      ...edit,
      start: edit.start + offset,
      end: edit.end + offset,
      matchStart: edit.matchStart + offset,
      matchEnd: edit.matchEnd + offset,
    }));
  }

  /** The matches change nothing by themselves. One edit after them writes the block, with its length and checksum. */
  private maskBlock(source: Uint8Array, mask: NonNullable<Block['mask']>, edits: Edit[]): void {
    const start = this.unread.offset;
    const end = start + source.length;
    const block = source.slice();
    const before = edits.length;
    const warn = (message: string): void => this.warn(message, start);
    const fill = (bytes: Uint8Array): boolean => {
      const finder = new StringsFinder(this.engine, undefined, warn);
      const count = edits.length;
      // What was unpacked has no place of its own, so its matches are said to be all of the block.
      const origin = bytes.buffer === block.buffer ? start + bytes.byteOffset : undefined;
      for (let at = 0; at < bytes.length; at += SLICE) {
        for (const edit of finder.find(bytes.subarray(at, at + SLICE), at + SLICE >= bytes.length)) {
          bytes.set(bytesOfLatin1(edit.text), edit.start);
          const [matchStart, matchEnd] =
            origin === undefined ? [start, end] : [origin + edit.matchStart, origin + edit.matchEnd];
          edits.push({ start, end: start, text: '', entry: edit.entry, matchStart, matchEnd });
        }
      }
      return edits.length > count;
    };
    const masked = mask(block, { fill, warn });
    if (edits.length > before)
      edits.push({ start, end, text: latin1Of(masked), entry: -1, matchStart: start, matchEnd: start });
  }
}
