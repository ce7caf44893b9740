import fc from 'fast-check';
import {
  STRATEGY_ASCII_PREFILTER,
  STRATEGY_AUTO,
  STRATEGY_LANES,
  STRATEGY_PREFILTER,
} from '../../src/core/kernel/layout.js';
import { termSpelling } from './oracle-text.js';

/** Seeded, so that a failure repeats. SEED and RUNS (a factor) widen the search. */
export const runs = (count) => ({
  seed: Number(process.env.SEED ?? 2026),
  numRuns: count * Number(process.env.RUNS ?? 1),
});

const PLAIN = ['a', 'b', 'ab', 'A', 'n', 'i', 's', 'abababab', 'abbabba', '1', '2', ' ', ' ', '.', '-', "'"];
const FOLDED = [
  ...[
    'ß',
    'SS',
    'İ',
    'ı',
    'é',
    'e',
    'e\u0301',
    '\u0301',
    '\u0323',
    '\u0307',
    'ﬁ',
    'f',
    'Ａ',
    '１',
    'ø',
    'o',
    '’',
    '–',
    '™',
    'ς',
    'Σ',
  ],
  ...['я', 'Я', 'й', '青', '岚', '가', '각', '\u1100\u1161', 'ｶﾞ', 'ガ', '𝐚', '🦊', '\u00a0', '\u200d', '\u00ad'],
];
const BETWEEN = [
  '\n',
  '\r\n',
  '\t',
  '   ',
  '_',
  '\\n',
  '%2C',
  '\x1b[1m',
  '\x1b[31;1m',
  '\x1b',
  '\x1b[',
  '\x1b[3',
  '\0',
  ' the other words go by ',
];
const STRAYS = [
  [0xe9],
  [0xc3],
  [0xe2, 0x80],
  [0xa0],
  [0x92],
  [0xf0, 0x9f],
  [0xe0, 0x81, 0x81],
  [0xed, 0xa0, 0x80],
  [0xc1, 0xa1],
  [0xdf],
];

const plainPiece = fc.constantFrom(...PLAIN);
const termPiece = fc.oneof({ arbitrary: plainPiece, weight: 3 }, fc.constantFrom(...FOLDED));
const optional = (arbitrary) => fc.oneof({ arbitrary: fc.constant(undefined), weight: 3 }, arbitrary);
const mode = fc.constantFrom('word', 'prefix', 'containing', 'substring');

export const term = fc
  .oneof(fc.array(plainPiece, { minLength: 1, maxLength: 3 }), fc.array(termPiece, { minLength: 1, maxLength: 4 }))
  .map((pieces) => pieces.join(''))
  .filter((text) => termSpelling(text, {}) !== '');

export const entry = fc.oneof(
  { arbitrary: term.map((text) => ({ term: text })), weight: 3 },
  term.map((text) => ({ term: `abbabba${text}`, match: 'substring' })),
  fc.record({
    term,
    match: optional(mode),
    caseSensitive: optional(fc.constant(true)),
    replacement: optional(fc.constantFrom('', 'a', '«x»')),
    category: optional(fc.constantFrom('person', 'host')),
    kind: optional(fc.constant('allow')),
  }),
);

export const options = fc.record({
  match: optional(mode),
  overlap: optional(fc.constant('longest')),
  caseSensitive: optional(fc.constant(true)),
  ignoreAccents: optional(fc.constant(true)),
  lineBuffered: optional(fc.constant(true)),
  mask: optional(fc.constant('label')),
  maskChar: optional(fc.constantFrom('*', '█')),
  keepFirst: optional(optional(fc.integer({ min: 1, max: 3 }))),
  keepLast: optional(fc.integer({ min: 1, max: 3 })),
});

export const tuning = fc.record({
  strategy: fc.constantFrom(
    STRATEGY_AUTO,
    STRATEGY_PREFILTER,
    STRATEGY_PREFILTER,
    STRATEGY_ASCII_PREFILTER,
    STRATEGY_LANES,
  ),
  blockSize: fc.constantFrom(1, 7, 70, 65_536, 65_536),
  mostInAutomaton: fc.constantFrom(0, 1000, 1000),
  sliceLength: fc.constantFrom(1, 9, 2048),
  denseBytes: fc.constantFrom(0, 512, 1 << 20),
});

export const chunkSizes = fc.array(fc.constantFrom(1, 2, 3, 5, 17, 64, 100, 1000), { minLength: 1, maxLength: 5 });

const RESPELLINGS = [
  (text) => text,
  (text) => ` ${text} `,
  (text) => ` ${text.toUpperCase()}.`,
  (text) => text.normalize('NFD'),
  (text) => ` ${text.replaceAll(' ', ' \n ')} `,
  (text) => ` ${[...text].join('\u200b')} `,
  (text) => ` ${[...text].join('\x1b[0m')}`,
  (text) => [...text].slice(0, -1).join(''),
];

const hex = (code, digits) => code.toString(16).padStart(digits, '0');
const eachMark = (write) => (text) => ` ${text.replace(/[^a-z0-9]/giu, write)} `;

export const ENCODINGS = [
  (text) => ` ${encodeURIComponent(text)}`,
  (text) => encodeURIComponent(encodeURIComponent(text).replaceAll('%20', '+')),
  eachMark((char) => `&#${char.codePointAt(0)};`),
  eachMark((char) => char.replace(/./gs, (unit) => `\\u${hex(unit.charCodeAt(0), 4)}`)),
  eachMark((char) => [...Buffer.from(char)].map((byte) => `\\x${hex(byte, 2)}`).join('')),
  (text) => ` ${[...text].join('=\r\n')} `,
  (text) => ` ${text.replaceAll(' ', '</b> <a c="d, e f">')} `,
  (text) => ` ${text.replaceAll(' ', '\n> > ')} `,
  (text) => ` ${text.replace(/[ .'-]/g, '\\$&')} `,
  (text) => ` ${[...text].join('\x1b(B')} `,
  (text) => text,
];

/** Text that holds the terms, respelt, among things that are hard to read. */
export function textAround(terms, { strays = true, extra = [], respellings = RESPELLINGS } = {}) {
  const piece = fc.oneof(
    {
      arbitrary: fc
        .tuple(fc.constantFrom(...terms), fc.constantFrom(...respellings))
        .map(([text, respell]) => respell(text)),
      weight: 4,
    },
    { arbitrary: termPiece, weight: 4 },
    { arbitrary: fc.constantFrom(...BETWEEN, ...extra), weight: 3 },
    ...(strays ? [fc.constantFrom(...STRAYS)] : []),
  );
  // The first byte keeps the text from starting like a byte order mark.
  return fc
    .array(piece, { maxLength: 50, size: 'max' })
    .map((pieces) => Buffer.concat(['.', ...pieces].map((each) => Buffer.from(each))));
}

export const scenarioOf = (entries, textOptions) =>
  fc.array(entries, { minLength: 1, maxLength: 5 }).chain((dictionary) =>
    fc.record({
      dictionary: fc.constant(dictionary),
      bytes: textAround(
        dictionary.map((each) => each.term),
        textOptions,
      ),
      options,
      tuning,
      sizes: chunkSizes,
    }),
  );
