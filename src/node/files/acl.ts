// Node cannot read an access control list, but `ls` says which files have one.
import type fs from 'node:fs';

const BATCH = 500;

/** Whether its group seems to be allowed more than others are, which with such a list may be untrue. */
export const favoursGroup = ({ mode }: fs.Stats): boolean => (mode & 0o070 & ~(mode << 3)) !== 0;

/** Those of the files that have a list. Only on Linux does one show in the mode. */
export function filesWithAcl(paths: readonly string[]): Set<string> {
  const found = new Set<string>();
  for (let first = 0; process.platform === 'linux' && first < paths.length; first += BATCH) {
    const batch = paths.slice(first, first + BATCH);
    const { spawnSync } = process.getBuiltinModule('node:child_process');
    const { stdout } = spawnSync('ls', ['-ndLUq', '--', ...batch], { encoding: 'latin1', maxBuffer: Infinity });
    const lines = (stdout ?? '').split('\n').slice(0, -1);
    // If a file has gone, the lines no longer pair with the names, and all may be meant.
    const hasAcl = (line: string): boolean => line[10] === '+';
    for (const [index, path] of batch.entries())
      if (lines.length === batch.length ? hasAcl(lines[index]) : lines.some(hasAcl)) found.add(path);
  }
  return found;
}
