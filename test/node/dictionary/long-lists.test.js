// The way that a list of tens of millions takes, with the limits set low.
import { crc32 } from 'node:zlib';
import { expect, test } from 'vitest';
import { openDictionary } from '../../../src/core/automaton/saved.js';
import { parseDictionary } from '../../../src/node/load-dictionary.js';
import { tunedCompilation, tunedMasker } from '../../support/maskers.js';

const word = (number) => number.toString(26).replace(/\d/g, (digit) => 'qrstuvwxyz'[digit]);
const titles = Array.from(
  { length: 5000 },
  (_, index) => `${word(index % 70)} ${word(index)}${index % 3 ? '' : ` of ${word(index * 7)}`}`,
);
const lines = [
  ...titles,
  titles[0].toUpperCase(),
  `${titles[1]}==>X`,
  'Семен==>1',
  'Семён==>2',
  `prefix:${titles[2]}`,
  '青岚山水火',
];
const bytes = Buffer.from(lines.join('\r\n'));
const text = `${lines.join('. ')} ${titles.map((title) => `${title}s`).join('\n')}`;

test('a list that is read in pieces has the same entries and lines', () => {
  expect(parseDictionary('d', bytes, {}, new Set(), 1600)).toEqual(parseDictionary('d', bytes, {}));
  expect(() => parseDictionary('d.csv', bytes, {}, new Set(), 1600)).toThrow(/one term a line/);
});

test('the term table gives the masks and counts of the automaton, also from a compiled file', () => {
  const entries = parseDictionary('d', bytes, {});
  const wanted = tunedMasker(entries).maskWithStats(text);
  const saved = Buffer.concat(tunedCompilation(entries, {}, { mostInAutomaton: 10 }).save(crc32));
  const compiled = openDictionary('d.mpd', saved, crc32);
  // The few terms whose base64 looks like a word stay in the automaton.
  expect([compiled.tables.shape.termSlotCount > 5000, compiled.tables.shape.nodeCount < 4000]).toEqual([true, true]);
  expect(tunedMasker(compiled).maskWithStats(text)).toEqual(wanted);
  expect(wanted.stats.termsMatched).toBeGreaterThan(4900);
});
