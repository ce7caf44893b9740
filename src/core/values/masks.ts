import type { Place } from '../match/fields/fields.js';

/** What the copier of values needs from a masker, or from a vault's restorer. */
export interface ValueMasks {
  readonly keepsKeys: boolean;
  /** It puts names back. Nothing can leak, so what cannot be read is left as it is. */
  readonly restores: boolean;
  /** Undefined if there are no fields. */
  readonly root: Place | undefined;
  /** The place of what is a credential whatever its name. Undefined unless credentials are sought. */
  readonly secrets: Place | undefined;
  text(text: string, place: Place | undefined): string;
  bytes(bytes: Uint8Array): Uint8Array;
  /** The matches in a plain text, but for the values of fields. They are not counted. */
  locate(text: string): readonly { start: number; end: number }[];
}

/** Well above real data, and well below what the stack holds. */
export const DEEPEST = 1000;

/** Two keys may mask alike, and neither value may be lost. */
export function freeKey(key: string, isTaken: (key: string) => boolean): string {
  let free = key;
  for (let number = 2; isTaken(free); number++) free = `${key} (${number})`;
  return free;
}
