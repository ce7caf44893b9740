import { execFileSync, spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { ROOT, sandbox } from './support/command.js';

const node = (script, flags = []) => String(execFileSync(process.execPath, [...flags, '-e', script], { cwd: ROOT }));

test('import and require give the same few exports', () => {
  const names = 'MaskpipeError,compile,createVault,loadDictionary,loadVault,mergeStats';
  expect(node("process.stdout.write(Object.keys(require('maskpipe')).join())", ['--no-warnings'])).toBe(names);
  expect(node("import('maskpipe').then((all) => process.stdout.write(Object.keys(all).join()))")).toBe(names);
});

test.each(['es2022', 'es2022,dom'])('the declarations suit a strict program with the libraries %s', (lib) => {
  const box = sandbox({
    'use.mts': `import { compile } from '${ROOT}/dist/index.js';
      compile(['a'], { mask: undefined }).webStream().readable.pipeThrough(new TextDecoderStream());`,
  });
  const flags =
    `--ignoreConfig --noEmit --strict --exactOptionalPropertyTypes --module nodenext --lib ${lib} --types node`.split(
      ' ',
    );
  const run = spawnSync(process.execPath, ['node_modules/typescript/bin/tsc', ...flags, box.at('use.mts')], {
    cwd: ROOT,
  });
  expect([run.status, String(run.stdout)]).toEqual([0, '']);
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
