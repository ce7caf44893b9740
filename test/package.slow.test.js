import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { buildSync } from 'esbuild';
import { afterAll, expect, test } from 'vitest';
import { KEY, ROOT, sandbox } from './support/command.js';
import { installedProject } from './support/installed.js';

const node = (script, flags = []) => String(execFileSync(process.execPath, [...flags, '-e', script], { cwd: ROOT }));

test('import and require give the same few exports', () => {
  const names = 'MaskpipeError,compile,createVault,loadDictionary,loadVault,mergeStats';
  expect(node("process.stdout.write(Object.keys(require('maskpipe')).join())", ['--no-warnings'])).toBe(names);
  expect(node("import('maskpipe').then((all) => process.stdout.write(Object.keys(all).join()))")).toBe(names);
});

const project = installedProject(['@types/node']);
afterAll(() => fs.rmSync(project, { recursive: true }));
const inProject = (name) => path.join(project, name);

test('import and require share their classes and vaults', () => {
  const script = `const required = require('maskpipe');
    import('maskpipe').then((imported) => {
      const vault = required.createVault({ key: '${KEY}' });
      const masked = imported.compile(['Mira'], { mask: 'pseudonym', vault }).mask('Mira');
      console.log(imported.MaskpipeError === required.MaskpipeError, masked === 'Mira', vault.restore(masked));
    });`;
  expect(String(execFileSync(process.execPath, ['-e', script], { cwd: project }))).toBe('true false Mira\n');
});

test('all that is loaded late loads where require takes no ES module', () => {
  const script = `const { compile } = require('maskpipe');
    const masker = compile(['José', { term: 'INV-[0-9]+', kind: 'regex' }], { format: 'yaml' });
    masker.stream().end('a: Jos&eacute; INV-7').pipe(process.stdout);`;
  const flags = ['--no-experimental-require-module', '-e', script];
  expect(String(execFileSync(process.execPath, flags, { cwd: project }))).toMatch(/^a: "?-+ -+"?$/);
});

test.each([
  ['use.mts', 'nodenext', 'es2022'],
  ['use.mts', 'node16', 'es2022,dom'],
  ['use.cts', 'node16', 'es2022'],
])('the declarations suit a strict %s under %s with the libraries %s', (file, module, lib) => {
  fs.writeFileSync(
    inProject(file),
    `import { compile, type FileOptions, type Stats } from 'maskpipe';
    const options: FileOptions = { exclude: ['*.key'], signal: AbortSignal.timeout(9) };
    export const stats: Promise<Stats> = compile(['a']).maskFile('a', 'b', options);
    // @ts-expect-error
    compile(['a']).maskFile('a');
    compile(['a'], { mask: undefined }).webStream().readable.pipeThrough(new TextDecoderStream());`,
  );
  const flags = `--ignoreConfig --noEmit --strict --exactOptionalPropertyTypes --module ${module} --lib ${lib} --types node`;
  const run = spawnSync(process.execPath, [`${ROOT}/node_modules/typescript/bin/tsc`, ...flags.split(' '), file], {
    cwd: project,
  });
  expect([run.status, String(run.stdout)]).toEqual([0, '']);
});

test.each([
  ['esm', 'out.mjs'],
  ['cjs', 'out.cjs'],
])('maskFile works in a bundle as %s, silently and with no signal handler', (format, name) => {
  const box = sandbox({ 'in/a.log': 'Mira', 'in/b.key': 'Mira' });
  const contents = `import { compile } from 'maskpipe';
    process.on('newListener', (event) => event.startsWith('SIG') && console.log(event));
    compile(['Mira']).maskFile('in.tgz', 'out.tgz', { exclude: '*.key' });`;
  buildSync({
    stdin: { contents, resolveDir: project },
    bundle: true,
    platform: 'node',
    format,
    outfile: box.at(name),
  });
  const run = box.shell(`tar czf in.tgz in && "$NODE" ${name} && tar xzOf out.tgz`);
  expect([run.stdout, run.stderr]).toEqual(['----', '']);
});

test('10,000 maskers can be made and dropped', () => {
  const script = `import('maskpipe').then(({ compile }) => {
    let masked = 0;
    for (let index = 0; index < 10_000; index++) masked += compile(['a' + index]).find('a' + index).length;
    process.stdout.write(String(masked));
  })`;
  expect(node(script)).toBe('10000');
});

// Never write these files again: they stand for what users have stored.
test('what format version 1 wrote still opens, and its fingerprint and pseudonyms are the same today', () => {
  const box = sandbox();
  const fixture = (name) => `${ROOT}/test/fixtures/v1/${name}`;
  const [text, masked] = [box.text(fixture('in.txt')), box.text(fixture('masked.txt'))];
  expect(box.run(['-d', fixture('names.mpd'), '--mask', 'pseudonym', '--stats', 'now.json'], text).stdout).toBe(masked);
  expect(JSON.parse(box.run(['merge', fixture('stats.json'), 'now.json']).stdout)).toMatchObject({
    complete: true,
    replacements: 8,
  });
  expect(box.run(['report', fixture('stats.json')]).stdout).toContain('Mira Voß');
  expect(box.run(['restore', '--vault', fixture('names.vault')], masked).stdout).toBe(text);
});
