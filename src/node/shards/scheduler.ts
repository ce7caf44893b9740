// --shard auto: which shard a scheduler's task is.
import { MaskpipeError, type Warn } from '../../core/errors.js';
import type { Numbering, WorkFolder } from './work-folder.js';

const variable = (name: string): number | undefined => (process.env[name] ? Number(process.env[name]) : undefined);
const refusal = (problem: string): MaskpipeError => new MaskpipeError('INVALID_OPTION', problem);

export interface Place {
  /** Counted from 1. */
  readonly index: number;
  readonly of: number;
  /** How the tasks are numbered, if this array shows it. */
  readonly numbering?: Numbering | undefined;
}

function known(count: number | undefined): number {
  if (count !== undefined) return count;
  throw refusal('the scheduler does not say how many shards there are in all; give that as --shard auto/N');
}

/** Slurm describes the array that was submitted, which on a rerun is only some of the shards. */
function placeInSlurm(task: number, given: number | undefined, work: WorkFolder, warn: Warn): Place {
  const [least = 0, most, step = 1, count] = ['MIN', 'MAX', 'STEP', 'COUNT'].map((name) =>
    variable(`SLURM_ARRAY_TASK_${name}`),
  );
  const span = most === undefined ? count : (most - least) / step + 1;
  const evenCount = (count ?? span) === span ? span : undefined;
  const of = known(given ?? evenCount);
  const before = work.isThere ? work.read().shards : of;
  if (given === undefined && before !== of)
    throw refusal(
      `${work.path}: the number of shards changed from ${before} to ${of}; to rerun some tasks give --shard auto/${before}, or delete this folder to start anew`,
    );
  const fromZero = least === 0 ? { first: 0, step: 1 } : undefined;
  const recorded = work.numbering();
  const numbering = evenCount === of ? { first: least, step } : recorded?.first === 0 ? recorded : fromZero;
  const { first, step: stride } = numbering ?? recorded ?? { first: 1, step: 1 };
  const index = (task - first) / stride + 1;
  if (!Number.isInteger(index) || index < 1 || index > of)
    throw refusal(
      `Slurm task ${task} is none of the ${of} shards, which are tasks ${first} to ${first + (of - 1) * stride}; correct --array, or give --shard K/N`,
    );
  if ((numbering ?? recorded) === undefined && most !== of)
    warn(
      `Slurm task ${task} is taken for shard ${index}/${of}, as no whole array has run here; if your tasks count from 0, give --shard K/N`,
    );
  return { index, of, numbering };
}

export function placeInJob(given: number | undefined, work: WorkFolder, warn: Warn): Place {
  const task = variable('SLURM_ARRAY_TASK_ID');
  if (task !== undefined) return placeInSlurm(task, given, work, warn);
  // These count from 0, and a task that is tried again keeps its index.
  const [pod, child] = [variable('JOB_COMPLETION_INDEX'), variable('AWS_BATCH_JOB_ARRAY_INDEX')];
  if (pod !== undefined) return { index: pod + 1, of: known(given) };
  if (child !== undefined) return { index: child + 1, of: known(given ?? variable('AWS_BATCH_JOB_ARRAY_SIZE')) };
  throw refusal(
    '--shard auto needs a Slurm array, or an indexed job of Kubernetes or AWS Batch; elsewhere give --shard K/N',
  );
}
