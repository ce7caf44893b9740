import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { build } from 'esbuild';
import { afterAll, expect, test } from 'vitest';
import { compile } from '../src/index.js';
import { KEY, sandbox, until } from './support/command.js';
import { installedProject } from './support/installed.js';

const { default: workerd } = createRequire(import.meta.url)('workerd');
const project = installedProject([]);
afterAll(() => fs.rmSync(project, { recursive: true }));

/** Bundles a Worker as Wrangler does, serves it on loopback with no way out, and posts a text to it. */
async function post(entry, conditions, body) {
  const box = sandbox();
  const { metafile } = await build({
    entryPoints: [path.join(project, entry)],
    bundle: true,
    format: 'esm',
    conditions,
    external: ['*.wasm'],
    outfile: box.at('worker.js'),
    metafile: true,
  });
  const hasKernel = Object.values(metafile.outputs)[0].imports.length > 0;
  fs.copyFileSync(path.join(project, 'node_modules/maskpipe/dist/kernel.wasm'), box.at('kernel.wasm'));
  box.write(
    'config.capnp',
    `using Workerd = import "/workerd/workerd.capnp";
    const config :Workerd.Config = (
      services = [
        (name = "internet", network = (allow = [])),
        (name = "main", worker = (
          compatibilityDate = "2025-01-01",
          modules = [
            (name = "worker.js", esModule = embed "worker.js")
            ${hasKernel ? ', (name = "kernel.wasm", wasm = embed "kernel.wasm")' : ''}
          ],
          bindings = [(name = "NAMES", text = "Mira Voß\\nGlobex"), (name = "MASKPIPE_KEY", text = "${KEY}")]
        ))
      ],
      sockets = [(name = "http", address = "127.0.0.1:0", http = (), service = "main")]
    );`,
  );
  const run = box.startProgram(workerd, ['serve', 'config.capnp', '--control-fd=1']);
  await until(() => run.stdout.includes('\n') || run.child.exitCode !== null);
  expect(run.stdout, run.stderr).toContain('"port"');
  const response = await fetch(`http://127.0.0.1:${JSON.parse(run.stdout).port}/`, { method: 'POST', body });
  return response.text();
}

test('a Worker compiles inside its first request, and gives what Node gives', async () => {
  const text = 'Mira Vo&szlig; of GLOBEX, mv@corp.example\n'.repeat(5000);
  const inNode = compile(['Mira Voß', 'Globex'], { mask: 'pseudonym', key: KEY, detect: 'email' }).mask(text);
  expect(inNode).not.toMatch(/Mira|GLOBEX|@/);
  expect(await post('worker.js', ['workerd', 'worker', 'browser'], text)).toBe(inNode);
});

test('a Worker that is bundled without the condition is told so', async () => {
  fs.writeFileSync(
    path.join(project, 'caught.js'),
    `import { compile } from 'maskpipe';
    export default { fetch() { try { compile(['a']); } catch (e) { return new Response(e.code + ' ' + e.message); } } };`,
  );
  expect(await post('caught.js', ['browser'], '')).toMatch(/^UNSUPPORTED_PLATFORM .*"workerd"/);
});
