// What the files of a real support bundle hold: each is masked or warned of, and our own output passes the check.
import { spawnSync } from 'node:child_process';
import { generateKeyPairSync } from 'node:crypto';
import { inspect } from 'node:util';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { compile } from '../../src/index.js';
import { lacks, sandbox } from '../support/command.js';
import { docxOf, membersOf, paragraph, W, zipOf } from '../support/office.js';

const odf = (...names) =>
  names.map((name) => `xmlns:${name}="urn:oasis:names:tc:opendocument:xmlns:${name}:1.0"`).join(' ');
const RAW_HEADERS = ['Host', 'example.org', 'Vary', 'Cookie', 'Accept', '*/*', 'X-Api-Key', 'k3yOfTheDay'];
const record = (value) => `${JSON.stringify(value)}\n`;

function streamed(text, size, terms, options) {
  const warnings = [];
  const scanner = compile(terms, { ...options, onWarning: (message) => warnings.push(message) }).scanner();
  const bytes = Buffer.from(text);
  const pieces = [];
  for (let at = 0; at < bytes.length; at += size) pieces.push(scanner.write(bytes.subarray(at, at + size)));
  return { output: String(Buffer.concat([...pieces, scanner.end()])), warnings };
}

test.each([
  ['a.fodt', `\ufeff<?xml version="1.0"?>\n<office:document ${odf('office')}></office:document>`, '', /flat or/],
  ['document.xml', `<w:document ${W}>${paragraph('No', 'ra')}</w:document>`, '', /flat or/],
  ['a.docx', docxOf('', { 'word/afchunk.htm': '<p>No<b>ra</b></p>' }), '', /a part is HTML/],
  ['a.log', record({ body: Buffer.from('to Nora') }), '', /written as numbers/],
  ['a.json', JSON.stringify([Buffer.from('to Nora')], null, 2), '', /written as numbers/],
  ['a.jsonl', record(gzipSync('Nora')), '', /written as numbers/],
  ['b.log', `INFO ${record(Uint8Array.from(Buffer.from('Nora')))}`, '--fields pw', /written as numbers/],
  ['b.jsonl', record({ rawHeaders: RAW_HEADERS }), '--detect credential', /rawHeaders/],
  ['c.log', String.raw`b'\xff\xfeN\x00o\x00r\x00a\x00h\x00'`, '', /UTF-16 that is written with escapes/],
])('%s fails a strict run', (name, contents, flags, message) => {
  const { status, stderr } = sandbox({ [name]: contents }).run(`-t Nora ${name} -o out --strict ${flags}`.trim());
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
});

test.each([
  ['a.xml', `<document xmlns="urn:mine"><w:p ${W}/></document>`],
  ['a.jsonl', record({ body: Buffer.from('to Ann'), rawHeaders: ['Host', 'example.org', 'Cookie', '------'] })],
  ['a.log', "priv: yes\nallowed: [\n  'Authorization',\n  'Content-Type'\n]\n"],
])('%s of %j is clean', (name, contents) => {
  expect(sandbox({ [name]: contents }).run(`-t Nora --detect all --strict --check ${name}`).status).toBe(0);
});

test.each([1, 7, 200, 5000])('what a logger hides is noticed in chunks of %i bytes', (size) => {
  const padding = record({ text: 'x'.repeat(300) });
  const warningsOf = (value, options) => streamed(padding + record(value) + padding, size, ['Nora'], options).warnings;
  expect(warningsOf({ body: Buffer.from(`${'x '.repeat(200)}Nora`) })).toEqual([expect.stringContaining('numbers')]);
  const rawHeaders = ['Via', 'y'.repeat(400), ...RAW_HEADERS];
  expect(warningsOf({ rawHeaders }, { format: 'json', fields: ['x-api-key'] })).toEqual([
    expect.stringContaining('rawHeaders'),
  ]);
});

test.each([1, 5000])('rawHeaders are masked in text, in chunks of %i bytes', (size) => {
  const value = { rawHeaders: RAW_HEADERS };
  for (const text of [record(value), inspect(value), inspect(value, { compact: true, breakLength: Infinity })])
    expect(streamed(text, size, [], { detect: ['credential'] })).toEqual({
      output: text.replace('k3yOfTheDay', '-----------'),
      warnings: [],
    });
});

test.skipIf(lacks('openssl')).each([
  ['rsa', { modulusLength: 1024 }],
  ['ec', { namedCurve: 'P-256' }],
  ['ed25519', {}],
])('the secret numbers that openssl prints of a key of %s are masked', (type, options) => {
  const input = generateKeyPairSync(type, options).privateKey.export({ type: 'pkcs8', format: 'pem' });
  const print = (flag) => String(spawnSync('openssl', ['pkey', flag, '-noout'], { input }).stdout);
  const bytesIn = (text) => text.match(/^ +[\da-f]{2}\b.*/gm);
  for (const size of [1, 50, 5000])
    expect(bytesIn(streamed(print('-text'), size, [], { detect: ['private-key'] }).output)).toEqual(
      bytesIn(print('-text_pub')),
    );
});

test('masked mail passes the check for addresses', () => {
  const box = sandbox({ 'a.eml': 'From: Nora <nora@example.org>\nTo: ann@example.org\nSubject: x\n\nHello\n' });
  for (const mask of ['fill', 'label', 'pseudonym']) {
    expect(box.run(`--detect email --mask ${mask} a.eml -o ${mask}.eml`).status).toBe(0);
    expect(box.run(`--detect email --strict --check ${mask}.eml`)).toMatchObject({ status: 0, stdout: '' });
  }
});

test("the copies of a field's values in .ods are masked", () => {
  const cell = (text, more = '') => `<table:table-cell ${more}><text:p>${text}</text:p></table:table-cell>`;
  const number = cell('4711', 'office:value-type="float" office:value="4711"');
  const table = (name, ...rows) =>
    `<table:table table:name="${name}">${rows.map((row) => `<table:table-row>${row}</table:table-row>`).join('')}</table:table>`;
  const content = (body) =>
    `<office:document-content ${odf('office', 'text', 'table')} xmlns:xlink="http://www.w3.org/1999/xlink"><office:body><office:spreadsheet>${body}</office:spreadsheet></office:body></office:document-content>`;
  const input = zipOf({
    mimetype: 'application/vnd.oasis.opendocument.spreadsheet',
    'META-INF/manifest.xml': `<manifest:manifest ${odf('manifest')}><manifest:file-entry manifest:full-path="/" manifest:media-type="application/vnd.oasis.opendocument.spreadsheet"/></manifest:manifest>`,
    'content.xml': content(
      table(
        'Staff',
        cell('boss') + cell('pay') + cell('note'),
        cell('Nora') + number + cell('Nora', 'table:formula="of:=[.A2]"'),
        cell('Cyd') + number + cell('<text:a xlink:href="mailto:Nora">write</text:a>') + cell('Cyd'),
      ) +
        table('The sums', cell('Sum'), cell('Nora')) +
        `<table:filter-condition table:value="Nora"/><table:data-pilot-table table:target-range-address="'The sums'.A1:'The sums'.B2"><table:data-pilot-member table:name="Nora"/></table:data-pilot-table>`,
    ),
    'Object 1/content.xml': content(table('local-table', cell('Nora') + number)),
  });
  const { status, stderr, bytes } = sandbox().run('--fields boss,pay', input);
  expect(status, stderr).toBe(0);
  const parts = Object.values(membersOf(bytes)).join();
  expect(parts.match(/Nora|4711|Cyd/g)).toEqual(['Cyd']);
});
