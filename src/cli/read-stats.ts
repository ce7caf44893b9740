import fs from 'node:fs';
import { MaskpipeError } from '../core/errors.js';
import type { FileStats, Stats } from '../core/stats/stats.js';
import { validStats } from '../core/stats/validate.js';
import { dictionaryText } from '../node/dictionary-text.js';
import { attempt } from '../node/files/file-error.js';
import { displayName, STANDARD } from '../node/files/input.js';
import { statIfThere } from '../node/files/output.js';

const LARGEST_AT_ONCE = 16e6;
const OPENING = '{\n  "version": ';
const FILE_LINE = '    {"path":';

function* linesOf(path: string): Generator<string> {
  const fd = fs.openSync(path, 'r');
  const [chunk, decoder] = [Buffer.allocUnsafe(1024 * 1024), new TextDecoder()];
  let rest = '';
  try {
    for (let length = fs.readSync(fd, chunk); length > 0; length = fs.readSync(fd, chunk)) {
      const lines = decoder.decode(chunk.subarray(0, length), { stream: true }).split('\n');
      lines[0] = rest + lines[0];
      rest = lines.pop() as string;
      yield* lines;
    }
    yield rest;
  } finally {
    fs.closeSync(fd);
  }
}

/** The sidecar of a large tree would not fit one string, but we write it with a line for each file. Undefined if another did. */
function parseByLines(path: string, keep: (file: FileStats) => FileStats): unknown {
  const files: FileStats[] = [];
  let others = '';
  for (const line of linesOf(path)) {
    if (line.startsWith(FILE_LINE)) files.push(keep(JSON.parse(line.endsWith(',') ? line.slice(0, -1) : line)));
    else others += `${line}\n`;
    if (files.length === 0 && !others.startsWith(OPENING.slice(0, others.length))) return undefined;
  }
  const stats = JSON.parse(others);
  return files.length === 0 ? stats : { ...stats, files };
}

/** `keep` may make each file of a large sidecar smaller. */
export function readStats(path: string, keep: (file: FileStats) => FileStats = (file) => file): Stats {
  const name = displayName(path);
  const readAll = (): Buffer => attempt('READ_FAILED', name, () => fs.readFileSync(path === STANDARD ? 0 : path));
  const isLarge = path !== STANDARD && (statIfThere(path)?.size ?? 0) > LARGEST_AT_ONCE;
  let value: unknown;
  try {
    // A shell on Windows may have saved it again as UTF-16.
    value =
      (isLarge ? parseByLines(path, keep) : undefined) ??
      JSON.parse(dictionaryText(name, readAll(), undefined, (): void => {}));
  } catch (cause) {
    if ((cause as MaskpipeError).code === 'READ_FAILED') throw cause;
    // The parser's message would quote the file.
    const isTooLong = (cause as NodeJS.ErrnoException).code === 'ERR_STRING_TOO_LONG';
    const problem = isTooLong
      ? 'a sidecar of over 500 MB must be named as a file, and be as maskpipe wrote it'
      : 'this is not JSON, or it is cut short; give the .stats.json file that a run wrote';
    throw new MaskpipeError('INVALID_STATS', `${name}: ${problem}`, { cause });
  }
  return validStats(value, name);
}
