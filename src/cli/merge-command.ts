import type { Command } from 'commander';
import { MaskpipeError } from '../core/errors.js';
import { merge } from '../core/stats/merge.js';
import { Guard } from '../node/files/guard.js';
import { STANDARD } from '../node/files/input.js';
import { statIfThere } from '../node/files/output.js';
import { walk } from '../node/files/walk.js';
import type { Flags } from './flags.js';
import { readStats } from './read-stats.js';
import { warn } from './terminal.js';
import { statsJson, writePrivately } from './write-result.js';

export function define(command: Command): void {
  command.description('Combines the sidecars of runs with one dictionary and the same options.');
  command.argument('<sidecars...>', 'files, or folders to search for *.stats.json');
  command.option('-o, --output <file>', 'write here, not to standard output');
  command.option('--mixed', 'sum runs whose lists or options differ, by the names of their terms');
  command.addHelpText('after', '\nExample:\n  maskpipe merge a.stats.json b.stats.json -o all.json');
}

function sidecarsAt(input: string): string[] {
  if (!statIfThere(input)?.isDirectory()) return [input];
  const found = [...walk(input, warn)].filter(
    ({ path, stat }) => stat === undefined || (stat.isFile() && path.endsWith('.stats.json')),
  );
  if (found.length === 0)
    throw new MaskpipeError('INVALID_STATS', `${input}: there is no .stats.json file in it; check the path`);
  return found.map(({ path }) => path);
}

export function run(inputs: string[], { output = STANDARD, mixed }: Flags): number {
  const sidecars = inputs.flatMap(sidecarsAt);
  const guard = new Guard();
  for (const sidecar of sidecars) guard.protect(sidecar, 'one of the sidecars');
  guard.claim(output, 'the merged sidecar');
  writePrivately(output, statsJson(merge(sidecars.map(readStats), sidecars, warn, mixed)));
  return 0;
}
