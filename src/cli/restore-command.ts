import type { Command } from 'commander';
import { restoringCompilation } from '../core/api/vault.js';
import { MaskpipeError } from '../core/errors.js';
import { readKey } from '../core/pseudonym/key.js';
import { Guard } from '../node/files/guard.js';
import { readVault } from '../node/vault-file.js';
import { addFlags } from './add-flags.js';
import { protectSources, settingsFrom } from './dictionaries.js';
import { type Flags, refuseTogether } from './flags.js';
import { runOverFiles } from './run.js';

export function define(command: Command): void {
  command.description('Puts names back in place of the pseudonyms that a vault knows.');
  addFlags(command.argument('[inputs...]', 'files and folders (default: standard input)'), [
    'Pseudonyms',
    'Input',
    'Output',
  ]);
  command.option('--config <file>', 'take the vault and the key file from these settings');
  command.addHelpText('after', '\nExample:\n  maskpipe restore --vault names.vault < reply.txt');
}

export function run(inputs: string[], flags: Flags): Promise<number> {
  const { vault, ...others } = flags;
  if (vault === undefined)
    throw new MaskpipeError('INVALID_OPTION', 'restore needs --vault FILE, the one given when masking');
  refuseTogether(flags, ['output', 'outDir', 'inPlace']);
  const settings = settingsFrom(others);
  const compilation = restoringCompilation(readVault(vault, readKey(settings, settings.onWarning)), settings);
  const guard = new Guard('--out-dir');
  protectSources(guard, flags);
  guard.protect(vault, 'the vault');
  return runOverFiles(compilation, inputs, { ...flags, stats: false, jobs: 1 }, guard, 'restored');
}
