import fc from 'fast-check';
import { expect, test } from 'vitest';
import { mergeStats } from '../../src/index.js';
import { runs } from '../support/arbitraries.js';
import { scanInChunks, TUNINGS, tunedMasker } from '../support/maskers.js';

const maskerOf = (list, options, tuning) => tunedMasker(list, { people: true, replacement: 'X', ...options }, tuning);

test.each([
  ['Mira van Vossberg', "Ms Vossberg's van, Van, mira, MIRA, the Vossbergs", "Ms X's van, Van, mira, X, the X"],
  ['Mira van Vossberg', 'Mira A. van Vossberg; M. Vossberg; Vossberg Mira; Vossberg M.', 'X; X; X; X'],
  ['Mira Vossberg', 'Mira A Vossberg; M.A. Vossberg; J. Vossberg; Vossberg, Mira', 'X; X; J. X; X, X'],
  ['Mira Vossberg', 'Mira Vossberg Mira Vossberg\nVossberg\tMira', 'X X\nX\tX'],
  ['Mira Vossberg', 'a\\nMira \x1b[1mVossberg\x1b[0m xMira', 'a\\nX\x1b[1m\x1b[0m xMira'],
  ['Vossberg, Dr. Mira J., Ph.D.', 'Dr J PhD: Mira Vossberg, Mira', 'Dr J PhD: X, X'],
  ['Prof. Stephen King Jr.', 'Prof Jr, King', 'Prof Jr, X'],
  ['MIRA VOSSBERG', 'Vossberg, vossberg', 'X, vossberg'],
  ["Sean O'Brien-McKay", 'O’Brien, McKay, O, O’Brien-McKay', 'X, X, O, X'],
  ["Charles d'Artagnan", "D'Artagnan, d'Artagnan", "X, d'X"],
  ['Don Mark', "Don't, Market, Marker, Marked, Done, Don's", "Don't, Market, Marker, Marked, Done, X's"],
  ['Jan Kowalski', 'January, Jane, Jana Kowalskiego', 'January, Jane, X'],
  ['Ирина Волкова', 'Ирине Волковой, Волкова И. П., волкова', 'X, X П., волкова'],
  ['Ayşe Yılmaz', "Yılmaz'ın, YILMAZ", "X'ın, X"],
  ['太郎 山田', '山田太郎、山田 太郎、太郎山田、山田さん', 'X、X、X、Xさん'],
  ['王小明', '王 小明、小明王、小明说，国王', 'X、X、X说，国王'],
  ['김 민준', '김민준은, 민준이, 김치', 'X은, X이, 김치'],
  ['محمد بن سلمان', 'قال سلمان بن', 'قال X بن'],
  ['Mira Novák', 'q=Nov%C3%A1kov%C3%A1&r=%4Dira', 'q=X&r=X'],
  ['Jan Kowalski', '"z Kowalsk\\u0105"', '"z X"'],
])('%s in %j', (name, text, masked) => {
  for (const tuning of Object.values(TUNINGS)) expect(maskerOf([name], {}, tuning).mask(text)).toBe(masked);
});

test.each([
  'Kowalski Kowalskiego Kowalskiemu Kowalskim Kowalscy Kowalskich',
  'Kowalska Kowalskiej Kowalską',
  'Marek Marka Markowi Markiem Marku Markem Markovi',
  'Paweł Pawła Pawłowi Pawłem Pawle',
  'Piotr Piotra Piotrze',
  'Agnieszka Agnieszki Agnieszce Agnieszkę Agnieszką Agnieszko',
  'Novák Nováka Novákovi Nováku Novákem Nováková Novákův',
  'Nováková Novákové Novákovou',
  'Černý Černého Černému Černým',
  'Jiří Jiřího Jiřímu Jiřím',
  'Zdeněk Zdeňka Zdeňkovi',
  'Virtanen Virtasen Virtasta Virtaselle Virtasella Virtaseen',
  'Pekka Pekan Pekkaa Pekalle Pekkaan',
  'Mäki Mäen Mäkeä Mäelle',
  'Markus Markuksen Markusta',
  'Clinton Clintonin Clintonia Clintonille',
  'Павел Павла Павлу Павлом Павле',
  'Пётр Петра Петром',
  'Андрей Андрея Андрею Андреем Андрее',
  'Толстой Толстого Толстому Толстым',
  'Ольга Ольги Ольге Ользі Ольгою',
  'Шевченко Шевченка Шевченкові',
  'Kovács Kovácsot Kovácsnak Kováccsal Kovácsné',
  'Péter Pétert Péternek Péterrel',
  'Anna Annát Annának Annával Annas Annie',
  'Παπαδόπουλος Παπαδόπουλου Παπαδοπούλου Παπαδόπουλο',
  'Γιάννης Γιάννη',
  'Μαρία Μαρίας',
])('inflects %s', (forms) => {
  expect(maskerOf([forms.split(' ')[0]]).mask(forms)).toBe(forms.replace(/\S+/g, 'X'));
});

test('goes with the other options', () => {
  const name = ['Jürgen Müller'];
  expect(maskerOf(name, { variants: true }).mask('Muellers getMullerToken')).toBe('X getXToken');
  expect(maskerOf(name, { ignoreAccents: true }).mask('Mullers')).toBe('X');
  expect(maskerOf(name, { caseSensitive: true }).mask('Müllers MÜLLER')).toBe('X MÜLLER');
  expect(maskerOf(name, { detect: 'email' }).mask('Müller, a@example.org')).toBe('X, X');
  expect(maskerOf(name).mask(btoa('a letter to Herr M\xc3\xbcller today'))).not.toContain('TcO8bGxlc');
});

test('an allowed name is spared alone, and with an ending', () => {
  const masker = maskerOf(['Mark Long'], { allow: ['Long', 'Mark Twain'] });
  expect(masker.mask('Long, Longs, Mark A. Long, Mark Twain, Mark')).toBe('Long, Longs, X, Mark Twain, X');
});

test('only people are split, and it warns if there are none', () => {
  const firm = { term: 'Tulsa Power', category: 'firm' };
  expect(maskerOf([firm, { term: 'Mira Lee', category: 'Person' }]).mask('Tulsa, Lee')).toBe('Tulsa, X');
  const warnings = [];
  maskerOf([firm], { onWarning: (message) => warnings.push(message) });
  expect(warnings).toEqual([expect.stringContaining('no term has the category "person"')]);
});

test('counts parts under their person, and a shared one by itself', () => {
  const list = ['Mira Long', 'Omar Long', 'Mira Long'];
  const statsOf = (options) => scanInChunks(maskerOf(list, options), Buffer.from('Mira, Miras, Long, O. Long')).stats;
  expect(statsOf().terms).toEqual([
    { term: 'Mira Long', count: 2, parts: [{ term: 'Mira', count: 2 }] },
    { term: 'Omar Long', count: 1 },
    { term: 'Long', count: 1, sharedBy: 2 },
  ]);
  expect(mergeStats([statsOf(), statsOf()]).terms[0].parts).toEqual([{ term: 'Mira', count: 4 }]);
  expect(JSON.stringify(statsOf({ hideTerms: true }))).not.toMatch(/Mira|Long|Omar/);
});

test('the result does not depend on the cuts or the strategy', () => {
  const list = ['Mira van Vossberg', 'Jan Novák', 'Mira Novák', 'Ирина Волкова', 'Don Li', '太郎 山田'];
  const pieces = [
    ...'Mira Vossberg van Jan Jana Novák Nova\u0301k ová s M. M A. Ирин е Волковой И. Don Li 山田 太郎 Mir%61'.split(
      ' ',
    ),
    ...[' ', ' ', ' ', ' ', ' ', '\n', '-', "'t", '.', '\u00a0', '\u200b', '\u0301', '\x1b[1m', '%20', '\\n'],
  ];
  const texts = fc.array(fc.constantFrom(...pieces), { maxLength: 14 }).map((all) => Buffer.from(all.join('')));
  const sizes = fc.array(fc.integer({ min: 1, max: 9 }), { minLength: 1, maxLength: 4 });
  for (const options of [{}, { variants: true }, { lineBuffered: true }]) {
    const maskers = Object.values(TUNINGS).map((tuning) => maskerOf(list, options, tuning));
    const resultOf = ({ output, stats }) => [String(output), stats.terms];
    fc.assert(
      fc.property(texts, sizes, fc.constantFrom(...maskers), (text, cuts, masker) => {
        expect(resultOf(scanInChunks(masker, text, cuts))).toEqual(resultOf(scanInChunks(maskers[0], text)));
      }),
      runs(300),
    );
  }
});
