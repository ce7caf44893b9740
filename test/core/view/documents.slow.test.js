import { load } from 'js-yaml';
import { describe, expect, test } from 'vitest';
import { scanInChunks, TUNINGS, tunedMasker } from '../../support/maskers.js';

function run(text, options, terms = ['Globex', 'Initec', 'Mira Voss']) {
  const { output, stats } = scanInChunks(tunedMasker(terms, options, {}), Buffer.from(text));
  const inPieces = scanInChunks(tunedMasker(terms, options, TUNINGS['short blocks']), Buffer.from(text), [1, 7, 3]);
  expect(String(inPieces.output)).toBe(String(output));
  expect(inPieces.stats).toEqual(stats);
  return { masked: String(output), warnings: stats.warnings ?? [], count: stats.replacements };
}

const LABEL = { mask: 'label' };
const CREDENTIAL = { detect: 'credential' };

const labeller = tunedMasker(['Mira Voss'], { format: 'yaml', ...LABEL }, {});

const YAML = [
  ['a mask that is a plain scalar', 'a: Globex # Globex\n', {}, 'a: ------ # ------\n'],
  ['keys that come out alike', 'Globex: 1\nInitec: 2\n', {}, '"------": 1\n"------_2": 2\n'],
  ['a label', "a: Globex's\nb: [x, to Globex]\n", LABEL, 'a: "[REDACTED]\'s"\nb: [x, "to [REDACTED]"]\n'],
  ['quotes in a scalar', 'a: Globex\'s "x"\n', LABEL, "a: '[REDACTED]''s \"x\"'\n"],
  ['quotes in a mask', `a: "Globex"\nb: 'Globex'\n`, { replacement: `"'\\` }, `a: "\\"'\\\\"\nb: '"''\\'\n`],
  ['a mask that would be a number', 'a: Globex\n', { replacement: '12' }, 'a: "12"\n'],
  ['anchors', 'a: &Globex 1\nb: &Initec 2\nc: *Globex\n', LABEL, 'a: &REDACTED 1\nb: &REDACTED_2 2\nc: *REDACTED\n'],
  ['a folded phrase', 'a: >\n  to Mira\n  Voss now\n', {}, 'a: >\n  to ----\n  ---- now\n'],
  ['a name in escapes over lines', 'a: "Mir\\x61\n  Voss"\n', {}, 'a: "----\n  ----"\n'],
  ['a block', 'password: |\n  a b\n  cd\nn: 1\n', { fields: 'password' }, 'password: |\n  ---\n  --\nn: 1\n'],
  ['a type', 'pin: !!int 1234\n', { fields: 'pin' }, 'pin: !!str ----\n'],
  ['a tag', 'password: !vault abc\n', CREDENTIAL, 'password: !vault ---\n'],
  ['a path', 'team:\n  name: [ab]\nname: c\n', { fields: 'team.name' }, 'team:\n  name: [--]\nname: c\n'],
  ['a comment after a field', 'password: a b # Globex x\n', CREDENTIAL, 'password: --- # ------ x\n'],
  ['a flow mapping', '{password: abc, to: Globex, n: 1}\n', CREDENTIAL, '{password: ---, to: ------, n: 1}\n'],
  ['an alias', 'a: &p abc\npassword: *p\n', CREDENTIAL, 'a: &p ---\npassword: *p\n'],
  ['a value before its name', '- value: abcd\n  name: API_TOKEN\n', CREDENTIAL, '- value: ----\n  name: API_TOKEN\n'],
  [
    'Secrets among other objects',
    'data: {a: b}\nkind: ConfigMap\n---\nitems:\n- data:\n    a: YWJj\n  kind: Secret\n',
    CREDENTIAL,
    'data: {a: b}\nkind: ConfigMap\n---\nitems:\n- data:\n    a: LS0t\n  kind: Secret\n',
  ],
  [
    'a field after an escaped line break',
    '{a: "x\\\n  \\ y", password: hunter2x,\n  d: 1}\n',
    CREDENTIAL,
    '{a: "x\\\n  \\ y", password: --------,\n  d: 1}\n',
  ],
  ['a field in escapes', '{a: "\\x74oken=a\\x62c",b: Globex}\n', CREDENTIAL, '{a: "\\x74oken=---",b: ------}\n'],
  ['a spared field', 'id: Globex # Globex\n', { exceptFields: 'id' }, 'id: Globex # ------\n'],
  ['a template', 'a: {{ .x }}\nb: Globex\n', LABEL, 'a: {{ .x }}\nb: [REDACTED]\n'],
];

const XML = [
  ['names and comments', '<Globex><!-- Globex --></Globex>', {}, '<______><!-- ****** --></______>'],
  ['attributes that come out alike', '<a Globex="1" Initec="2"/>', LABEL, '<a REDACTED="1" REDACTED_2="2"/>'],
  ['a prefix', '<Globex:a xmlns:Globex="urn:Initec"/>', LABEL, '<REDACTED:a xmlns:REDACTED="urn:REDACTED"/>'],
  [
    'signs in a mask',
    '<a b="Globex">Globex<![CDATA[Globex]]></a>',
    { replacement: '<"&' },
    '<a b="&lt;&quot;&amp;">&lt;"&amp;<![CDATA[<"&]]></a>',
  ],
  ['a phrase over tags', '<a>Mira <b>Voss</b></a>', {}, '<a>---- <b>----</b></a>'],
  [
    'an element',
    '<password type="t">\n  abc\n</password>',
    { fields: 'password' },
    '<password type="t">\n  ---\n</password>',
  ],
  ['a path', '<r><team name="ab"/><x name="c"/></r>', { fields: 'team.name' }, '<r><team name="--"/><x name="c"/></r>'],
  ['a setting', '<add value="abc"\n key="DbPassword"/>', CREDENTIAL, '<add value="---"\n key="DbPassword"/>'],
  [
    'a property',
    '<p>\n<value>abcd</value>\n<name>fs.secret</name>\n</p>',
    CREDENTIAL,
    '<p>\n<value>----</value>\n<name>fs.secret</name>\n</p>',
  ],
  [
    'a property list',
    '<dict>\n<key>Password</key>\n<string>abc</string>\n<key>a</key>\n<string>b</string></dict>',
    CREDENTIAL,
    '<dict>\n<key>Password</key>\n<string>---</string>\n<key>a</key>\n<string>b</string></dict>',
  ],
  [
    'the numbers and dates of a property list',
    '<plist><dict><key>pin</key><array><integer>12</integer><real> 1.5 </real><date>2020</date></array></dict></plist>',
    { fields: 'pin' },
    '<plist><dict><key>pin</key><array><string>--</string><string> --- </string><string>----</string></array></dict></plist>',
  ],
  ['a number elsewhere', '<pin><integer>12</integer></pin>', { fields: 'pin' }, '<pin><integer>--</integer></pin>'],
  ['what is not XML', 'a = <Globex>\n', LABEL, 'a = <[REDACTED]>\n'],
];

describe.each([
  ['yaml', YAML],
  ['xml', XML],
])('%s', (format, cases) => {
  test.each(cases)('%s', (_name, text, options, masked) => {
    expect(run(text, { format, ...options })).toMatchObject({ masked, warnings: [] });
    const resaved = (each) => `\ufeff${each.replaceAll('\n', '\r\n')}`;
    expect(run(resaved(text), { format, ...options }).masked).toBe(resaved(masked));
    const wide = scanInChunks(
      tunedMasker(['Globex', 'Initec', 'Mira Voss'], { format, encoding: 'utf-16le', ...options }, {}),
      Buffer.from(resaved(text), 'utf16le'),
    );
    expect(wide.output.toString('utf16le')).toBe(resaved(masked));
    if (options.replacement === undefined) expect(run(masked, { format, ...options }).count).toBe(0);
  });
});

test.each([
  ['"', '"', ['Mi\\\n  ra Voss', 'Mira\\\n  \\ Voss', 'Mira \\\n  Voss', 'Mira\n  Vo\\\n  ss', 'Mira  \n  Voss']],
  ["'", "'", ['Mira\n  Voss', 'Mira \n  Voss']],
  ['', '', ['Mira\n  Voss']],
  ['>\n  ', '', ['Mira\n  Voss']],
])('a label over the lines of %j leaves the rest of the value, and the number of lines', (open, close, names) => {
  for (const name of names)
    for (const before of ['', 'to ', 'to\n  '])
      for (const after of ['', ' now', '  now', ', now', '\n  now', '# now', ' Mira\n  Voss.'])
        for (const lineEnd of ['\n', '\r\n']) {
          const text = `k: ${open}${before}${name}${after}${close}\nn: 1\n`.replaceAll('\n', lineEnd);
          const masked = labeller.mask(text);
          expect(load(masked), text).toEqual({ k: load(text).k.replaceAll('Mira Voss', '[REDACTED]'), n: 1 });
          expect(masked.split(lineEnd).length).toBe(text.split(lineEnd).length);
        }
});

test('long XML comes out before it ends, and its tags agree', () => {
  const rows = '<row><Globex id="1"/><value>abc</value><name>password</name></row>\n'.repeat(2000);
  const scanner = tunedMasker(['Globex'], { format: 'xml', ...CREDENTIAL }, {}).scanner();
  const early = String(scanner.write(Buffer.from(`<Globex>${rows}`)));
  expect(early.length).toBeGreaterThan(rows.length / 2);
  expect(early + scanner.write(Buffer.from('</Globex>')) + scanner.end()).toBe(
    `<Globex>${rows}</Globex>`.replaceAll('Globex', '______').replaceAll('abc', '---'),
  );
});

test('a value that goes out before its name has come gets a warning', () => {
  const text = `<p><value>${'x y '.repeat(300_000)}</value>\n<name>password</name></p>`.replaceAll(' ', '\n');
  const { stats } = scanInChunks(tunedMasker([], { format: 'xml', ...CREDENTIAL }, {}), Buffer.from(text));
  expect(stats.warnings).toEqual([expect.stringMatching(/too long after its value/)]);
});

test.each([
  ['a match in the syntax', '<?xml version="1.0"?><a/>', { format: 'xml' }, ['version'], /may no longer parse/],
  ['a Secret with tabs', 'kind: Secret\ndata:\n\tb: YQ==\n', { format: 'yaml', ...CREDENTIAL }, [], /Secret/],
  ['XML that breaks off', '<a><password>x</password></b>', { format: 'xml', ...CREDENTIAL }, [], /not well-formed/],
  [
    'a Secret in a template',
    'kind: Secret\na: {{ x }}\ndata:\n  b: YQ==\n',
    { format: 'yaml', ...CREDENTIAL },
    [],
    /Secret/,
  ],
])('warns of %s', (_name, text, options, terms, warning) => {
  expect(run(text, options, terms).warnings).toEqual([expect.stringMatching(warning)]);
});

test.each([
  ['a:1:{s:1:"a";s:9:"to Globex";}', LABEL, 1],
  ['s:7:"Müller";', {}, 1],
  ['s:6:"Globex";', { mask: 'pseudonym', key: 'k'.repeat(32) }, 1],
  [String.raw`{"a":"s:6:\"Globex\";"}`, { format: 'json', ...LABEL }, 1],
  ['s:6:"Globex";', {}, 0],
  ['s:1:"a"; Globex', LABEL, 0],
])('a stated length in %s with %j gets %i warnings', (text, options, count) => {
  expect(run(text, options, ['Globex', 'Müller']).warnings).toEqual(Array(count).fill(expect.stringMatching(/PHP/)));
});
