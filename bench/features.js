import assert from 'node:assert/strict';
import { compile } from '../dist/index.js';
import { race, rate, ratio, streaming, table, throughStream } from './measure.js';
import { verify } from './verify.js';
import { capitalised, jsonLogs, sample, seeded, WORKLOADS } from './workloads.js';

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

/** Name, workload, aim, and the dictionary and options given the workload's terms. */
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
  [
    'one regex, logs',
    WORKLOADS.logs,
    undefined,
    (terms) => [[...terms, ...ofKind('regex', ['invoices/\\d{4}\\b'])], {}],
  ],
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
    const [dictionary, options] = setUp(terms);
    const masker = compile(dictionary, options);
    const suitsOracle = options.mask === 'label' || options.match !== undefined;
    const { replacements } = await (suitsOracle ? verify(masker, load(), options) : throughStream(masker, text));
    assert(replacements > 0, `${name} matched nothing`);
    const times = await race({ feature: streaming(masker, text), plain: streaming(compile(terms), text) }, aim ? 7 : 3);
    row(
      name,
      replacements.toLocaleString('en'),
      rate(text.length, times.feature),
      rate(text.length, times.plain),
      ratio(times.feature, times.plain, aim),
    );
  }
}
