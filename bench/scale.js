import assert from 'node:assert/strict';
import fs from 'node:fs';
import { compile, loadDictionary } from '../dist/index.js';
import { COMMAND, race, rate, ratio, runCommand, runMeasured, streaming, table, throughStream } from './measure.js';
import { dataFile, fullNames, hanRuns, prose, sample, seeded, WORKLOADS } from './workloads.js';

const LINES_PER_NAME = 100;

/** The prose, with a listed name at the end of every hundredth line. */
export function proseWith(terms) {
  const random = seeded(3);
  const lines = prose().toString('latin1').split('\n');
  for (let line = 0; line < lines.length; line += LINES_PER_NAME) lines[line] += ` ${terms[random(terms.length)]}.`;
  return { text: Buffer.from(lines.join('\n'), 'latin1'), planted: lines.length / LINES_PER_NAME };
}

/** A character from the text, and then two that are drawn from all of the common ideographs. */
function chineseNames(count) {
  const random = seeded(5);
  const firsts = sample(hanRuns(1), 500);
  const ideograph = () => String.fromCharCode(0x4e00 + random(0x5200));
  const made = Array.from({ length: count - 500 }, () => firsts[random(firsts.length)] + ideograph() + ideograph());
  return [...WORKLOADS.chinese().terms, ...made];
}

const DICTIONARIES = [
  ...[500, 5000, 100_000, 1e6, 4e6].map((count) => [`${count.toLocaleString('en')} names`, () => fullNames(count)]),
  ['100,000 Chinese', () => chineseNames(100_000)],
];

export async function scale() {
  const row = table(
    'Large dictionaries',
    'Terms',
    'Start from text, s',
    'Peak MB',
    'Start compiled, s',
    '× faster',
    'File MB',
    'Scan MB/s',
  );
  const [line, compiled] = [dataFile('line.txt', 'one line\n'), dataFile('terms.mpd')];
  for (const [name, make] of DICTIONARIES) {
    const terms = make();
    const list = dataFile('terms.txt', terms.join('\n'));
    runCommand([...COMMAND, 'compile', '-d', list, '-o', compiled]);
    let peak;
    const starts = await race(
      {
        text() {
          const { seconds, megabytes } = runMeasured([...COMMAND, '-d', list, line]);
          peak = megabytes;
          return seconds;
        },
        compiled: () => runCommand([...COMMAND, '-d', compiled, line]),
      },
      terms.length > 1e6 ? 1 : 3,
    );
    const masker = compile(await loadDictionary(compiled));
    const { text, planted } = name.includes('Chinese') ? { ...WORKLOADS.chinese(), planted: 1 } : proseWith(terms);
    assert((await throughStream(masker, text)).replacements >= planted, 'names were missed');
    const { scan } = await race({ scan: streaming(masker, text) }, 5);
    row(
      name,
      starts.text.toFixed(2),
      peak,
      starts.compiled.toFixed(2),
      ratio(starts.compiled, starts.text, terms.length >= 1e6 ? 5 : undefined),
      (fs.statSync(compiled).size / 1e6).toFixed(1),
      rate(text.length, scan),
    );
  }
  fs.rmSync(compiled);
}
