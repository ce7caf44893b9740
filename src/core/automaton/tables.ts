import type { MatchMode } from '../dictionary/entry.js';
import type { Folding } from '../text/character.js';

/** The options that the tables depend on. */
export interface TableOptions extends Folding {
  readonly match: MatchMode;
  readonly lineBuffered: boolean;
  readonly fuzzy: boolean;
  readonly variants: boolean;
  readonly people: boolean;
  readonly decode: boolean;
}

/** The numbers that the kernel needs to read the tables. See kernel/assembly/settings.ts. */
export interface Shape {
  nodeCount: number;
  denseCount: number;
  rowShift: number;
  longestPattern: number;
  anyFlags: number;
  allFlags: number;
  keyShift: number;
  slotCount: number;
  hasFilter: number;
  gramSpan: number;
  caseBit: number;
  startsWithPunctuation: number;
  startsWithDigit: number;
  hasPackedSieve: number;
  opensAt: number;
  openingShift: number;
  trigramShift: number;
  termSlotCount: number;
  termMarkShift: number;
  pairShift: number;
  loneShift: number;
  prefixShift: number;
  nameShift: number;
}

export const KERNEL_SECTIONS = [
  'nodes',
  'labels',
  'patterns',
  'denseRows',
  'levelStarts',
  'surroundings',
  'keySieve',
  'slots',
  'gramMarks',
  'openingSieve',
  'trigramMarks',
  'standIns',
  'termSlots',
  'termMarks',
  'pairSieve',
  'loneSieve',
  'symbolCodes',
  'prefixMarks',
  'nameLinks',
] as const;
export type KernelSection = (typeof KERNEL_SECTIONS)[number];

export interface Tables {
  shape: Shape;
  sections: Record<KernelSection, Uint8Array>;
  /** The code point of each symbol. */
  alphabet: Int32Array;
  /** For each entry, the first entry that is the same text: itself, unless it was merged. */
  leaders: Int32Array;
  /** The entries that are needed beyond the automaton: globs, fuzzy terms, regular expressions and secrets. */
  special: Int32Array;
  /** The parts of people's names: see people/format.ts. */
  parts: Int32Array;
  /** In symbols, of a match that joins such parts. */
  longestName: number;
  /** Entries that are neither merged nor allowed phrases, and the parts that people share. */
  termsTotal: number;
  /** Of any one pattern. */
  mostSpaces: number;
  hasNumbers: boolean;
}

export function bytesOf(array: ArrayBufferView): Uint8Array {
  return new Uint8Array(array.buffer, array.byteOffset, array.byteLength);
}
