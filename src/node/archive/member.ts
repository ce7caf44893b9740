// What every kind of archive has in common. Its reader patches what it has read, so all else keeps its bytes.
import { MaskpipeError, type Warn } from '../../core/errors.js';
import type { Recorder } from '../files/context.js';
import type { Charset, HeaderTexts } from '../files/header-texts.js';
import type { Chunks } from '../files/input.js';
import type { Output } from '../files/output.js';
import type { RandomAccess } from './spool.js';

/** A member's content, after masking. */
export interface Body {
  readonly bytes: RandomAccess;
  readonly hasChanged: boolean;
}

export interface Member {
  readonly name: string;
  /** `other` is no file, and is never excluded: a label, a global header, or bytes that belong to no member. */
  readonly kind: 'file' | 'folder' | 'hardlink' | 'special' | 'other';
  /** Of a hard link. */
  readonly target?: string | undefined;
  /** Why it cannot be read, and the mend. */
  readonly problem?: string | undefined;
  /** What is to be masked as a file of this name would be. It need not be read to the end. */
  readonly content?: (() => Chunks) | undefined;
  /** The content has holes, and so must keep its length. */
  readonly isSparse?: boolean;
  /**
   * Masks its header, and returns what writes it. That is given the body if there is content and an output.
   * A member is left out by not calling it.
   */
  prepare(texts: HeaderTexts): (body: Body | undefined) => Promise<void>;
}

/** A member that can be read at any time, and more than once. */
export interface Listed {
  readonly name: string;
  readonly size: number;
  content(): Chunks;
}

/** An archive that is read. The new one is written as its members are asked for, and is whole after the last. */
export interface Archive {
  readonly members: AsyncIterable<Member>;
  /** The total size of its members, if it says so beforehand. */
  readonly declaredSize: number;
  /** It copies an unchanged member from its source, and so needs no bytes for it. */
  readonly copiesUnchanged: boolean;
  /** Set if the names of its members are those of an Office document. */
  readonly listed?: readonly Listed[] | undefined;
  /** Accounts for a member, if not every one is to have a line in the sidecar. */
  readonly record?: Recorder;
}

/** What the reader of an archive is given. */
export interface Setting {
  readonly name: string;
  /** The number of archives around it. */
  readonly depth: number;
  /** Undefined if it is only inspected. */
  readonly output: Output | undefined;
  readonly spoolFolder: string;
  readonly warn: Warn;
  shown(name: Buffer, charset?: Charset): string;
}

/** A failure that shows while a member is worked on, but is that of the archive at this depth. The outermost is 0. */
export class ArchiveFailure extends MaskpipeError {
  readonly depth: number;

  constructor({ code, message, cause }: MaskpipeError, depth: number) {
    super(code, message, { cause });
    this.depth = depth;
  }
}

export function damaged(name: string, kind: string, error: unknown): MaskpipeError {
  if (error instanceof MaskpipeError) return error;
  return new MaskpipeError(
    'READ_FAILED',
    `${name}: cannot read: the ${kind} archive is damaged or cut short; get a good copy`,
    { cause: error },
  );
}

/** The name of bytes that belong to no member. */
export const looseName = (offset: number): string => `(bytes from ${offset})`;

export async function writeTo(output: Output | undefined, pieces: Iterable<Uint8Array>): Promise<void> {
  if (output === undefined) return;
  for (const piece of pieces) {
    if (piece.length > 0) output.write(piece);
    await output.drain();
  }
}
