// The core's masker and vault, with Node's streams and files.
import fs from 'node:fs';
import { maskerOf, type OpenStream, type Masker as PortableMasker } from '../core/api/masker.js';
import type { Usage } from '../core/api/usage.js';
import { type Vault as PortableVault, type VaultOptions, vaultOf } from '../core/api/vault.js';
import { buildCompilation, type Compilation } from '../core/compile/compilation.js';
import type { Dictionary } from '../core/compile/entries.js';
import { MaskpipeError } from '../core/errors.js';
import { settingsOf } from '../core/options/settings.js';
import { emitWarning, type MaskOptions } from '../core/options/table.js';
import type { Stats } from '../core/stats/stats.js';
import type { VaultHandle } from '../core/vault/store.js';
import { attempt } from './files/file-error.js';
import type { FileOptions } from './run/file-options.js';
import { type NodeStreams, nodeStreams } from './streams.js';
import { addToVault } from './vault-file.js';

export interface Masker extends Omit<PortableMasker, 'scanner' | 'withVault'>, NodeStreams {
  /** Masks a file, an archive or a folder as the command does, and resolves to its statistics. */
  maskFile(input: string | URL, output: string | URL, options?: FileOptions): Promise<Stats>;
  /** A masker on the same tables that writes this vault's pseudonyms, with its key, and counts apart. It is cheap. */
  withVault(vault: VaultHandle): Masker;
}

export interface Restorer extends Pick<Masker, 'stream' | 'webStream' | 'scanner'> {
  restore(text: string): string;
}

export interface Vault extends Omit<PortableVault, 'scanner'>, NodeStreams {
  /** Adds what it knows to the vault in this file, which is made if it is not there. */
  save(path: string): Promise<void>;
}

export type RestoreOptions = Omit<VaultOptions, 'bytes'>;

const nodeMethods = (
  open: OpenStream,
  compilation: Compilation,
  usage: Usage,
): NodeStreams & Pick<Masker, 'maskFile'> => ({
  ...nodeStreams(open),
  maskFile: async (input, output, options) =>
    (await import('./run/library-run.js')).maskPath(compilation, usage, input, output, options),
});

export const nodeMaskerOf = (compilation: Compilation): Masker => maskerOf(compilation, nodeMethods);

/** Builds a masker. Build one for a dictionary and keep it: this is the costly step. */
export function compile(dictionary: Dictionary, options: MaskOptions = {}): Masker {
  return nodeMaskerOf(buildCompilation(dictionary, settingsOf(options)));
}

function nodeVaultOf(name: string, options: VaultOptions): Vault {
  return vaultOf(
    name,
    options,
    nodeMaskerOf,
    (vault, restorer, { key, records }): Vault => ({
      ...vault,
      stream: () => restorer().stream(),
      scanner: () => restorer().scanner(),
      save: async (path) => addToVault(path, key, records, options.onWarning ?? emitWarning),
    }),
  );
}

/** A vault in memory. */
export const createVault = (options: VaultOptions = {}): Vault => nodeVaultOf('the vault', options);

/** Reads a vault's file into memory as it is now; call it again to take in the pseudonyms added since. */
export async function loadVault(path: string, options: RestoreOptions = {}): Promise<Vault> {
  if (typeof path !== 'string') throw new MaskpipeError('INVALID_OPTION', 'loadVault takes a path, as a string');
  return nodeVaultOf(path, { ...options, bytes: attempt('READ_FAILED', path, () => fs.readFileSync(path)) });
}
