// --shard: cuts a run's plan down to one shard's share.
import path from 'node:path';
import type { Compilation } from '../core/compile/compilation.js';
import { snifferFor } from '../core/encoding/by-name.js';
import { fingerprintOfValue } from '../core/stats/fingerprint.js';
import { toHex } from '../core/text/hex.js';
import { realTarget } from '../node/files/atomic-file.js';
import { besideFolder, type Plan, type Planned } from '../node/files/plan.js';
import { loadCrypto } from '../node/libraries.js';
import { type Place, placeInJob } from '../node/shards/scheduler.js';
import { piecesFor, piecesOf } from '../node/shards/share-out.js';
import { type Split, WORK_ENDING, WorkFolder } from '../node/shards/work-folder.js';
import { type Flags, shareOf } from './flags.js';
import { warn } from './terminal.js';

function shardOf(text: string, work: WorkFolder): Place {
  if (!/^auto(?:\/|$)/.test(text)) return shareOf('--shard', text);
  const given = text === 'auto' ? undefined : shareOf('--shard', text.replace('auto', '1')).of;
  const place = placeInJob(given, work, warn);
  return { ...place, ...shareOf('--shard', `${place.index}/${place.of}`) };
}

/** It takes in no path above the tree, which machines may mount in different places. */
function hashOfTree({ files, folders }: Plan, outDir: string): string {
  const hash = loadCrypto().createHash('sha256');
  for (const { job, stat } of files)
    hash.update(
      JSON.stringify([job.target && path.relative(outDir, job.target.path), job.size, stat?.mtimeMs, stat?.mode]),
    );
  for (const folder of folders) hash.update(JSON.stringify([path.relative(outDir, folder.path), folder.mode]));
  return toHex(hash.digest());
}

export interface Shard {
  readonly plan: Plan;
  readonly isFirst: boolean;
  /** It is written only when the shard has ended, so that one that was killed counts as missing. */
  readonly sidecar: string;
  /** The last shard to finish a file joins it, so the joining is spread over the machines too. */
  joinFinished(): Promise<void>;
}

export function shardOfPlan(whole: Plan, compilation: Compilation, flags: Flags): Shard {
  const outDir = flags.outDir as string;
  const work = new WorkFolder(besideFolder(outDir, WORK_ENDING));
  const { index, of, numbering } = shardOf(flags.shard as string, work);
  const pieces = piecesOf(whole.files, of, { compilation, sniff: snifferFor(flags.encoding, true) });
  const splitFiles = pieces.filter(({ part, parts }) => parts > 1 && part === 1);
  const splitOf = new Map(splitFiles.map(({ file }, split) => [file, split]));
  const splits = splitFiles.map(
    ({ file, parts }): Split => ({ path: path.relative(outDir, whole.files[file].job.target?.path as string), parts }),
  );
  const { strict, hideTerms, include, exclude } = flags;
  const settings = fingerprintOfValue([compilation.catalog.fingerprint(), strict, hideTerms, include, exclude]);
  work.agree({ version: 1, shards: of, settings, tree: hashOfTree(whole, outDir), splits });
  if (numbering !== undefined) work.recordNumbering(numbering);

  const own = piecesFor(index, of, pieces);
  const files = own.map(({ file, part, parts }): Planned => {
    const planned = whole.files[file];
    if (parts === 1) return planned;
    const name = work.partOf(splitOf.get(file) as number, part);
    const target = { path: name, realPath: realTarget(name) };
    return {
      ...planned,
      job: { ...planned.job, part: { index: part, of: parts }, size: planned.job.size / parts, target },
    };
  });
  return {
    plan: { ...whole, files, sidecar: flags.stats ? whole.sidecar : undefined },
    isFirst: index === 1,
    sidecar: work.sidecarOf(index),
    async joinFinished(): Promise<void> {
      for (const split of new Set(own.flatMap(({ file }) => splitOf.get(file) ?? [])))
        await work.join(split, splits[split]);
    },
  };
}
