import { describe, expect, test } from 'vitest';
import { KEY } from '../../support/command.js';
import { scanInChunks, TUNINGS, tunedMasker } from '../../support/maskers.js';

const TERMS = ['Globex', 'Initec', 'Mira Voss', "O'Quill", '880421', '880422'];

/** The result must not depend on the cuts, and must hold no match. */
function run(text, given = {}, terms = TERMS, cuts = [1, 7, 3]) {
  const options = { format: 'sql', ...given };
  const masker = tunedMasker(terms, options, {});
  const { output, stats } = scanInChunks(masker, Buffer.from(text));
  const inPieces = scanInChunks(
    tunedMasker(terms, options, cuts[0] === 1 ? TUNINGS['short blocks'] : {}),
    Buffer.from(text),
    cuts,
  );
  expect(inPieces.output.equals(output)).toBe(true);
  expect(inPieces.stats).toEqual(stats);
  if (!given.keepShape) expect(scanInChunks(masker, output).stats.replacements).toBe(0);
  return { masked: String(output), warnings: stats.warnings ?? [], count: stats.replacements };
}

const LABEL = { mask: 'label' };
const PSEUDONYM = { mask: 'pseudonym', key: KEY };
const CREDENTIAL = { detect: 'credential' };
const POSTGRES = '--\n-- PostgreSQL database dump\n';
const MYSQL = '/*M!999999\\- enable the sandbox mode */\n';
const SQLITE = 'PRAGMA foreign_keys=OFF;\n';

describe('masks that fit', () => {
  test.each([
    ['a number', 'SELECT 880421, -880422.5;', LABEL, 'SELECT 0, -0.5;'],
    ['a kept end', 'SELECT 880421;', { keepLast: 2 }, 'SELECT 021;'],
    ['a string', "SELECT 'a Globex', E'\\'Globex';", LABEL, "SELECT 'a [REDACTED]', E'\\'[REDACTED]';"],
    ['a quote in a mask', "SELECT 'Globex';", { replacement: "'" }, "SELECT '''';"],
    ['comments', "-- Globex's\n/* Globex' */ Globex", {}, '-- ------\'s\n/* ------\' */ "------"'],
    ['a mask that would end a comment', '/* Globex/ */', { maskChar: '*' }, '/* ------/ */'],
    ['a function', "AS $f$ Globex' $f$, Globex", {}, 'AS $f$ ------\' $f$, "------"'],
    ['names', 'Globex.Initec, "globex", "Initec"', {}, '"------"."------_2", "------", "------_2"'],
    ['plain names', 'Globex, Initec_id', { ...LABEL, brackets: false }, 'REDACTED, REDACTED_id'],
    ['a label that is a keyword', 'Globex', { replacement: 'USER' }, '"USER"'],
    ['an empty name', 'Globex', { replacement: '' }, '_'],
    ['brackets', 'SELECT [Globex], a[Initec]', LABEL, 'SELECT "[REDACTED]", a["[REDACTED]_2"]'],
    ['backticks', '`Globex`, Globex', {}, '`------`, `------`'],
    ['a sequence', "setval('a.Globex_seq', 880421)", LABEL, 'setval(\'a."[REDACTED]_seq"\', 1)'],
    ['a cast to a name', '\'"Globex".Initec\'::regclass', {}, '\'"------"."------_2"\'::regclass'],
    ['commands of psql', "\\echo Globex's\n\\connect Globex\n", {}, '\\echo ------\'s\n\\connect "------"\n'],
    ['a blob', "X'880421', 0x880421", { match: 'substring' }, "X'000000', 0x000000"],
    ['a field that is a number', 'SET pin = 1234;', { fields: 'pin' }, "SET pin = '----';"],
    ['fields in quotes', 'token: "ab1", secret: "cd2"', CREDENTIAL, 'token: "---", secret: "---"'],
    ['a stray quote', '" Mira\nVoss', {}, '" ----\n----'],
    ['a Windows path', "('C:\\', 880421)", {}, "('C:\\', 0)"],
    ['an escaped quote', "('it\\'s 880421')", {}, "('it\\'s ------')"],
    ['a string that never ends', "SELECT 'Globex, 880421", {}, "SELECT '------, ------"],
  ])('%s', (_, text, options, masked) => expect(run(text, options)).toMatchObject({ masked, warnings: [] }));

  test.each([
    [POSTGRES, "('\\''', 880421)", "('\\''', 0)"],
    [SQLITE, "('\\'||880421)", "('\\'||0)"],
    [MYSQL, "('\\', 880421', 880421) # Globex's\n", "('\\', ------', 0) # ------'s\n"],
    [MYSQL, '/*!50001 VIEW Globex AS SELECT 880421 */', '/*!50001 VIEW `------` AS SELECT 0 */'],
    [MYSQL, 'INSERT INTO t VALUES ("Globex", "Initec");', 'INSERT INTO t VALUES ("------", "------");'],
  ])('the opening %j tells how to read %s', (opening, text, masked) => {
    expect(run(opening + text).masked).toBe(opening + masked);
    const windows = (lines) => `\ufeff${lines.replaceAll('\n', '\r\n')}`;
    expect(run(windows(opening + text)).masked).toBe(windows(opening + masked));
  });

  test.each([
    ['numbers and text', "880421\t880421\tit's\n", {}, "0\t------\tit's\n"],
    ['a match across cells', '1\tMira\tVoss\n', LABEL, '1\t[REDACTED]\t\n'],
    ['a tab in a mask', '1\tGlobex\tx\n', { replacement: 'a\tb\\' }, '1\ta\\tb\\\\\tx\n'],
    ['a field', '1\ttoken: abc123\tGlobex x\t25\n', CREDENTIAL, '1\ttoken: ------\t------ x\t25\n'],
    ['fields', '1\ttoken: "a1\tsecret:b2\t25\n', CREDENTIAL, '1\ttoken: "--\tsecret:--\t25\n'],
    ['a field amid escapes', '1\ta\\ntoken: b1\tc\\nd\t\\N\n', CREDENTIAL, '1\ta\\ntoken: --\tc\\nd\t\\N\n'],
    ['a key in its own cell', '1\ttoken:\tabc1\t25\n', CREDENTIAL, '1\ttoken:\t----\t25\n'],
    ['a key before a null', '1\ttoken:\t\\N\t25\n', CREDENTIAL, '1\ttoken:\t\\N\t25\n'],
    ['a spared field', '1\tby: Globex\tGlobex\n', { exceptFields: 'by' }, '1\tby: Globex\t------\n'],
    ['no rows', '', {}, ''],
  ])('COPY: %s', (_, rows, options, masked) => {
    const dump = (text, name) =>
      `CREATE TABLE t (b text, a bigint, c text, d int);\nCOPY t (a, b, c, d) FROM stdin;\n${text}\\.\n${name};`;
    expect(run(dump(rows, '880421'), options)).toMatchObject({ masked: dump(masked, '0'), warnings: [] });
  });

  test('outside the rows, a tab does not end a field', () => {
    const dump = (value) => `-- token: ${value}\nCOPY t FROM stdin;\n1\n\\.\n-- token: ${value}\n`;
    expect(run(dump('a1\tb2'), CREDENTIAL).masked).not.toMatch(/a1|b2/);
  });

  test('in a row, a tab that is escaped does not end a field, and the next cell stays', () => {
    const { masked } = run('COPY t (a, b) FROM stdin;\npassword%3A%20first1%09second2\tnext\n\\.\n', CREDENTIAL);
    expect(masked).not.toContain('second2');
    expect(masked).toContain('\tnext\n');
  });

  test('in a blob, a tab does not end a field', () => {
    const hex = (text) => Buffer.from(text).toString('hex');
    const text = `SELECT X'${hex('host: db\npassword: first1\tsecond2\n')}';`;
    expect(run(text, CREDENTIAL).masked).not.toContain(hex('second2'));
  });

  test('a mask in a string is what it is in text', () => {
    const text = `INSERT INTO t VALUES ('Mira\n   Voss', 'O''Quill', 'Mira\\nVoss', 'token=abc123', X'${Buffer.from('by Mira Voss').toString('hex')}');`;
    for (const style of [{}, LABEL, PSEUDONYM, { keepLast: 2 }]) {
      const options = { ...style, ...CREDENTIAL };
      expect(run(text, options)).toEqual(run(text, { ...options, format: 'text' }));
    }
  });

  test('a value of megabytes is read in parts', () => {
    const long = "ab''\\\\ ".repeat(160_000);
    const dump = (name, number) =>
      `${MYSQL}SELECT '${long}${name}', ${number};\nCOPY t FROM stdin;\n${long}${name}\t${number}\n\\.\n${number}`;
    expect(run(dump('Globex', 880421), {}, TERMS, [65_521]).masked === dump('------', 0)).toBe(true);
  });

  test('with lineBuffered, no line waits for the end of its string', () => {
    const scanner = tunedMasker(TERMS, { format: 'sql', lineBuffered: true }, {}).scanner();
    const write = (text) => String(Buffer.from(scanner.write(Buffer.from(text))));
    expect([write("SELECT 'Globex\n"), write("880421', 880421;\n")]).toEqual(["SELECT '------\n", "------', 0;\n"]);
  });
});

describe('warnings', () => {
  const rows = (column, values, after = '') =>
    `${POSTGRES}CREATE TABLE a.t (id int, ${column});\nINSERT INTO a.t VALUES (1, NULL),\n${values.map((value) => `(2, ${value})`).join(',\n')};\n${after}`;
  const ALIKE = ["'Globex'", "'Initec'"];
  const IP = { detect: 'ipv4' };

  test.each([
    [rows('v text UNIQUE', ALIKE), {}, /^line 6: .*key.*"pseudonym"/],
    [rows('v int, PRIMARY KEY (id, v)', ['880421', '880422']), {}, /^line 6: .*key/],
    [rows('v text', ALIKE, 'ALTER TABLE ONLY a.t ADD CONSTRAINT k UNIQUE (v);'), LABEL, /^line 6: .*key/],
    [rows('v text', ALIKE, 'CREATE UNIQUE INDEX i ON a.t USING btree (lower(v));'), {}, /^line 6: .*key/],
    ["CREATE TYPE e AS ENUM ('Globex',\n'Initec');", {}, /^line 2: .*enum/],
    [rows('v character varying(8)', ["'Globex'"]), LABEL, /^line 5: .*too long.*"fill"/],
    ["CREATE TABLE t (v varchar(8) DEFAULT 'Globex');", LABEL, /^line 1: .*too long/],
    [rows('v inet', ["'10.1.2.3'"]), IP, /^line 5: .*address.*keepShape/],
    ["SELECT '10.1.2.3'::inet;", IP, /^line 1: .*address/],
    [rows('v cidr', ["'10.1.2.0/24'"]), { ...IP, ...PSEUDONYM, keepShape: true }, /^line 5: .*type/],
    [rows('v uuid', ["'00880421-0000-4000-8000-000000000000'"]), { match: 'substring' }, /^line 5: .*type/],
    [rows('v jsonb', ['\'{"a": 880421}\'']), {}, /^line 5: .*JSON/],
    [rows('v jsonb', ['\'[{"Globex": 1, "Initec": 2}]\'']), {}, /^line 5: two keys.*lost.*"pseudonym"/],
    [rows('v jsonb[]', [String.raw`'{"{\"Globex\": 1, \"Initec\": 2}"}'`]), {}, /^line 5: two keys/],
    [rows('v public.hstore', ['\'"Globex"=>"1", "Initec"=>NULL\'']), LABEL, /^line 5: two keys/],
    [`${POSTGRES}COPY t (v) FROM stdin;\n{"Globex": 1, "Initec": 2}\n\\.\n`, {}, /^line 4: two keys/],
    [rows('v xml', ["'<globex/>'"]), {}, /^line 5: .*may refuse.*text/],
    [rows('v xml', ['\'<a><!-- > "Globex" --></a>\'']), {}, /^line 5: .*may refuse/],
    [rows('v a.pair', ["'(a,10.1.2.3)'"]), IP, /^line 5: .*may refuse/],
    [rows('v character varying(6)[]', ["'{a,Globex}'"]), LABEL, /^line 5: .*too long/],
    [rows('v text[]', ["'{a,Globex}'"]), { replacement: 'b,c' }, /^line 5: .*type/],
    [`${SQLITE}CREATE TABLE t (j, k AS (j->>'$.globex'));`, LABEL, /^line 2: .*JSON path/],
    [`${SQLITE}CREATE INDEX i ON t (j->>'globex');`, LABEL, /^line 2: .*JSON path/],
    [`${MYSQL}CREATE TABLE t (k int AS (json_extract(j, '$.globex')));`, {}, /^line 2: .*JSON path/],
    ['\nCREATE OR REPLACE FUNCTION f() AS $$ TABLE globex $$;', {}, /^line 2: .*function may not run/],
    ["CREATE TABLE t (v text CHECK (v !~ 'Globex'::text));", LABEL, /^line 1: .*CHECK/],
    [rows('v int[]', ["'{1,880421}'"]), {}, /^line 5: .*type/],
    [rows('v bigint', ['880421']), PSEUDONYM, /^line 5: .*no number.*"label"/],
    [rows("v text CHECK (v LIKE 'G%')", ["'Globex'"]), {}, /^line 5: .*CHECK/],
    [
      `CREATE TABLE p (v text) PARTITION BY HASH (v);${rows('v text', ["'Globex'"], 'ALTER TABLE p ATTACH PARTITION a.t;')}`,
      {},
      /^line 5: .*partition/,
    ],
    [`CREATE DOMAIN d AS inet;${rows('v d', ["'10.1.2.3'"])}`, IP, /^line 5: .*address/],
    [`${POSTGRES}COPY t (v) FROM stdin;\n10.1.2.3\n\\.\n`, IP, /^line 4: .*address/],
    [`${POSTGRES}ALTER TABLE t OWNER TO globex;`, {}, /^line 3: .*role.*--no-owner/],
    [`${SQLITE}INSERT INTO sqlite_schema(name,sql)VALUES('a','CREATE Globex');`, {}, /^line 2: .*virtual/],
    [
      'CREATE TABLE redacted (a int);\nCREATE TABLE Globex (a int);',
      { ...LABEL, brackets: false },
      /^line 2: .*another/,
    ],
    [`CREATE TABLE Globex_${'a'.repeat(55)} (a int);`, LABEL, /^line 1: .*name too long/],
  ])('%j', (text, options, warning) => expect(run(text, options).warnings).toEqual([expect.stringMatching(warning)]));

  test('a keyword', () =>
    expect(run('\nGRANT ALL ON t TO a;', {}, ['Grant']).warnings).toEqual([
      expect.stringMatching(/^line 2: .*keyword/),
    ]));

  test.each([
    [rows('v text', ALIKE), {}],
    [rows('v text UNIQUE', ALIKE), PSEUDONYM],
    [rows('v text, UNIQUE (id)', ALIKE), {}],
    [rows('v text, PRIMARY KEY (id, v)', ["'Globex'", "'Globex'"]), {}],
    [rows('v varchar(7)', ["'O''Quill'"]), {}],
    [rows('v inet', ["'10.1.2.3'"]), { ...IP, ...PSEUDONYM, keepShape: true }],
    [rows('v jsonb', ['\'{"a": "Globex"}\'']), LABEL],
    [rows('v jsonb', ['\'[{"Globex": 1}, {"Initec": 2}]\'']), {}],
    [rows('v hstore', ['\'"a"=>"Globex", "b"=>"Initec"\'']), {}],
    [rows('v xml', ['\'<a b="Globex">Initec &amp; c</a>\'']), LABEL],
    [rows('v varchar(6)[]', ["'{Globex,Initec}'"]), {}],
    [`CREATE TYPE a."E" AS ENUM ('Globex'); SELECT 'Globex'::a."E";${rows('v a."E"[]', ["'{Globex}'"])}`, {}],
    [`${SQLITE}CREATE TABLE t (j DEFAULT 'Globex', k AS (j->>'$."globex"[0]'));`, LABEL],
    ["CREATE FUNCTION f() AS $$ SELECT 'Globex' -- Initec\n$$;", {}],
    ['CREATE FUNCTION f() AS $$ TABLE globex $$;', { ...PSEUDONYM, brackets: false }],
    [`${SQLITE}INSERT INTO user_data VALUES(1,X'0000'),(1700000000000,X'01','Globex');`, {}],
    [rows("v text CHECK (v <> '')", ["'Globex'"]), {}],
    [`${POSTGRES}CREATE ROLE globex;\nALTER TABLE t OWNER TO globex;`, {}],
    [`${SQLITE}CREATE TABLE t (a int, v varchar(3));\nINSERT INTO t VALUES(880421,'Globex');`, PSEUDONYM],
    ["INSERT INTO t VALUES ('10.1.2.3');\nALTER TABLE t OWNER TO globex; {{ ref('Globex') }} ))", IP],
  ])('none for %j', (text, options) => {
    const { warnings, count } = run(text, options);
    expect([warnings, count > 0]).toEqual([[], true]);
  });
});
