// Text in which things to mask lie in any encoding, among broken escapes and pieces that are longer than every limit.
import fc from 'fast-check';
import { ENCODINGS } from './arbitraries.js';
import { ENCODERS } from './encoders.js';

const NAMES = ['Mira Vossberg', 'José', "O'Quill", 'Müller & Voss', 'Ольга', '青岚山', 'db-07.internal', 'Ada', 'nora'];
const TOKEN = 'Hx3pQw9rLk27Vb5nTd84Mz1yGs60Cf4uJa2eRo7i';

/** For each kind of search: its entries, its options, and texts that it finds. */
export const SEARCHES = {
  terms: [[...NAMES, 'Unit 7', 'Bank of New Elm'], {}, [...NAMES, 'Unit 7', 'Bank of New Elm']],
  words: [['Globex', 'José', 'Ada'], {}, ['Globex', 'José', 'Ada']],
  parts: [
    [
      { term: 'voss', match: 'containing' },
      { term: 'Mül', match: 'prefix' },
      { term: 'a b', match: 'substring' },
    ],
    {},
    ['éVossé', 'Müller', 'ma by'],
  ],
  variants: [
    ['Ann Voss', 'Müller', '020 7946 0958'],
    { variants: true },
    ['ann.voss', 'getAnnVoss', 'Voss, Ann', 'Mueller', '(020) 7946-0958'],
  ],
  people: [
    ['Vossberg', "O'Quill", 'José', 'Ольга'],
    { people: true },
    ['Ms Vossberg', 'Vossbergs', "O'Quills", 'Quill', 'Josés', 'Ольгой'],
  ],
  secrets: [[TOKEN, 'p@ss w/rd+9é'].map((term) => ({ term, kind: 'secret' })), {}, [TOKEN, 'p@ss w/rd+9é']],
  detectors: [
    [],
    { detect: ['ipv4', 'email', 'phone'] },
    ['10.2.3.4', 'ann@example.org', '+44 20 7946 0958', '１0.2.3.4'],
  ],
  regexes: [[{ term: 'id \\d+', kind: 'regex' }], {}, ['id 42', 'id 1234567']],
  fields: [[], { fields: ['password'] }, ['password=hunter2', '"password": "a b"']],
  inexact: [
    [
      { term: 'Vossberg', kind: 'fuzzy' },
      { term: 'mül*', kind: 'glob' },
    ],
    {},
    ['Vosberg', 'Vössberg', 'Müller'],
  ],
};

const SCRAPS = [
  ...[' ', ' ', ' ', ' and so it goes on ', '\n', '\r\n', '\n ', '\n  ', '\t', '.', ',', ':', '"', "'", '(', '/', '-'],
  ...['a', 'n', '1', '20', 'é', 'Ã', 'Ã©', '\u200b', '\u0301', '\0', 'FN:', 'ab cd ', 'deadbeef', 'QUJD', '=='],
  ...[
    '%',
    '%4',
    '%25',
    '%20',
    '%C3',
    '&',
    '&amp;',
    '&#',
    '&lt;',
    '&eacute',
    '\\',
    '\\\\',
    '\\n',
    '\\u00',
    '\\x',
    "\\'",
  ],
  ...['=', '=2E', '=20', '=\n', '= \n', '\\\n  ', '+', '<i>', '<', '>', '<a b', '\n# ', '\n+', '=?utf-8?q?', '?='],
  ...['\x1b', '\x1b[', '\x1b[3', '\x1b[1m', '\x1b(B', '\x1b]0;t', '\x07', '\\e[m'],
];
const REPEATED = [' ', 'x', 'go on ', '\\', "'", '%20', 'QUJD', '6162', '61 ', '\u200b', '\x1b[m', '<i>', 'é', '\n'];
const long = fc.oneof(
  fc
    .tuple(fc.constantFrom(...REPEATED), fc.constantFrom(17, 33, 130, 520, 1030, 2100))
    .map(([unit, length]) => unit.repeat(Math.ceil(length / unit.length))),
  fc.constantFrom(100, 400, 1000).map((count) => `<a b="${'c '.repeat(count)}">`),
);

const WRITERS = [
  ...ENCODINGS,
  ...Object.values(ENCODERS).map(({ encode }) => encode),
  (text) => `by ${text}, for the desk`,
  (text) => Buffer.from(text).toString('latin1'),
  (text) => `\nNOTE:${text.slice(0, 3)}\r\n ${text.slice(3)}`,
];

export function encodedText(texts) {
  const scrap = fc.constantFrom(...SCRAPS);
  const filler = fc.oneof({ arbitrary: scrap, weight: 15 }, long);
  const written = fc
    .tuple(fc.constantFrom(...texts), fc.array(fc.constantFrom(...WRITERS), { maxLength: 2 }))
    .map(([text, writers]) => writers.reduce((inner, write) => write(inner.toWellFormed()), text));
  const broken = fc
    .tuple(written, fc.nat(40), filler)
    .map(([text, at, cut]) => text.slice(0, at) + cut + text.slice(at));
  return fc
    .array(fc.oneof({ arbitrary: filler, weight: 4 }, { arbitrary: written, weight: 3 }, broken), {
      maxLength: 12,
      size: 'max',
    })
    .map((pieces) => `.${pieces.join('')}`.toWellFormed());
}
