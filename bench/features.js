import assert from 'node:assert/strict';
import { compile } from '../dist/index.js';
import { race, rate, ratio, streaming, table, throughStream, timed } from './measure.js';
import { verify } from './verify.js';
import { addressLogs, capitalised, csvLogs, jsonLogs, sample, seeded, WORKLOADS } from './workloads.js';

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

const coloured = (text) => Buffer.from(String(text).replace(/ [A-Z]+ /g, ' \x1b[32m$&\x1b[0m '));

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
  ['--detect all, logs of addresses', addressLogs, 0.25, (terms) => [terms, { detect: 'all' }]],
  ['--format json, logs', jsonLogs, 0.4, (terms) => [terms, { format: 'json' }]],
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

export async function features() {
  const row = table(
    'Features against the default on the same text, MB/s',
    'Feature',
    'Matches',
    'With it',
    'Default',
    '× default',
  );
  for (const [name, load, aim, setUp] of FEATURES.filter(([each]) => each.includes(process.env.ONLY ?? ''))) {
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

const REGEXES = [
  'password=\\S+',
  'INV-\\d{6}',
  'Bearer [\\w.-]+',
  'session_id=\\w+',
  '/home/\\w+',
  'invoices/\\d{4}\\b',
  'EMP\\d{5}',
  'https?://\\S+',
  '(?:secret|token): \\S+',
  'ticket #\\d+',
];

export async function regexes() {
  const row = table('Ten regexes on logs, MB/s', 'Matches', 'maskpipe', 'RegExp', '× RegExp');
  const { text } = WORKLOADS.logs();
  const [masker, regExp] = [compile(ofKind('regex', REGEXES)), new RegExp(REGEXES.join('|'), 'gi')];
  const native = () => Buffer.from(String(text).replace(regExp, (match) => '-'.repeat(match.length)));
  const { replacements } = await throughStream(masker, text);
  assert.equal(replacements, String(text).match(regExp).length);
  const times = await race({ ours: streaming(masker, text), regExp: () => timed(native) }, 3);
  row(
    replacements.toLocaleString('en'),
    rate(text.length, times.ours),
    rate(text.length, times.regExp),
    ratio(times.ours, times.regExp, 2),
  );
}
