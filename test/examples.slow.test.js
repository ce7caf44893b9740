import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { buildSync } from 'esbuild';
import { chromium } from 'playwright-core';
import { build, preview } from 'vite';
import { afterAll, expect, onTestFinished, test } from 'vitest';
import { compile } from '../src/index.js';
import { KEY, lacks, onPath, sandbox } from './support/command.js';
import { installedProject } from './support/installed.js';

const project = installedProject(['pino', 'winston', '@opentelemetry/sdk-trace-base']);
afterAll(() => fs.rmSync(project, { recursive: true }));

const node = (args, cwd = project) => String(execFileSync(process.execPath, args, { cwd, env: { MASKPIPE_KEY: KEY } }));
const records = (text) => text.trim().split('\n').map(JSON.parse);

test('pino', () => {
  expect(records(node(['pino.js']))).toEqual([
    { level: 30, url: '/find?q=[REDACTED]', password: '[PASSWORD]', msg: 'searched' },
    { level: 30, body: Buffer.from('[REDACTED]').toJSON(), msg: 'received' },
    { level: 40, msg: '[REDACTED] is locked out' },
  ]);
});

test('winston', () => {
  expect(records(node(['winston.js']))).toEqual([
    { level: 'info', message: 'resumed', session: { id: 7, owner: '[REDACTED]' } },
    { level: 'info', message: 'signed in', user: { name: '[REDACTED]', password: '[PASSWORD]' } },
    {
      level: 'error',
      message: 'no account for [REDACTED]',
      stack: expect.stringMatching(/^Error: no account for \[REDACTED\]\n/),
    },
  ]);
});

test('OpenTelemetry', () => {
  const printed = node(['opentelemetry.js']);
  expect(printed).toMatch(
    /name: 'find \[REDACTED\]'.*authorization': '\[AUTHORIZATION\]'.*no account for \[REDACTED\]/s,
  );
  expect(printed).not.toMatch(/Vossberg|hunter2/);
});

test('a tool call', () => {
  const [sent, given] = records(node(['tool-calls.js']));
  expect(sent[0].content).toMatch(/^Unlock \[USER_\w{12}\]$/);
  expect(given).toEqual({ user: 'CORP\\nora', audit: 'https://example.org/log?user=CORP%5Cnora' });
});

test('an HTTP response', () => {
  expect(node(['http.js'])).toMatch(/login by \[REDACTED\] from.*export for \[REDACTED\] is.*count: 2/s);
});

test('a prompt and its reply', () => {
  expect(node(['prompt.js'])).toMatch(
    /^Write to \[PERSON_\w{12}\] at \[EMAIL_\w{12}\]\nSure! Write to Mira Vossberg at mira@corp.example.$/,
  );
});

test.each([
  ['esm', 'out.mjs'],
  ['cjs', 'out.cjs'],
])('a bundle as %s runs in an empty folder', (format, name) => {
  const box = sandbox();
  const list = path.join(project, 'names.csv');
  buildSync({
    entryPoints: [path.join(project, 'bundle.js')],
    bundle: true,
    platform: 'node',
    format,
    outfile: box.at(name),
  });
  expect(node([name, list], box.at('.'))).toBe(node(['bundle.js', list]));
  expect(node([name, list], box.at('.'))).toMatch(/^\[PERSON_\w+\] of \[\w+\] paid \[INVOICE_\w+\]\n$/);
});

test.skipIf(lacks('chromium'))('a Vite page gives what Node gives', async () => {
  const root = path.join(project, 'vite');
  await build({ root, logLevel: 'error' });
  const server = await preview({ root, preview: { host: '127.0.0.1', port: 0 } });
  const browser = await chromium.launch({ executablePath: onPath('chromium') });
  onTestFinished(() => Promise.all([browser.close(), server.close()]));
  const page = await browser.newPage();
  await page.goto(server.resolvedUrls.local[0]);
  const text = 'Jos&eacute; Ortiz, jo@corp.example, INV-7';
  await page.fill('textarea', text);
  await page.waitForSelector('#restored:not(:empty)');
  const inNode = compile(['José Ortiz', { term: 'INV-\\d+', kind: 'regex' }], {
    mask: 'pseudonym',
    key: KEY,
    detect: 'email',
  });
  expect(await page.locator('output').allTextContents()).toEqual([
    inNode.mask(text),
    'José Ortiz, jo@corp.example, INV-7',
  ]);
});

test('a vault that the build for browsers saves opens in Node, and the other way round', () => {
  const script = `import * as web from './node_modules/maskpipe/dist/browser.js'; import * as node from 'maskpipe';
    const key = process.env.MASKPIPE_KEY;
    for (const [writer, reader] of [[web, node], [node, web]]) {
      const vault = writer.createVault({ key });
      const masker = writer.compile(['Ann'], { mask: 'pseudonym', vault });
      const { a } = masker.maskValue({ a: 'Ann' });
      console.log(reader.createVault({ key, bytes: vault.toBytes() }).restore(a), masker.stats().fingerprint);
    }`;
  expect(node(['--input-type=module', '-e', script])).toMatch(/^(Ann sha256:\w+\n)\1$/);
});
