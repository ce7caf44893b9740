import type { WarnAt } from '../errors.js';
import type { Kernel } from '../kernel/kernel.js';
import type { Matcher } from '../match/window.js';
import type { Folder } from '../text/folder.js';

/** Where a byte of a text stands in the stream; undefined if it is encoded there. */
export type OffsetOf = (at: number) => number | undefined;

/** What the streams of one masker need to search decoded text. */
export interface Decoding {
  readonly kernel: Kernel;
  readonly folder: Folder;
  /** A bit for each reading that is on. */
  readonly readings: number;
  readonly fillByte: number;
  newMatchers(reading: number, warn: WarnAt, offsetOf: OffsetOf): readonly Matcher[];
  /** Some readings are for some entries only. Gives the rank of a hit that one has found, or undefined to drop it. */
  rankIn(reading: number, rank: number, text: () => string): number | undefined;
  isSecret(rank: number): boolean;
  /** Whether it is of a regex or a detector. */
  isPattern(rank: number): boolean;
  /** Whether a hit, by its addresses in the source, is one that only a wrong decoding shows. */
  isMisread(rank: number, context: number, start: number, end: number): boolean;
  /** Whether a match of this many bytes in binary data is more than chance. */
  isBeyondChance(rank: number, length: number): boolean;
  /** Whether a match may begin with one of the bytes that this character of base64 begins. */
  mayOpenMatch(character: number): boolean;
}
