// What tar and ZIP have in common.
import { MaskpipeError } from '../../core/errors.js';
import type { Chunks } from '../files/input.js';
import type { Output } from '../files/output.js';
import type { RandomAccess } from './spool.js';

export type MaskText = (text: string) => string;

export interface MaskedMember {
  readonly name: string;
  readonly target: string | undefined;
  readonly body: RandomAccess | undefined;
}

export interface Member {
  readonly name: string;
  readonly kind: 'file' | 'folder' | 'symlink' | 'hardlink' | 'device';
  /** Of a link. */
  readonly target?: string | undefined;
  /** Why it cannot be read, and the mend. */
  readonly problem?: string | undefined;
  /** Its bytes. They need not be read to the end. */
  chunks(): Chunks;
  /** Masks its owner, comment and the like, and returns what writes it to the new archive. */
  prepare(mask: MaskText): (masked: MaskedMember) => Promise<void>;
}

/** An archive that is read, and the new one that is written if there is an output. */
export interface Archive {
  readonly members: AsyncIterable<Member>;
  /** The total size of its members, if it says so beforehand. */
  readonly declaredSize: number;
  finish(mask: MaskText): Promise<void>;
  close(): void;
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

/** Copies what a library writes to the output. The result rejects if either fails. */
export function passOn(stream: AsyncIterable<Uint8Array>, output: Output): Promise<void> {
  const passing = (async (): Promise<void> => {
    for await (const chunk of stream) {
      output.write(chunk);
      await output.drain();
    }
  })();
  // It is awaited with each member.
  passing.catch((): void => {});
  return passing;
}

/** Waits for a step, or for the failure of the whole. Unlike Promise.race, it leaves nothing behind for each step. */
export function waiterOn(
  whole: Promise<void>,
): (step: (done: (error?: Error | null) => void) => void) => Promise<void> {
  let failure: unknown;
  let fail: ((error: unknown) => void) | undefined;
  whole.catch((error: unknown): void => {
    failure = error;
    fail?.(error);
  });
  return (step): Promise<void> =>
    new Promise((resolve, reject) => {
      fail = reject;
      // The failure of the whole says more than that of a step that it has ended.
      if (failure === undefined) step((error) => (error ? setImmediate(reject, error) : resolve()));
      else reject(failure);
    });
}
