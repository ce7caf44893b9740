import { MaskpipeError } from '../errors.js';
import type { VaultRecord, VaultStore } from '../platform.js';
import type { VaultRecords } from './format.js';

export function collision(pseudonym: string): MaskpipeError {
  return new MaskpipeError(
    'PSEUDONYM_COLLISION',
    `two different names have the pseudonym ${pseudonym}; give one of them another category, or use a new key`,
  );
}

/** The first spelling stays. */
export function addRecord(records: VaultRecords, pseudonym: string, record: VaultRecord): void {
  const known = records.get(pseudonym);
  if (known === undefined) records.set(pseudonym, record);
  else if (known[1] !== record[1]) throw collision(pseudonym);
}

export class MemoryStore implements VaultStore {
  readonly key: Uint8Array;
  readonly records: VaultRecords;

  constructor(key: Uint8Array, records: VaultRecords) {
    this.key = key;
    this.records = records;
  }

  add(pseudonym: string, record: VaultRecord): void {
    addRecord(this.records, pseudonym, record);
  }

  settle(): void {}
}

/** What users hold of a vault in memory. Its key and names are out of reach, so that logging it shows neither. */
export interface VaultHandle {
  restore(text: string): string;
}

export const stores: WeakMap<object, MemoryStore> = new WeakMap();
export const storeOf = (handle: unknown): MemoryStore | undefined => stores.get(handle as object);
