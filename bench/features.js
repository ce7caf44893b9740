import assert from 'node:assert/strict';
import { escapeText } from 'entities';
import { compile } from '../dist/index.js';
import { race, rate, ratio, streaming, table, throughStream, timed } from './measure.js';
import { realLogs } from './packages.js';
import { hyperscan } from './peers.js';
import { verify } from './verify.js';
import {
  addressJsonLogs,
  addressLogs,
  capitalised,
  csvLogs,
  jsonLogs,
  sample,
  seeded,
  WORKLOADS,
} from './workloads.js';

const ofKind = (kind, terms) => terms.map((term) => ({ term, kind }));

function secrets() {
  const random = seeded(13);
  const alphabet = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_/+';
  return Array.from({ length: 10 }, () => Array.from({ length: 32 }, () => alphabet[random(alphabet.length)]).join(''));
}

const GLOB_FORMS = [
  (word) => `${word}*`,
  (word) => `*${word}`,
  (word) => `*${word}*`,
  (word) => `${word.slice(0, 2)}?${word.slice(3)}`,
];
const longNames = () =>
  sample(
    capitalised().filter((word) => word.length >= 5),
    500,
  );

/** Full names, of which many share a part. The list also has single names, so that the default has something to find. */
const people = (count) => () => {
  const { text, terms } = WORKLOADS.names();
  const [random, names] = [seeded(19), capitalised()];
  const name = () => names[random(names.length)];
  return { text, terms: [...terms.slice(0, 10), ...Array.from({ length: count }, () => `${name()} ${name()}`)] };
};

const coloured = (text) => Buffer.from(String(text).replace(/ [A-Z]+ /g, ' \x1b[32m$&\x1b[0m '));

/** The records of the JSON logs, written another way. */
const logsWritten = (write) => () => {
  const { text, terms } = jsonLogs();
  const records = String(text).trimEnd().split('\n');
  return { text: Buffer.from(write(records.map((line) => Object.entries(JSON.parse(line))))), terms };
};
const yamlLogs = logsWritten((records) =>
  records.map((pairs) => `---\n${pairs.map(([key, value]) => `${key}: ${JSON.stringify(value)}\n`).join('')}`).join(''),
);
const element = ([key, value]) => `<${key}>${escapeText(String(value))}</${key}>`;
const xmlLogs = logsWritten(
  (records) => `<log>\n${records.map((pairs) => `  <event>${pairs.map(element).join('')}</event>\n`).join('')}</log>\n`,
);

/** Name, workload, aim, and given the workload's terms: the dictionary, the options, and any change to the text. */
const FEATURES = [
  ['label mask', WORKLOADS.names, 0.7, (terms) => [terms, { mask: 'label' }]],
  ['--match substring', WORKLOADS.names, 0.7, (terms) => [terms, { match: 'substring' }]],
  ['--match substring, logs', WORKLOADS.logs, 0.7, (terms) => [terms, { match: 'substring' }]],
  [
    '100 allowed phrases',
    WORKLOADS.names,
    0.8,
    (terms) => [terms, { allow: terms.slice(0, 100).map((term) => `${term} Street`) }],
  ],
  ['10 secrets, logs', WORKLOADS.logs, 0.8, (terms) => [[...terms, ...ofKind('secret', secrets())], {}]],
  [
    'one four-letter substring',
    WORKLOADS.names,
    0.6,
    (terms) => [[...terms, { term: 'zorp', match: 'substring' }], {}],
  ],
  ['--variants', WORKLOADS.names, undefined, (terms) => [terms, { variants: true }]],
  ['--variants, logs of addresses', addressLogs, undefined, (terms) => [terms, { variants: true }]],
  ['--people, 500', people(500), 0.5, (terms) => [terms, { people: true }]],
  ['--people, 100,000', people(100_000), 0.5, (terms) => [terms, { people: true }]],
  ['colours on every line, logs', WORKLOADS.logs, 0.6, (terms) => [terms, {}, coloured]],
  [
    'UTF-16, logs',
    WORKLOADS.logs,
    0.5,
    (terms) => [terms, { encoding: 'utf-16le' }, (text) => Buffer.from(String(text), 'utf16le')],
  ],
  ['Windows-1252, logs', WORKLOADS.logs, 0.5, (terms) => [terms, { encoding: 'windows-1252' }]],
  ['--format csv, logs', csvLogs, 0.4, (terms) => [terms, { format: 'csv' }]],
  ['--fields, logs', WORKLOADS.logs, undefined, (terms) => [terms, { fields: 'password,token' }]],
  ['--format json, logs', jsonLogs, 0.6, (terms) => [terms, { format: 'json' }]],
  ...[
    ['yaml', yamlLogs],
    ['xml', xmlLogs],
  ].flatMap(([format, load]) => [
    [`--format ${format}, logs`, load, undefined, (terms) => [terms, { format }]],
    [`--format ${format} --detect all, logs`, load, undefined, (terms) => [terms, { format, detect: 'all' }]],
  ]),
  [
    '500 globs',
    WORKLOADS.names,
    0.25,
    () => [
      ofKind(
        'glob',
        longNames().map((word, index) => GLOB_FORMS[index % 4](word)),
      ),
      {},
    ],
  ],
  ['--detect all', WORKLOADS.names, 0.25, (terms) => [terms, { detect: 'all' }]],
  ['--detect all, logs', WORKLOADS.logs, 0.25, (terms) => [terms, { detect: 'all' }]],
  ['500 fuzzy terms', WORKLOADS.names, 0.1, (terms) => [terms, { fuzzy: true }]],
  ['pseudonyms', WORKLOADS.names, undefined, (terms) => [terms, { mask: 'pseudonym', key: secrets()[0] }]],
];

/** What people run on a support bundle. */
const BUNDLE = {
  detect: 'all',
  variants: true,
  fields: 'password,token,authorization',
  mask: 'pseudonym',
  key: secrets()[0],
};

function realJsonLogs() {
  const { text, terms } = realLogs();
  const lines = String(text.subarray(0, text.length / 2)).split('\n');
  const records = lines.map((message, index) => `${JSON.stringify({ time: 1.7e12 + index * 37, message })}\n`);
  return { text: Buffer.from(records.join('')), terms };
}

const SUPPORT = [
  ['real logs', realLogs, realJsonLogs],
  ['logs of addresses', addressLogs, addressJsonLogs],
].flatMap(([name, load, loadJson]) => [
  [`bundle settings, ${name}`, load, 0.25, (terms) => [terms, BUNDLE]],
  [`bundle settings, ${name} as JSON Lines`, loadJson, 0.2, (terms) => [terms, { ...BUNDLE, format: 'json' }]],
  [`--detect all, ${name}`, load, 0.3, (terms) => [terms, { detect: 'all' }]],
]);

async function againstDefault(title, rows) {
  const row = table(
    `${title} against the default on the same text, MB/s`,
    'Feature',
    'Matches',
    'With it',
    'Default',
    '× default',
  );
  for (const [name, load, aim, setUp] of rows.filter(([each]) => each.includes(process.env.ONLY ?? ''))) {
    const { text, terms } = load();
    const [dictionary, options, change] = setUp(terms);
    const changed = change?.(text) ?? text;
    const masker = compile(dictionary, options);
    const suitsOracle = options.mask === 'label' || options.match !== undefined;
    const { replacements } = await (suitsOracle ? verify(masker, load(), options) : throughStream(masker, changed));
    assert(replacements > 0, `${name} matched nothing`);
    const times = await race(
      { feature: streaming(masker, changed), plain: streaming(compile(terms), text) },
      aim ? 5 : 3,
    );
    row(
      name,
      replacements.toLocaleString('en'),
      rate(changed.length, times.feature),
      rate(text.length, times.plain),
      ratio(times.feature / changed.length, times.plain / text.length, aim),
    );
  }
}

export const features = () => againstDefault('Features', FEATURES);
export const support = () => againstDefault('Settings for a support bundle', SUPPORT);

const WITH_LITERALS = ['password=\\S+', 'INV-\\d{6}', 'Bearer [\\w.-]+', 'invoices/\\d{4}\\b', 'https?://\\S+'];
const WITHOUT_LITERALS = [
  '\\d{3}-\\d{4}-\\d{4}',
  '\\b[A-Z]{2}\\d{6}[A-D]\\b',
  '\\b\\d{3}[ .]\\d{3}[ .]\\d{4}\\b',
  '\\b[0-9a-f]{32}\\b',
  '\\b(?:[0-9a-f]{2}[:-]){5}[0-9a-f]{2}\\b',
];
const TEN_REGEXES = [...WITH_LITERALS, ...WITHOUT_LITERALS];

/** Formats of keys and of reference numbers, of which one in five has no literal. */
function moreRegexes(count) {
  const random = seeded(17);
  const forms = [
    (word) => `${word}_[A-Za-z0-9]{${16 + random(24)}}`,
    (word) => `\\b${word}-\\d{${4 + random(6)}}\\b`,
    (word) => `${word}[_-]?key[=:] ?\\S+`,
    (word) => `\\b${word}\\.[\\w-]{${10 + random(20)},}`,
    () => `\\b[A-Z]{${2 + random(4)}}-\\d{${3 + random(5)}}-[A-Z0-9]{${2 + random(6)}}\\b`,
  ];
  return sample(longNames(), count).map((word, index) => forms[index % forms.length](word.toLowerCase()));
}

export async function regexes() {
  const columns = ['Matches', 'maskpipe', 'RegExp', 'Hyperscan', '× RegExp', '× ten'];
  const row = table('Regexes, MB/s', 'Text', 'Regexes', ...columns);
  for (const [name, load] of [
    ['real logs', realLogs],
    ['logs of addresses', addressLogs],
  ]) {
    const text = load().text.subarray(0, 10e6);
    let timeOfTen;
    for (const terms of [TEN_REGEXES, [...TEN_REGEXES, ...moreRegexes(190)]]) {
      const isTen = terms === TEN_REGEXES;
      const [masker, regExp] = [compile(ofKind('regex', terms)), new RegExp(terms.join('|'), 'gi')];
      const native = () => Buffer.from(String(text).replace(regExp, (match) => '-'.repeat(match.length)));
      const { replacements } = await throughStream(masker, text);
      // Only maskpipe looks inside escapes, so the counts are compared without that.
      const undecoded = await throughStream(compile(ofKind('regex', terms), { decode: false }), text);
      assert.equal(undecoded.replacements, String(text).match(regExp).length);
      const peer = hyperscan({ terms, text }, 'regexes');
      const contestants = { ours: streaming(masker, text), regExp: () => timed(native), hyperscan: peer?.run };
      const times = await race(contestants, isTen ? 5 : 3);
      peer?.close();
      row(
        name,
        terms.length,
        replacements.toLocaleString('en'),
        ...[times.ours, times.regExp, times.hyperscan].map((seconds) => rate(text.length, seconds)),
        ratio(times.ours, times.regExp, isTen ? 4 : undefined),
        ratio(times.ours, timeOfTen, 0.5),
      );
      timeOfTen = times.ours;
    }
  }
}
