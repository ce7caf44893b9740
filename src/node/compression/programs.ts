// zstd, xz and bzip2, by the system's programs, which check their data and run beside us on another core.
import type { ChildProcessWithoutNullStreams } from 'node:child_process';
import { MaskpipeError } from '../../core/errors.js';
import { ByteQueue } from '../../core/text/byte-queue.js';
import type { Chunks } from '../files/input.js';
import type { Output } from '../files/output.js';

interface Running {
  readonly child: ChildProcessWithoutNullStreams;
  /** Resolves to what went wrong, if anything did. */
  readonly fault: Promise<string | undefined>;
  /** The bytes are lent until it resolves. It never rejects, as `fault` says why a program stops reading. */
  feed(bytes: Uint8Array): Promise<unknown>;
}

/** bzip2 says this of data after its own, leaves that out, and succeeds. Any other word from a success is chatter. */
const LOST_DATA = /^.*trailing garbage.*$/m;

function start(program: string, args: readonly string[], mend: string): Running {
  // These two could tell bzip2 to keep quiet.
  const env = { ...process.env, BZIP: undefined, BZIP2: undefined };
  const child = process.getBuiltinModule('node:child_process').spawn(program, args, { env });
  let complaint = '';
  child.stderr.on('data', (text: Buffer) => {
    complaint = `${complaint}${text}`.slice(-2000);
  });
  child.stdin.on('error', (): void => {});
  const fault = new Promise<string | undefined>((resolve) => {
    child.on('error', () => resolve(`the program ${program} is needed, and cannot be started; install it`));
    child.on('close', (status, signal) => {
      const loss = LOST_DATA.exec(complaint)?.[0];
      const lines = complaint.trim().split('\n');
      const said = loss ?? lines.findLast((line) => line.startsWith(`${program}:`)) ?? lines[0];
      const reason = said.trim().slice(0, 300) || (signal ?? `exit ${status}`);
      resolve(status === 0 && loss === undefined ? undefined : `${program} failed (${reason}); ${mend}`);
    });
  });
  return {
    child,
    fault,
    feed: (bytes) => (child.pid === undefined ? fault : new Promise((written) => child.stdin.write(bytes, written))),
  };
}

export async function* unpackedBy(program: string, args: readonly string[], name: string, packed: Chunks): Chunks {
  const { child, fault, feed } = start(
    program,
    ['-dc', ...args],
    'if the data is damaged or cut short, get a good copy',
  );
  let inputError: unknown;
  let isWanted = true;
  const feeding = (async (): Promise<void> => {
    try {
      for await (const chunk of packed) {
        if (!isWanted || !child.stdin.writable) break;
        await feed(chunk);
      }
    } catch (error) {
      inputError = error;
    }
    child.stdin.end();
  })();
  try {
    if (child.pid !== undefined) yield* child.stdout;
    const problem = await fault;
    if (problem === undefined) await feeding;
    if (inputError !== undefined) throw inputError;
    if (problem !== undefined) throw new MaskpipeError('READ_FAILED', `${name}: cannot read: ${problem}`);
  } finally {
    isWanted = false;
    child.kill();
  }
}

export function packedBy(program: string, name: string, inner: Output): Output {
  const { child, fault, feed } = start(program, ['-c', '-q'], 'run again, or choose another ending');
  const plain = new ByteQueue();
  const passing = (async (): Promise<void> => {
    for await (const chunk of child.pid === undefined ? [] : child.stdout) {
      inner.write(chunk);
      await inner.drain();
    }
    const problem = await fault;
    if (problem !== undefined) throw new MaskpipeError('WRITE_FAILED', `${name}: cannot write: ${problem}`);
  })();
  // It is awaited in `drain` and in `commit`.
  passing.catch(() => child.kill());

  async function drain(): Promise<void> {
    if (plain.length > 0) await feed(plain.view());
    plain.clear();
    if (!child.stdin.writable) await passing;
  }

  return {
    write: (bytes: Uint8Array): void => plain.append(bytes),
    drain,
    async commit(): Promise<void> {
      await drain();
      child.stdin.end();
      await passing;
      await inner.commit();
    },
    discard(): void {
      child.stdout.destroy();
      child.kill();
      inner.discard();
    },
  };
}
