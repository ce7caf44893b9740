// Builds dist/. The code is bundled because Node takes about a millisecond to load each module.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { build } from 'esbuild';
import { buildKernel } from './build-kernel.js';

const COMMON = {
  outdir: 'dist',
  bundle: true,
  // This puts numbers in place of named constants, which V8 would otherwise load in every hot loop.
  minifySyntax: true,
  packages: 'external',
  platform: 'node',
  target: 'node20.19',
};

await buildKernel();
fs.rmSync('dist', { recursive: true, force: true });
await build({ ...COMMON, entryPoints: ['src/index.ts'], format: 'esm' });
// The command and its workers start sooner without Node's loader for ES modules.
await build({
  ...COMMON,
  entryPoints: { cli: 'src/cli/main.ts', worker: 'src/node/threads/worker.ts' },
  outExtension: { '.js': '.cjs' },
  format: 'cjs',
  minifyWhitespace: true,
  lineLimit: 200,
  supported: { 'dynamic-import': false },
  define: { 'import.meta.filename': '__filename' },
});
execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', '--noCheck'], { stdio: 'inherit' });
