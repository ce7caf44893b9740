// --shard: cuts a run's plan down to one shard's share.
import path from 'node:path';
import type { Compilation } from '../core/compile/compilation.js';
import { fingerprintOfValue } from '../core/compile/fingerprint.js';
import { snifferFor } from '../core/encoding/by-name.js';
import { MaskpipeError } from '../core/errors.js';
import { toHex } from '../core/text/hex.js';
import { realTarget } from '../node/files/atomic-file.js';
import { besideFolder, type Plan, type Planned } from '../node/files/plan.js';
import { loadCrypto } from '../node/libraries.js';
import { piecesFor, piecesOf } from '../node/shards/share-out.js';
import { type Split, WORK_ENDING, WorkFolder } from '../node/shards/work-folder.js';
import { type Flags, type Share, shareOf } from './flags.js';

/** Each scheduler's index, counted from 0, and the number of its tasks if it tells. */
function placeInJob(): [index: number, count: number] | undefined {
  const number = (name: string): number => Number(process.env[name] || Number.NaN);
  const inSlurm =
    (number('SLURM_ARRAY_TASK_ID') - (number('SLURM_ARRAY_TASK_MIN') || 0)) / (number('SLURM_ARRAY_TASK_STEP') || 1);
  const places: [number, number][] = [
    [inSlurm, number('SLURM_ARRAY_TASK_COUNT')],
    [number('JOB_COMPLETION_INDEX'), Number.NaN],
    [number('AWS_BATCH_JOB_ARRAY_INDEX'), number('AWS_BATCH_JOB_ARRAY_SIZE')],
  ];
  return places.find(([index]) => !Number.isNaN(index));
}

function shardOf(text: string): Share {
  const [word, given] = text.split('/');
  if (word !== 'auto') return shareOf('--shard', text);
  const place = placeInJob();
  if (place === undefined)
    throw new MaskpipeError(
      'INVALID_OPTION',
      '--shard auto needs a Slurm array, or an indexed job of Kubernetes or AWS Batch; elsewhere give --shard K/N',
    );
  if (given === undefined && Number.isNaN(place[1]))
    throw new MaskpipeError(
      'INVALID_OPTION',
      'this scheduler does not say how many tasks there are; give that as --shard auto/N',
    );
  return shareOf('--shard', `${place[0] + 1}/${given ?? place[1]}`);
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
  const { index, of } = shardOf(flags.shard as string);
  const outDir = flags.outDir as string;
  const work = new WorkFolder(besideFolder(outDir, WORK_ENDING));
  const pieces = piecesOf(whole.files, of, { compilation, sniff: snifferFor(flags.encoding, true) });
  const splitFiles = pieces.filter(({ part, parts }) => parts > 1 && part === 1);
  const splitOf = new Map(splitFiles.map(({ file }, split) => [file, split]));
  const splits = splitFiles.map(
    ({ file, parts }): Split => ({ path: path.relative(outDir, whole.files[file].job.target?.path as string), parts }),
  );
  const { strict, hideTerms, include, exclude } = flags;
  const settings = fingerprintOfValue([compilation.catalog.fingerprint(), strict, hideTerms, include, exclude]);
  work.agree({ version: 1, shards: of, settings, tree: hashOfTree(whole, outDir), splits });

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
