import { gzipSync } from 'node:zlib';
import { zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { sandbox } from '../support/command.js';

const termsOf = ({ stdout }) => stdout.split('\n').filter((line) => line !== '' && !line.startsWith('# '));
const suggested = (text, ...args) => termsOf(sandbox().run(['suggest', ...args], text));

test('hosts, users and names come in that order, and fed back they are masked', () => {
  const box = sandbox({
    'd.txt': 'Mira Vossberg\nallow:Lake Orrin\n',
    'a.txt':
      'On Monday Mira Vossberg asked Dr Quillon about Lake Orrin.\r\nThen Mr Long took a long look at db-3.corp.example, user=tq\r\n',
  });
  const run = box.run('suggest -d d.txt a.txt');
  expect(termsOf(run)).toEqual(['db-3.corp.example', 'tq', 'Quillon', 'case:Long']);
  expect(run.stdout).toContain('# 1 time, as at a.txt:2\ntq\n');
  expect(run.stdout).toContain('proves nothing');
  box.write('more.txt', run.stdout);
  expect(box.run('-d d.txt -d more.txt --replacement X a.txt')).toMatchObject({
    stdout: 'On Monday X asked Dr X about Lake Orrin.\r\nThen Mr X took a long look at X, user=X\r\n',
    stderr: '',
  });
});

test('with --people the parts of a listed name are not suggested', () => {
  const text = 'we asked Ms Vossberg, Mira and Dr Quillon, password=Zed';
  expect(suggested(text, '-t', 'Mira Vossberg', '-t', 'Jo Vossberg', '--people')).toEqual(['Quillon']);
});

test('files, packages, versions and public domains are no hosts', () => {
  const text = `at org.apache.commons.io.FileUtils.read(FileUtils.java:12) in app.py, README.md and run.sh of v1.2.3
    java.net com.example.app user.name row.id https://github.com/a https://shop.acme.dev/ a.kunde.de b.kunde.de
    Mar  3 10:00:01 gate7 cron[1]: done`;
  expect(suggested(text).sort()).toEqual(['a.kunde.de', 'b.kunde.de', 'gate7', 'kunde.de', 'shop.acme.dev']);
});

test('users are known by what stands around them', () => {
  const text = String.raw`/home/ana/x C:\Users\nbo\x {"username":"cyr"} Accepted key for dov from 10.0.0.1 ssh eli@box9 user=root`;
  expect(suggested(text, '--detect', 'ipv4').sort()).toEqual(['ana', 'box9', 'cyr', 'dov', 'eli', 'nbo']);
});

test('no credential is shown, wherever else it stands', () => {
  const box = sandbox({
    'in/a.log': `password=wombat@numbat.com\nwe tried Zebulon again\nsecret: Zebulon\nhttps://quokka:Bilby.net@db1.lan/
      https://dunnart@git.lan/ app:potoroo@db2.lan\nthe password is Galah\ncard 4111 1111 1111 1111, for Dr Envy\n`,
    'in/b.json': '{"note":{"password":"ask Dr Kowari"}}',
    'in/c.sql': "INSERT INTO users (id, password) VALUES\n(1, 'Amanda');\n",
    'in/d.txt': 'the pw is Bettong, or use password Mulgara there',
    'in/token=Tq7mZ2vL': 'db3.lan',
  });
  const { stdout } = box.run('suggest --except-fields note --secret-env PW in', '', { PW: 'Envy' });
  expect(stdout).not.toMatch(
    /wombat|numbat|zebulon|quokka|bilby|dunnart|potoroo|galah|4111|kowari|envy|amanda|bettong|mulgara|Tq7m/i,
  );
  expect(termsOf({ stdout }).sort()).toEqual(['db1.lan', 'db2.lan', 'db3.lan', 'git.lan']);
  expect(stdout).toMatch(/^# --detect credential would find \d, first at in\/a.log:1;/m);
});

test('a detector that is off shows what it would find', () => {
  const { stdout } = sandbox().run('suggest --limit 1', '\n10.1.2.3 10.1.2.4 10.1.2.4');
  expect(stdout).toMatch(/--detect ipv4 would find 3, first at .*:2\n# 2 times.*\n10.1.2.4\n# 1 more/);
});

test('it reads archives, encodings and formats, and says what it cannot read', () => {
  const box = sandbox({
    'in/a.zip': zipSync({ 'x.txt': Buffer.from('\ufeffwe met Dr Ångström', 'utf16le') }),
    'in/b.json.gz': gzipSync('{"m":"to\\nDr Mu\\u00f1oz"}'),
    'in/c.csv': 'Staff\nid,login,last name\n1,kpax,Orlu\n',
    'in/d.bin': Buffer.concat([
      Buffer.from('\x7fELF\x02\x01\x01'),
      Buffer.alloc(57),
      Buffer.from('see wide.corp.example now', 'utf16le'),
    ]),
    'in/e\n\x1b[2Jx.txt': 'odd.lan',
    'in/skipped.txt': 'skipped.lan',
    'in/z.gz': gzipSync('text').subarray(0, 14),
    's.json': '{ "exclude": ["skipped.*"], "outDir": "clean" }',
  });
  const run = box.run('suggest --config s.json in');
  expect(termsOf(run).sort()).toEqual(['Muñoz', 'Orlu', 'kpax', 'odd.lan', 'wide.corp.example', 'Ångström']);
  expect(run.status).toBe(2);
  expect(run.stdout).toContain('# Not read');
  expect(run.stdout).not.toContain('\x1b');
  expect(box.list()).toEqual(['in', 's.json']);
});

test('German nouns are told from names, and Russian names are found', () => {
  expect(suggested('Heute sah der alte Hund mit Brandtner die Katze. Мы видели Волкову вчера.')).toEqual([
    'Brandtner',
    'Волкову',
  ]);
});

test('past its bound it keeps what is frequent, and says so', () => {
  const lines = Array.from({ length: 60_000 }, (_, index) => `user=u${index}${index % 100 ? '' : ' user=often'}\n`);
  const { stdout } = sandbox().run('suggest --limit 1', `${lines.join('')}last.lan`);
  expect(stdout).toMatch(/# 600 times, as at .*:1\noften\n/);
  expect(stdout).toMatch(/:60001\nlast.lan\n/);
  expect(stdout).toContain('counts may be too low');
});
