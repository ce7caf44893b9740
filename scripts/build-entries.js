// What lets both `import` and `require` load the one copy of the library.
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { build } from 'esbuild';

const require = createRequire(import.meta.url);

function licencesOf({ inputs }) {
  const folders = new Set(Object.keys(inputs).map((file) => /.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file)[0]));
  const licenceIn = (folder) => fs.readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
  return [...folders].map(
    (folder) => `${path.basename(folder)}\n\n${fs.readFileSync(path.join(folder, licenceIn(folder)))}`,
  );
}

/** For loaders whose `require` cannot load an ES module, such as Jest's. Node and bundlers use the packages themselves. */
export async function copyModulesAsCommonJs(options) {
  for (const { module, default: file } of Object.values(require('../package.json').imports)) {
    const entryPoints = { [path.basename(file, '.cjs')]: module };
    const { metafile } = await build({
      ...options,
      entryPoints,
      outdir: path.dirname(file),
      packages: 'bundle',
      metafile: true,
    });
    fs.writeFileSync(file.replace(/cjs$/, 'LICENSE.txt'), licencesOf(metafile).join('\n\n'));
  }
}

export function writeEntries() {
  const names = Object.keys(require('../dist/library.cjs')).join(', ');
  const files = {
    // To import a CommonJS file, Node first reads all of it for its exports, so that file is a short one.
    'index.cjs': `'use strict';\nconst { ${names} } = require('./library.cjs');\nmodule.exports = { ${names} };`,
    'index.js': `export { ${names} } from './index.cjs';`,
    // Declarations that count as CommonJS can be imported from both kinds of module.
    'types/package.json': '{ "type": "commonjs" }',
    'index.d.cts': "export * from './types/index.js';",
    'index.d.ts': "export * from './types/index.js';",
    'browser.d.ts': "export * from './types/browser/index.js';",
  };
  for (const [name, text] of Object.entries(files)) fs.writeFileSync(`dist/${name}`, `${text}\n`);
}
