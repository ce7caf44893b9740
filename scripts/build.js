// Builds dist/. The code is bundled because Node takes about a millisecond to load each module.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { build } from 'esbuild';
import { buildKernel } from './build-kernel.js';

const require = createRequire(import.meta.url);

/** The lists go into the code, so that a program that is bundled into one file has them. */
function embedLists() {
  const files = fs.readdirSync('dictionaries').filter((file) => file.endsWith('.json'));
  const lists = files.map((file) => [path.basename(file, '.json'), fs.readFileSync(`dictionaries/${file}`, 'utf8')]);
  const source = `export const BUILTIN_LISTS: ReadonlyMap<string, string> = new Map(${JSON.stringify(lists)});\n`;
  fs.writeFileSync('src/node/lists.generated.ts', source);
}

const redirect = (filter, result) => ({
  name: 'redirect',
  setup: (builder) => builder.onResolve({ filter }, () => result),
});

// Bundlers cannot follow the `require` in this package's main file, so it is built in, with its licence.
const jsonParser = redirect(/^jsonc-parser$/, {
  path: require.resolve('jsonc-parser/lib/esm/main.js'),
  sideEffects: false,
});
const licence = `/*! This holds a part of jsonc-parser.\n${fs.readFileSync(require.resolve('jsonc-parser/LICENSE.md'))}*/`;

const COMMON = {
  outdir: 'dist',
  bundle: true,
  // This puts numbers in place of named constants, which V8 would otherwise load in every hot loop.
  minifySyntax: true,
  packages: 'external',
  platform: 'node',
  target: 'node20.19',
};
const COMMONJS = { ...COMMON, format: 'cjs', outExtension: { '.js': '.cjs' } };

await buildKernel();
embedLists();
fs.rmSync('dist', { recursive: true, force: true });
await build({
  ...COMMON,
  entryPoints: ['src/index.ts'],
  format: 'esm',
  footer: { js: licence },
  plugins: [jsonParser, redirect(/\/libraries\.js$/, { path: './libraries.cjs', external: true })],
});
await build({ ...COMMONJS, entryPoints: { libraries: 'src/node/libraries.ts' } });
await build({
  ...COMMON,
  entryPoints: { browser: 'src/browser/index.ts' },
  format: 'esm',
  platform: 'browser',
  target: 'es2023',
});
// The command and its workers start sooner without Node's loader for ES modules.
await build({
  ...COMMONJS,
  entryPoints: { cli: 'src/cli/main.ts', worker: 'src/node/threads/worker.ts' },
  minifyWhitespace: true,
  lineLimit: 200,
  supported: { 'dynamic-import': false },
  define: { 'import.meta.filename': '__filename' },
  footer: { js: licence },
  plugins: [jsonParser],
});
execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', '--noCheck'], { stdio: 'inherit' });
fs.writeFileSync('dist/maskpipe.1', execFileSync(process.execPath, ['bin/maskpipe.js', '--man']));
