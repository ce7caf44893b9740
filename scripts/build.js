// Builds dist/. The code is bundled because Node takes about a millisecond to load each module.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { build } from 'esbuild';
import { buildKernel } from './build-kernel.js';

await buildKernel();
fs.rmSync('dist', { recursive: true, force: true });
await build({
  entryPoints: { index: 'src/index.ts', cli: 'src/cli/main.ts', worker: 'src/threads/worker.ts' },
  outdir: 'dist',
  bundle: true,
  // This puts numbers in place of named constants, which V8 would otherwise load in every hot loop.
  minifySyntax: true,
  splitting: true,
  packages: 'external',
  format: 'esm',
  platform: 'node',
  target: 'node20.19',
});
execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', '--noCheck'], { stdio: 'inherit' });
