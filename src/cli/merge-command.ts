import type { Command } from 'commander';
import { MaskpipeError } from '../core/errors.js';
import { readKey } from '../core/pseudonym/key.js';
import { merge } from '../core/stats/merge.js';
import { Guard } from '../node/files/guard.js';
import { STANDARD } from '../node/files/input.js';
import { statIfThere } from '../node/files/output.js';
import { walk } from '../node/files/walk.js';
import { statsJson, writePrivately } from '../node/files/write-result.js';
import { WorkFolder } from '../node/shards/work-folder.js';
import { addToVault, readVault } from '../node/vault-file.js';
import { type Flags, refuseTogether } from './flags.js';
import { readStats } from './read-stats.js';
import { say, warn } from './terminal.js';

const MOST_NAMED = 50;

export function define(command: Command): void {
  command.description('Combines the sidecars of runs with one dictionary and the same options.');
  command.argument('<sidecars...>', 'files, folders to search for *.stats.json, or OUT.shards');
  command.option('-o, --output <file>', 'write here, not to standard output');
  command.option('--mixed', 'sum runs whose lists or options differ, by the names of their terms');
  command.option('--vault <file>', 'the inputs are vaults: add what they know to this one');
  command.option('--key-file <file>', 'the key of the vaults, in place of MASKPIPE_KEY');
  command.addHelpText(
    'after',
    '\nExamples:\n  maskpipe merge a.stats.json b.stats.json -o all.json\n  maskpipe merge clean.shards -o clean.stats.json',
  );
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

function mergeVaults(inputs: string[], { vault, keyFile }: Flags): number {
  const key = readKey({ keyFile }, warn);
  for (const input of inputs) addToVault(vault as string, key, readVault(input, key), warn);
  return 0;
}

/** Finishes the files that were split. Returns the sidecars that are there, and whether they are all. */
async function finishShards(work: WorkFolder): Promise<{ sidecars: string[]; isWhole: boolean }> {
  const { shards, splits } = work.read();
  const all = Array.from({ length: shards }, (_, index) => index + 1);
  const missing = new Set(all.filter((shard) => statIfThere(work.sidecarOf(shard)) === undefined));
  const named = [...missing]
    .slice(0, MOST_NAMED)
    .map((shard) => `${shard}/${shards}`)
    .join(', ');
  const more = missing.size > MOST_NAMED ? ` and ${missing.size - MOST_NAMED} more` : '';
  const problem = `${work.path}: missing shard ${named}${more}; run each with --shard, and merge again`;
  if (missing.size === shards) throw new MaskpipeError('INVALID_STATS', problem);
  if (missing.size > 0) say(problem);
  let isWhole = missing.size === 0;
  for (const [index, split] of missing.size === 0 ? splits.entries() : []) {
    const isJoined = await work.join(index, split);
    if (isJoined) work.removeParts(index, split);
    else say(`${split.path}: some of its parts failed or are gone; run the shards again`);
    isWhole &&= isJoined;
  }
  return { sidecars: all.filter((shard) => !missing.has(shard)).map((shard) => work.sidecarOf(shard)), isWhole };
}

export async function run(inputs: string[], flags: Flags): Promise<number> {
  refuseTogether(flags, ['vault', 'output']);
  if (flags.vault !== undefined) return mergeVaults(inputs, flags);
  const { output = STANDARD, mixed } = flags;
  const sidecars: string[] = [];
  let [hasShards, isWhole] = [false, true];
  for (const input of inputs) {
    const work = new WorkFolder(input);
    const found = work.isThere ? await finishShards(work) : { sidecars: sidecarsAt(input), isWhole: true };
    for (const sidecar of found.sidecars) sidecars.push(sidecar);
    hasShards ||= work.isThere;
    isWhole &&= found.isWhole;
  }
  const guard = new Guard();
  for (const sidecar of sidecars) guard.protect(sidecar, 'one of the sidecars');
  guard.claim(output, 'the merged sidecar');
  const merged = merge(
    sidecars.map((sidecar) => readStats(sidecar)),
    sidecars,
    warn,
    mixed,
  );
  const { awaitsParts, ...lacking } = merged;
  writePrivately(output, statsJson(isWhole ? merged : { ...lacking, complete: false }));
  if (!hasShards || (isWhole && merged.complete)) return 0;
  const lack = isWhole ? 'the files that failed, which maskpipe report lists' : 'what is named above';
  say(`the sidecar was written, as incomplete; the output lacks ${lack}`);
  // A scheduler goes by this, as it would by the code of one process.
  return 2;
}
