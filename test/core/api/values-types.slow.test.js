import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { ROOT } from '../../support/command.js';

test("maskValue's type says what it returns", { timeout: 60_000 }, () => {
  const flags = '--ignoreConfig --noEmit --strict --skipLibCheck --module nodenext --lib es2024,dom --types node';
  const { status, stdout } = spawnSync('npx', ['tsc', ...flags.split(' '), 'test/core/api/values.types.ts'], {
    cwd: ROOT,
    encoding: 'utf8',
  });
  expect([status, stdout]).toEqual([0, '']);
});
