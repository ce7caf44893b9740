import fs from 'node:fs';
import type { Warn } from '../core/errors.js';
import type { VaultRecord, VaultStore } from '../core/platform.js';
import { openVault, sealVault, type VaultRecords } from '../core/vault/format.js';
import { addRecord } from '../core/vault/store.js';
import { PRIVATE, realTarget, writeAtomically } from './files/atomic-file.js';
import { attempt } from './files/file-error.js';
import { withLock } from './files/lock.js';

/** A stream saves again only after this many times as long as the last save took. */
const REST_FACTOR = 10;

export function readVault(path: string, key: Uint8Array): VaultRecords {
  return openVault(
    path,
    attempt('READ_FAILED', path, () => fs.readFileSync(path)),
    key,
  );
}

/** The file that records what each pseudonym stands for. */
export class VaultFile implements VaultStore {
  private readonly path: string;
  private readonly key: Uint8Array;
  private readonly warn: Warn;
  private records: VaultRecords;
  private readonly unsaved: VaultRecords = new Map();
  private exists: boolean;
  private restsUntil = 0;
  private timer: NodeJS.Timeout | undefined;

  constructor(path: string, key: Uint8Array, warn: Warn) {
    this.path = path;
    this.key = key;
    this.warn = warn;
    this.exists = fs.existsSync(path);
    this.records = this.exists ? readVault(path, key) : new Map();
  }

  add(pseudonym: string, record: VaultRecord): void {
    addRecord(this.records.has(pseudonym) ? this.records : this.unsaved, pseudonym, record);
  }

  /** Saves now, or if this is not the end and the last save was a moment ago, shortly. */
  settle(isLast: boolean): void {
    const wait = this.restsUntil - Date.now();
    if (isLast || wait <= 0) this.save();
    else if (this.unsaved.size > 0) this.timer ??= setTimeout(() => this.saveOrWarn(), wait);
  }

  save(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    if (this.unsaved.size === 0 && this.exists) return;
    const started = Date.now();
    const realPath = attempt('WRITE_FAILED', this.path, () => realTarget(this.path));
    withLock(realPath, () => {
      // Another run may have added to it, and then its spellings came first.
      const records = fs.existsSync(realPath) ? readVault(this.path, this.key) : this.records;
      for (const [pseudonym, record] of this.unsaved) addRecord(records, pseudonym, record);
      writeAtomically(this.path, [sealVault(records, this.key)], { permit: PRIVATE, isDurable: true, realPath });
      this.records = records;
    });
    this.unsaved.clear();
    this.exists = true;
    this.restsUntil = Date.now() + (Date.now() - started) * REST_FACTOR;
  }

  private saveOrWarn(): void {
    try {
      this.save();
    } catch (error) {
      // The records stay unsaved, so the stream's next save fails it.
      this.warn((error as Error).message);
    }
  }
}

export function addToVault(path: string, key: Uint8Array, records: VaultRecords, warn: Warn): void {
  const file = new VaultFile(path, key, warn);
  for (const [pseudonym, record] of records) file.add(pseudonym, record);
  file.save();
}
