// Builds dist/. The code is bundled because Node takes about a millisecond to load each module.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { build } from 'esbuild';
import { copyModulesAsCommonJs, writeEntries } from './build-entries.js';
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

// Otherwise each file that imports one would get a copy of all its properties, and a bundle that is an ES module
// would need a `require` to load it.
const sharedBuiltins = {
  name: 'shared-builtins',
  setup(builder) {
    builder.onResolve({ filter: /^node:/ }, ({ path: name }) => ({ path: name, namespace: 'builtin' }));
    builder.onLoad({ filter: /./, namespace: 'builtin' }, ({ path: name }) => ({
      contents: /^node:(fs|os|path)$/.test(name)
        ? `export default process.getBuiltinModule('${name}');`
        : `module.exports = process.getBuiltinModule('${name}');`,
    }));
  },
};

const withoutBase64Kernel = {
  name: 'without-base64-kernel',
  setup: (builder) =>
    builder.onLoad({ filter: /binary\.generated\.ts$/ }, () => ({ contents: "export const KERNEL_BASE64 = '';" })),
};

/** One character beyond ASCII doubles what Node must read and parse, and esbuild leaves those of regexes as they are. */
function escapeRegexes(file) {
  const escaped = (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
  fs.writeFileSync(file, fs.readFileSync(file, 'utf8').replace(/[\x80-\uffff]/g, escaped));
}

const COMMON = {
  outdir: 'dist',
  bundle: true,
  // This puts numbers in place of named constants, which V8 would otherwise load in every hot loop.
  minifySyntax: true,
  packages: 'external',
  external: ['#*'],
  platform: 'node',
  target: 'node20.19',
};
const COMMONJS = { ...COMMON, format: 'cjs', outExtension: { '.js': '.cjs' }, supported: { 'dynamic-import': false } };
const WEB = { ...COMMON, format: 'esm', platform: 'browser', target: 'es2023' };

const kernel = await buildKernel({ withChecked: process.argv.includes('--checked') });
embedLists();
fs.rmSync('dist', { recursive: true, force: true });
await build({
  ...COMMONJS,
  entryPoints: { library: 'src/index.ts' },
  footer: { js: licence },
  plugins: [jsonParser, sharedBuiltins, redirect(/\/libraries\.js$/, { path: './libraries.cjs', external: true })],
});
await build({ ...COMMONJS, entryPoints: { libraries: 'src/node/libraries.ts' } });
await copyModulesAsCommonJs(COMMONJS);
await build({ ...WEB, entryPoints: { browser: 'src/browser/index.ts' } });
await build({
  ...WEB,
  entryPoints: { workerd: 'src/browser/workerd.ts' },
  external: ['./kernel.wasm'],
  plugins: [withoutBase64Kernel],
});
fs.writeFileSync('dist/kernel.wasm', kernel);
// The command and its workers start sooner without Node's loader for ES modules.
await build({
  ...COMMONJS,
  entryPoints: { cli: 'src/cli/main.ts', worker: 'src/node/threads/worker.ts' },
  minifyWhitespace: true,
  minifyIdentifiers: !process.env.MASKPIPE_KERNEL_NAMES,
  lineLimit: 200,
  define: { 'import.meta.filename': '__filename' },
  footer: { js: licence },
  plugins: [jsonParser, sharedBuiltins],
});
for (const file of ['library.cjs', 'cli.cjs', 'worker.cjs']) escapeRegexes(`dist/${file}`);
execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', '--noCheck'], { stdio: 'inherit' });
writeEntries();
fs.writeFileSync('dist/maskpipe.1', execFileSync(process.execPath, ['bin/maskpipe.js', '--man']));
