import fs from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect } from 'vitest';
import { sandbox } from './command.js';

const LOG = 'Mira\nVoss met José and others\n'.repeat(9000);

/** A sandbox with the list d.txt and the tree in/, which has files that are split and files that cannot be. */
export function sandboxWithTree() {
  const box = sandbox({
    'd.txt': 'Mira Voss\nJosé\n',
    'in/large.log': LOG,
    'in/private/José.log': LOG.slice(0, 99_000),
    'in/a.gz': gzipSync(LOG),
    'in/t.csv': `a,b\n${'José,José\n'.repeat(9000)}`,
    'in/empty': '',
  });
  fs.mkdirSync(box.at('in/nothing'));
  fs.chmodSync(box.at('in/private'), 0o700);
  fs.chmodSync(box.at('in/large.log'), 0o600);
  return box;
}

/** The folder out/ and its sidecar are what one process writes with these flags. */
export function expectOneProcess(box, flags) {
  box.run(`${flags} in --out-dir one`);
  const listing = (folder) =>
    box.shell(`cd ${folder}; find . -printf '%p %m\\n' | sort; find . -type f | sort | xargs -d '\\n' cksum`).stdout;
  expect(listing('out')).toBe(listing('one'));
  const byPath = ({ files, ...stats }) => ({
    ...stats,
    files: files.toSorted((left, right) => left.path.localeCompare(right.path)),
  });
  expect(byPath(box.json('out.stats.json'))).toEqual(byPath(box.json('one.stats.json')));
  expect(box.json('out.stats.json').replacements).toBeGreaterThan(9000);
}
