// The filter against the oracle, and against lanes where the text is too long for the oracle.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { STRATEGY_ASCII_PREFILTER, STRATEGY_LANES, STRATEGY_PREFILTER } from '../../../src/core/kernel/layout.js';
import { runs, scenarioOf } from '../../support/arbitraries.js';
import { expectOracle } from '../../support/expect-oracle.js';
import { scanInChunks, tunedMasker } from '../../support/maskers.js';

test('words in a two-byte script, and words longer than a key, are found by the filter', () => {
  const letter = fc.constantFrom(...'аАбйёЁ', 'абабаба', 'ababababababab', 'a', '1', ' ', 'σ', 'ς', 'ά');
  const word = fc.array(letter, { minLength: 1, maxLength: 5 }).map((letters) => ({ term: `а${letters.join('')}` }));
  const words = fc.oneof(
    word,
    word.map(({ term }) => ({ term: term.slice(1).trim() || 'a' })),
  );
  const property = fc.property(
    scenarioOf(words, { extra: [...'аБй҂', 'и\u0306', [0xd0], [0xb0], '\\'] }),
    (scenario) => {
      expectOracle({
        ...scenario,
        options: { ...scenario.options, match: 'word' },
        tuning: { strategy: STRATEGY_PREFILTER },
      });
    },
  );
  fc.assert(property, runs(500));
});

test('terms that begin with an ideograph are found by the filter', () => {
  const first = fc.constantFrom(...'青岚豈㐀𠀀');
  const rest = fc.array(fc.constantFrom(...'青青岚岚豈㐀。aя \u0301'), { maxLength: 3 });
  const words = fc.tuple(first, rest).map(([one, more]) => ({ term: one + more.join('') }));
  const extra = [...'青岚\uf900\ufe0f\u3164\u302a“，─', '青岚青岚青岚', [0xe9, 0x9d], [0xad], [0xe0, 0x80, 0x80]];
  let matches = 0;
  const property = fc.property(scenarioOf(words, { extra }), (scenario) => {
    matches += expectOracle({ ...scenario, tuning: { strategy: STRATEGY_PREFILTER } });
  });
  fc.assert(property, runs(400));
  expect(matches).toBeGreaterThan(1000);
});

test('the filter agrees with lanes on every character, in each place of a term', () => {
  const chars = Array.from({ length: 0xff80 }, (_, index) => String.fromCharCode(index + 0x80).toWellFormed());
  const text = chars.map((char) => `青${char}岚山 青岚${char}山 ${char}水火 `).join('');
  const folded = chars.map((char) => char.normalize('NFKD')).filter((each) => /^[\u3400-\u9fff]$/.test(each));
  const terms = ['青岚山', ...new Set(folded.map((char) => `${char}水火`))];
  for (const list of [terms.slice(0, 1), terms]) {
    const [filtered, stepped] = [STRATEGY_PREFILTER, STRATEGY_LANES].map((strategy) =>
      tunedMasker(list, { ignoreAccents: true }, { strategy }).maskWithStats(text),
    );
    expect(filtered.stats.replacements).toBeGreaterThan(200);
    expect(filtered.stats).toEqual(stepped.stats);
    expect(filtered.text === stepped.text).toBe(true);
  }
});

// Each has letters that are precomposed, marks that may come in either order, and other cases or spellings.
const SCRIPTS = {
  latin: [...'aeouđêệếờưÊÉßﬁ', '\u0301', '\u0323', '\u0302'],
  greek: [...'αάιΐσςΣᾳя ёеЁй', '\u0301', '\u0308', '\u0345'],
  arabic: [...'ولامحدأیيك', '\u064e', '\u0640', '\u200c', '\u0654'],
  hebrew: [...'דוהלשמ', '\u05b8'],
  hindi: [...'कमनक़ाि्ं़ऩ१', '\u200d'],
  bengali: [...'কমনো\u09c7\u09be\u09cd\u09df'],
  turkish: [...'aıiİIşğs'],
  ethiopic: [...'አበየለማ'],
  tibetan: [...'ཀསར་\u0f72'],
  mixed: [...'aéяก青क', '\u0e48', '\u094d', '\u093f'],
  thai: [...'กนาำุ่้ิ'],
  korean: [...'가각나한', '\u1100', '\u1161', '\u11a8'],
  japanese: [...'かがカガｶﾞ青岚ー', '\u3099'],
};

test.each(Object.entries(SCRIPTS))('the filter finds what lanes find in %s text, as NFC and NFD', (_, letters) => {
  const word = fc
    .array(fc.constantFrom(...letters), { minLength: 1, maxLength: 5 })
    .map((chars) => letters[0].repeat(chars.length % 2) + chars.join(''));
  const gap = fc.constantFrom(' ', ' ', ' ', '', '', '\n', '1', 'x', '\\n', '%20', '\x1b[1m', '\u200b', '🦊');
  const piece = fc.tuple(fc.nat(7), fc.constantFrom('NFC', 'NFD'), fc.boolean(), gap);
  const options = fc.record({
    match: fc.constantFrom('word', 'word', 'prefix', 'substring'),
    ignoreAccents: fc.boolean(),
  });
  let matches = 0;
  const property = fc.property(
    fc.array(word, { minLength: 8, maxLength: 8 }),
    fc.array(piece, { minLength: 40, maxLength: 80 }),
    options,
    (words, pieces, settings) => {
      const text = pieces
        .map(
          ([index, form, isUpper, after]) =>
            (isUpper ? words[index].toUpperCase() : words[index]).normalize(form) + after,
        )
        .join('');
      const terms = [...words.slice(0, 3), `${words[3]} ${words[4]}`, words[5] + words[6] + words[0]].map((term) =>
        term.replace(/^[\p{M}\s\p{Cf}\u0640\u1161-\u11ff\uff9e]*/u, (marks) => marks && letters[0]),
      );
      const [filtered, narrow, stepped] = [STRATEGY_PREFILTER, STRATEGY_ASCII_PREFILTER, STRATEGY_LANES].map(
        (strategy) =>
          scanInChunks(
            tunedMasker(terms, settings, { strategy }),
            Buffer.from(text),
            strategy === STRATEGY_LANES ? undefined : [301],
          ),
      );
      expect(String(narrow.output)).toBe(String(stepped.output));
      expect(String(filtered.output)).toBe(String(stepped.output));
      expect(filtered.stats).toEqual(stepped.stats);
      matches += filtered.stats.replacements;
    },
  );
  fc.assert(property, runs(60));
  expect(matches).toBeGreaterThan(300);
});

test.each(['latin', 'arabic', 'hebrew', 'hindi', 'bengali', 'turkish', 'thai', 'korean', 'japanese'])(
  '%s text equals the oracle',
  (script) => {
    const letters = SCRIPTS[script];
    // A term with a non-joiner has other forms, which the oracle does not know.
    const word = fc
      .array(fc.constantFrom(...letters.filter((letter) => letter !== '\u200c')), { maxLength: 4 })
      .map((chars) => ({ term: letters[0] + chars.join('') }));
    let matches = 0;
    const property = fc.property(scenarioOf(word, { extra: letters }), (scenario) => {
      matches += expectOracle({ ...scenario, tuning: { strategy: STRATEGY_PREFILTER } });
    });
    fc.assert(property, runs(80));
    expect(matches).toBeGreaterThan(100);
  },
);

test.each([{}, { ignoreAccents: true }, { match: 'substring' }])(
  'with %o, every letter in a term is found in each case and form, as lanes find it',
  (options) => {
    const letters = Array.from({ length: 0xff80 }, (_, index) => String.fromCharCode(index + 0x80)).filter(
      (char) => /[\p{L}\p{M}]/u.test(char) && !/[\u3400-\u9fff\uac40-\ud7a3]/.test(char),
    );
    for (let first = 0; first < letters.length; first += 500) {
      const terms = letters.slice(first, first + 500).flatMap((char) => [`abc${char}de`, `水${char}${char}`]);
      const forms = terms.flatMap((term) => [term, term.toUpperCase(), term.toLowerCase()]);
      const text = ['NFC', 'NFD', 'NFKC'].map((form) => forms.join(' ').normalize(form)).join(' ') + forms.join(' ');
      const [filtered, stepped] = [STRATEGY_PREFILTER, STRATEGY_LANES].map((strategy) =>
        tunedMasker(terms, options, { strategy }).mask(text),
      );
      expect(stepped).not.toBe(text);
      expect(filtered.split(' ')).toEqual(stepped.split(' '));
    }
  },
);

test('a long text in one two-byte alphabet after another is masked as by lanes', () => {
  const words = ['ёлка', 'Йошкар', 'Ѐлка', 'λόγος', 'ΛΟΓΟΣ', 'ومحمد', 'ושרה', 'Երևան', 'слово', 'λέξη', 'كلمة', 'מילה'];
  const terms = ['елка', 'йошкар', 'λογος', 'محمد', 'שרה', 'երեւան'];
  const text = words.map((word, index) => `${word} ${word}${words.at(index - 1)} `.repeat(3000)).join('');
  const [filtered, stepped] = [STRATEGY_PREFILTER, STRATEGY_LANES].map((strategy) =>
    scanInChunks(tunedMasker(terms, {}, { strategy }), Buffer.from(text + text), [9001]),
  );
  expect(filtered.stats.replacements).toBeGreaterThanOrEqual(7 * 6000);
  expect(filtered.output.equals(stepped.output)).toBe(true);
});

test('each of very many words is found', () => {
  const spell = (number) => number.toString(26).replace(/\d/g, (digit) => 'qrstuvwxyz'[digit]);
  const words = Array.from({ length: 30_000 }, (_, index) => spell((index + 1) * 7919).repeat(1 + (index % 5)));
  expect(tunedMasker(words, {}, { strategy: STRATEGY_PREFILTER }).mask(words.join(' '))).not.toMatch(/[a-z]/);
});

test('words that close up over vowel marks are found as lanes find them, wherever the marks are', () => {
  const letter = fc.constantFrom(...'ولبمحدהשד');
  const word = fc.array(letter, { minLength: 1, maxLength: 14 });
  const marks = fc.oneof(
    { weight: 4, arbitrary: fc.constant('') },
    fc.constantFrom(
      '\u064e',
      '\u0651\u064f',
      '\u05b8',
      '\u0640'.repeat(5),
      '\u0640'.repeat(9),
      '\u0654',
      '\u06d6',
      '\u064e\u06d6',
    ),
  );
  const gap = fc.constantFrom(
    ' ',
    ' ',
    '،',
    ' و',
    ' و\u064eب\u0650',
    '\x01',
    '1',
    'x',
    '\\n',
    '\u200c',
    '\x1b[m',
    '青',
    'hunter22',
  );
  const secret = { term: 'hunter22', match: 'substring' };
  const piece = fc.tuple(fc.nat(3), fc.array(marks, { minLength: 14, maxLength: 14 }), gap);
  let matches = 0;
  const property = fc.property(
    fc.array(word, { minLength: 4, maxLength: 4 }),
    fc.array(piece, { minLength: 30, maxLength: 60 }),
    (words, pieces) => {
      const spelt = ([index, after, end]) => words[index].map((char, at) => char + after[at]).join('') + end;
      const [first, second, third] = words.map((letters) => letters.join(''));
      const [filtered, stepped] = [STRATEGY_PREFILTER, STRATEGY_LANES].map((strategy) =>
        scanInChunks(
          tunedMasker([first, second, `${third} ${first}`, secret], { decode: false }, { strategy }),
          Buffer.from(pieces.map(spelt).join('')),
          strategy === STRATEGY_LANES ? undefined : [301],
        ),
      );
      expect(String(filtered.output)).toBe(String(stepped.output));
      matches += filtered.stats.replacements;
    },
  );
  fc.assert(property, runs(300));
  expect(matches).toBeGreaterThan(300);
});

test('a term is found after a prefix that has a mark which is not optional', () => {
  const masker = tunedMasker(['محمد'], {}, { strategy: STRATEGY_PREFILTER });
  expect(masker.mask('و\u06d6محمد و\u064e\u06d6محمد.')).toBe('و\u06d6---- و\u064e\u06d6----.');
});
