import zlib from 'node:zlib';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { compile } from '../src/index.js';
import { runs } from './support/arbitraries.js';
import { lacks, sandbox } from './support/command.js';
import { base64Part, bytesOf, entity, multipart, readMail, SEPARATOR } from './support/mail.js';

const FROM = 'From: a@example.org';
const termsOf = (...terms) => terms.flatMap((term) => ['-t', term]);
const inCharset = (text, charset) => iconv.encode(text, charset).toString('latin1');

function masked(mail, args, ending = 'eml') {
  const box = sandbox({ [`in.${ending}`]: bytesOf(mail) });
  const { status, stderr } = box.run([...args, `in.${ending}`, '-o', `out.${ending}`]);
  const messages = readMail(box.at(`out.${ending}`));
  return { box, status, stderr, messages, parts: messages[0], raw: box.bytes(`out.${ending}`).toString('latin1') };
}

describe.skipIf(lacks('python3'))('mail', () => {
  it('reads each part in its charset, and writes it back in it', () => {
    const names = {
      'windows-1251': 'Ирина',
      'koi8-r': 'Ирина',
      'euc-kr': '김민준',
      gb18030: '王小明',
      shift_jis: '山田太郎',
      'utf-16': 'Ирина',
      'utf-16be': '王小明',
      'utf-7': 'Ирина',
      'iso-8859-2': 'Łukasz',
    };
    const bodies = Object.entries(names).map(([charset, name]) =>
      base64Part(`text/plain; charset=${charset}`, iconv.encode(`to ${name}, soon`, charset)),
    );
    const jis = entity(['Content-Type: text/plain; charset=iso-2022-jp'], '\x1b$B;3EDB@O:$5$s\x1b(B');
    const args = [...termsOf(...Object.values(names)), '--strict', '--replacement', 'X'];
    const { parts } = masked(multipart('b', [...bodies, jis], [FROM]), args);
    expect(parts.slice(1).map(({ charset, text }) => [charset, text])).toEqual([
      ...Object.keys(names).map((charset) => [charset, 'to X, soon']),
      ['iso-2022-jp', 'Xさん'],
    ]);
  });

  it.each([
    ['iso-8859-1', 'utf-8'],
    ['utf-8', 'windows-1251'],
    ['us-ascii', 'koi8-r'],
    ['koi8-r', 'windows-1251'],
    ['iso-8859-1', 'windows-1251'],
    ['x-odd', 'windows-1251'],
    ['utf-8', 'utf-16le'],
  ])('finds a term in a part that says %s and is %s', (label, charset) => {
    const mail = `${FROM}\n${base64Part(`text/plain; charset=${label}`, iconv.encode('Пишет Ирина, ok', charset))}`;
    const { raw } = masked(mail, ['-t', 'Ирина'], 'mbox');
    expect(iconv.decode(Buffer.from(raw.split('\n\n')[1], 'base64'), charset)).toBe('Пишет -----, ok');
  });

  it.each([
    ['iso-8859-1', 'windows-1250', 'Łukasz'],
    ['iso-8859-2', 'windows-1250', 'Śliwa'],
    ['iso-8859-15', 'koi8-r', 'Ирина'],
    ['iso-8859-5', 'windows-1251', 'Ирина'],
    ['windows-1251', 'koi8-r', 'Ирина'],
    ['koi8-r', 'cp866', 'Ирина'],
    ['windows-1251', 'windows-1252', 'Müller'],
    ['iso-8859-1', 'windows-1254', 'Yılmaz'],
    ['gb2312', 'euc-kr', '김민준'],
  ])('finds a term under the label %s, which fits the bytes of %s', (label, charset, name) => {
    const bytes = iconv.encode(`to ${name} and Ann`, charset);
    const subject = `Subject: =?${label}?B?${bytes.toString('base64')}?=`;
    const mail = `${FROM}\n${subject}\n${base64Part(`text/plain; charset=${label}`, bytes)}`;
    const { parts, status } = masked(mail, [...termsOf(name, 'Ann'), '--strict', '--replacement', 'X']);
    expect([status, parts[0].fields.subject, parts[0].text]).toEqual([0, 'to X and X', 'to X and X']);
  });

  it('leaves a text whose label is right, and warns of one that has terms in two charsets', () => {
    const mail = (body) => entity([FROM, 'Content-Type: text/plain; charset=iso-8859-15'], body);
    const args = termsOf('Ирина', 'Müller', 'Ann', 'а');
    const innocent = masked(mail('Annès va à Orléans\n'), [...args, '--strict']);
    expect([innocent.status, innocent.parts[0].text]).toEqual([0, 'Annès va à Orléans\n']);
    expect(masked(mail(`Müller, ${inCharset('Ирина', 'koi8-r')}\n`), args).stderr).toContain('two charsets');
  });

  it('warns of text whose charset it cannot tell', () => {
    const { stderr } = masked(entity([FROM], inCharset('Пишет Ирина', 'cp866')), ['-t', 'Ирина']);
    expect(stderr).toContain('not in a charset that it names');
  });

  it('moves to UTF-8 for a mask that the charset lacks', () => {
    const mail = entity([FROM, 'Content-Type: text/plain; charset=koi8-r'], inCharset('Пишет Ирина\n', 'koi8-r'));
    expect(masked(mail, ['-t', 'Ирина', '--replacement', '某']).parts[0].text).toBe('Пишет 某\n');
  });

  it("leaves the format's own words, and renames a boundary that holds a term", () => {
    const part = entity(['Content-Type: text/plain; charset=utf-8', 'X-Globex-Id: 1'], 'text of May');
    const mail = multipart('=_Globex_1', [part], [FROM, 'Date: Sun, 05 May 2024 10:00:00 +0000']);
    const { parts, raw, box } = masked(mail, termsOf('text', 'Date', 'Content', 'May', 'Globex', 'boundary'));
    expect(raw).not.toContain('Globex');
    expect(parts[0].fields.date).toBe('Sun, 05 May 2024 10:00:00 +0000');
    expect(parts[1]).toMatchObject({ type: 'text/plain', text: '---- of ---', defects: [] });
    expect(box.run([...termsOf('Date', 'May', 'Content'), '--check', 'out.eml']).status).toBe(0);
  });

  it.each(['[NAME, 1]', 'x\nBcc: evil@example.org\n\n--b\nFrom me 10:00 2024', '"Ж" <(', ''])(
    'parses as it did with the replacement %j',
    (replacement) => {
      const fields = [
        'From: Ann Lee <ann@globex.com>',
        'To: "Lee, Ann" <b@example.org>, c@example.org (Ann)',
        'Subject: for\n Ann',
      ];
      const named = entity(['Content-Type: text/plain; name=Ann.txt'], 'Ann\n');
      const mail = SEPARATOR + multipart('b', [entity([], 'Ann\n'), named], fields);
      const { messages, parts } = masked(mail, [...termsOf('Ann', 'globex'), '--replacement', replacement], 'mbox');
      expect(messages).toHaveLength(1);
      expect(Object.keys(parts[0].fields)).toEqual(['from', 'to', 'subject', 'content-type']);
      expect(parts[0].people).toHaveLength(3);
      expect(parts.flatMap(({ defects }) => defects)).toEqual([]);
      expect(parts.slice(1).map(({ text }) => text)).toEqual([`${replacement}\n`, `${replacement}\n`]);
    },
  );

  it('keeps every byte that is no match, with either line end', () => {
    const kept = entity(['Content-Transfer-Encoding: quoted-printable'], 'o=\ndd =41');
    const text = multipart('b', [kept, entity([], '>From Globex\n')], [FROM, 'Subject: by\n\tGlobex  now']);
    const mail = `${SEPARATOR.replace('example', 'globex')}${text.replace('\n\n', '\n\nto Globex\n')}Globex\n\n`;
    for (const input of [mail, mail.replaceAll('\n', '\r\n')])
      expect(masked(input + input, ['-t', 'Globex'], 'mbox').raw).toBe((input + input).replace(/globex/gi, '------'));
  });

  it('follows and corrects Content-Length', () => {
    const messageOf = (body) => `${SEPARATOR}${entity([FROM, `Content-Length: ${body.length}`], body)}\n`;
    const [before, after] = ['Globex', 'X'].map(
      (name) => messageOf(`a\n${SEPARATOR}${name}\n`) + messageOf(`${name}\n`),
    );
    expect(masked(before, ['-t', 'Globex', '--replacement', 'X'], 'mbox').raw).toBe(after);
  });

  it('reads flowed text, calendars, digests and nested mail', () => {
    const flowed = entity(['Content-Type: text/plain; format=flowed; delsp=yes'], '> by Glo \n> bex and \n> more');
    const calendar = entity(['Content-Type: text/calendar; charset=utf-8'], 'SUMMARY:J\xc3\n \xbcrgen');
    const inner = `${FROM}\n${base64Part('text/html; charset=koi8-r', iconv.encode('<b>Ирина</b>', 'koi8-r'))}`;
    const digest = multipart('d', [entity([], inner)], [], 'digest');
    const mail = multipart('b', [flowed, calendar, digest], [FROM]);
    const { parts } = masked(mail, [...termsOf('Globex', 'Jürgen', 'Ирина'), '--replacement', 'X']);
    const texts = parts.filter(({ text }) => text).map(({ text }) => text.replace(/\n $/, ''));
    expect(texts).toEqual(['> by X and \n> more', 'SUMMARY:X', '<b>X</b>']);
  });

  it('masks attachments as files, and leaves out and names those that it cannot read', () => {
    const mail = multipart(
      'b',
      [
        base64Part('application/gzip; name=a.json.gz', zlib.gzipSync('{"id":4711}')),
        base64Part('application/pdf; name=b.pdf', '%PDF-1.7\n4711'),
        base64Part('application/ms-tnef; name=winmail.dat', [0x78, 0x9f, 0x3e, 0x22, 0, 0]),
        base64Part('text/csv; name=c.csv', 'a,b\n'),
      ],
      [FROM],
    );
    const { parts, status, stderr, box } = masked(mail, ['-t', '4711', '--exclude', '*.csv', '--stats', 's.json']);
    expect(String(zlib.gunzipSync(Buffer.from(parts[1].hex, 'hex')))).toBe('{"id":"----"}');
    expect(parts.slice(2).map(({ text }) => text)).toEqual(Array(3).fill('[An attachment was left out.]\n'));
    expect(status).toBe(2);
    expect(stderr).toMatch(/in\.eml!b\.pdf[\s\S]*in\.eml!winmail\.dat/);
    const { files, excluded, replacements } = box.json('s.json');
    expect(files.map(({ path }) => path)).toEqual(['in.eml', 'in.eml!b.pdf', 'in.eml!winmail.dat']);
    expect([excluded, replacements]).toEqual([['in.eml!c.csv'], 1]);
  });

  it.each([
    ['no closing boundary', 'Content-Type: multipart/mixed; boundary=b\n\n--b\n\nby Globex'],
    ['a boundary that never comes', 'Content-Type: multipart/mixed; boundary=b\n\nby Globex'],
    ['text that says it is base64', 'Content-Transfer-Encoding: base64\n\nGlobex\n'],
    ['a footer after base64', 'Content-Transfer-Encoding: base64\n\naGk=\nGlobex list\n'],
    ['a bare = in quoted-printable', 'Content-Transfer-Encoding: quoted-printable\n\n?a=1&b=acme42\n'],
    ['a line in the header that is no field', 'Globex\nSubject: Globex\n\nhi'],
  ])('searches a mail with %s', (_, rest) => {
    const box = sandbox({ 'in.eml': `${FROM}\n${rest}` });
    expect(box.run('-t Globex -t acme42 in.eml').stdout).toBe(`${FROM}\n${rest.replace(/Globex|acme42/g, '------')}`);
  });

  it.each([
    ['signed', multipart('b', [entity([], 'hi')], [FROM], 'signed')],
    ['encrypted', entity([FROM], '-----BEGIN PGP MESSAGE-----\n')],
    ['encrypted', `${FROM}\n${base64Part('application/pkcs7-mime', 'data')}`],
  ])('warns of %s mail', (word, mail) => {
    expect(masked(mail, ['-t', 'Globex']).stderr).toContain(`the mail is ${word}`);
  });

  it('warns of a uuencoded part', () => {
    const mail = entity([FROM, 'Content-Transfer-Encoding: x-uuencode'], 'begin 644 a\n&1VQO8F5X\n`\nend\n');
    expect(masked(mail, ['-t', 'Globex']).stderr).toContain('uuencod');
  });

  it.each([
    ['nested over 100 deep', 'Content-Type: message/rfc822\n\n'.repeat(200)],
    ['header is over 512 KiB', `From: ${'a '.repeat(300_000)}\n\n`],
  ])('refuses a mail past a limit: %s', (problem, mail) => {
    const box = sandbox({ 'in.eml': mail });
    expect(box.run('-t Globex in.eml -o out.eml').stderr).toContain(problem);
    expect(box.list()).not.toContain('out.eml');
  });

  const russian = `From: Ann Lee <ann@example.org>\n${base64Part('text/plain; charset=koi8-r', iconv.encode('от Ирина\n', 'koi8-r'))}`;

  it('is known by its name or by the flag, wherever it is', () => {
    const box = sandbox({ 'a.eml': russian, 'dir/cur/1:2,S': russian, 'no.eml': 'by Ирина' });
    const { stdout } = box.run('-t Ирина a.eml');
    expect(stdout).not.toBe(russian);
    for (const script of [
      'maskpipe -t Ирина --format mail < a.eml',
      'gzip -k a.eml; maskpipe -t Ирина a.eml.gz',
      'tar -c a.eml | maskpipe -t Ирина | tar -xO',
      'maskpipe -t Ирина --format mail dir --out-dir out; cat out/cur/*',
    ])
      expect(box.shell(script).stdout).toBe(stdout);
    expect(box.run('-t Ирина --format text a.eml').stdout).toBe(russian);
    expect(box.run('-t Ирина no.eml').stdout).toBe('by -----');
  });

  it('is checked and previewed, and its fields can be named', () => {
    const box = sandbox({ 'a.mbox': `${SEPARATOR}${russian}\n` });
    expect(box.run('-t Ирина -t Lee --check a.mbox').stdout).toBe(
      'a.mbox!1/header:2:11: --term:2\na.mbox!1/part:1:4: --term:1\n',
    );
    expect(box.run('-t Ирина --preview a.mbox').stdout).toContain('от ');
    expect(box.run('--fields from a.mbox').stdout).toContain('From: ------- <---------------@masked.invalid>');
  });

  it('gets its names and addresses back from a vault', () => {
    const box = sandbox({ 'a.eml': `Message-ID: <1@globex>\nX-globex: 1\n${russian}` });
    box.run([
      '-t',
      'Ирина',
      '-t',
      'Ann Lee',
      '-t',
      'globex',
      ...'--detect email --mask pseudonym --vault v a.eml -o b.eml'.split(' '),
    ]);
    expect(box.text('b.eml')).not.toMatch(/Ann Lee|ann@/);
    box.run('restore --vault v b.eml -o c.eml');
    expect(readMail(box.at('c.eml'))).toEqual(readMail(box.at('a.eml')));
  });

  it('is read by maskFile, while a string gets a warning', async () => {
    const box = sandbox({ a: russian });
    const warnings = [];
    const masker = compile(['Ирина'], { format: 'mail', onWarning: (message) => warnings.push(message) });
    expect((await masker.maskFile(box.at('a'), box.at('b'))).replacements).toBe(1);
    expect(warnings).toEqual([]);
    expect(masker.mask('от Ирина')).toBe('от -----');
    expect(warnings[0]).toContain('only maskFile reads mail');
  });

  it('finds a term however lines, encoded words and sections cut it', () => {
    const NAMES = [
      ['Ирина Волкова', 'koi8-r'],
      ['Ирина Волкова', 'utf-8'],
      ['Ирина Волкова', 'windows-1251'],
      ['Jürgen Groß', 'iso-8859-1'],
      ['山田太郎', 'shift_jis'],
      ['山田太郎', 'gb18030'],
      ['김민준', 'euc-kr'],
      ['Ann Lee', 'utf-16be'],
    ];
    const hex = (bytes, sign) => bytes.toString('hex').toUpperCase().replace(/../g, `${sign}$&`);
    const cuts = fc.uniqueArray(fc.integer({ min: 1, max: 40 }), { maxLength: 6 });
    const cases = fc.sample(fc.tuple(fc.constantFrom(...NAMES), cuts, fc.nat(255), fc.nat(9)), runs(300));
    const mails = cases.map(([[name, charset], places, bits, indent]) => {
      const lead = `${'a'.repeat(indent + 1)} `;
      const bytes = iconv.encode(`${lead}${name} z`, charset);
      const ends = [0, ...places.filter((at) => at < bytes.length).sort((a, b) => a - b), bytes.length];
      const pieces = ends.slice(1).map((end, index) => bytes.subarray(ends[index], end));
      const words = pieces
        .map(
          (piece, index) =>
            `=?${charset}?${(bits >> index) & 1 ? `B?${piece.toString('base64')}` : `Q?${hex(piece, '=')}`}?=`,
        )
        .join('\n ');
      const sections = pieces.map(
        (piece, index) => `;\n name*${index}*=${index ? '' : `${charset}''`}${hex(piece, '%')}`,
      );
      const type = `Content-Type: text/plain; charset=${charset}`;
      const lines = bytes.toString('base64').replace(new RegExp(`.{${indent + 1}}`, 'g'), '$&\n');
      const parts = [
        entity(
          [type + sections.join(''), 'Content-Transfer-Encoding: quoted-printable'],
          pieces.map((piece) => hex(piece, '=')).join('=\n'),
        ),
        entity([type, 'Content-Transfer-Encoding: base64'], lines),
      ];
      const mail = `${SEPARATOR}${multipart('b', parts, [`From: ${words} <a@example.org>`, `Subject: ${words}`])}\n`;
      return bits & 128 ? mail.replaceAll('\n', '\r\n') : mail;
    });
    const args = [...termsOf(...NAMES.map(([name]) => name)), '--replacement', 'X', '--strict'];
    const seen = masked(mails.join(''), args, 'mbox').messages.map(([{ fields, people }, first, second]) => [
      fields.subject,
      people[0][0],
      first.name,
      first.text,
      second.text,
    ]);
    expect(seen).toEqual(cases.map(([, , , indent]) => Array(5).fill(`${'a'.repeat(indent + 1)} X z`)));
  });
});
