// Forty million titles. It runs only when it is named: it takes seven minutes, 8 GB of memory and 4 GB of disk.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { compile, loadDictionary } from '../dist/index.js';
import { COMMAND, race, rate, runMeasured, streaming, table, throughStream } from './measure.js';
import { proseWith } from './scale.js';
import { dataFile, prose, seeded } from './workloads.js';

const COUNT = Number(process.env.TITLES ?? 40e6);

/** Two or three of the text's own words, so that nearly every word of it begins some title. Returns a few of them. */
function writeTitles(file) {
  const words = [
    ...new Set(
      prose()
        .toString('latin1')
        .toLowerCase()
        .match(/[a-z]{2,}/g),
    ),
  ];
  const random = seeded(17);
  const fd = fs.openSync(file, 'w');
  const some = [];
  for (let left = COUNT; left > 0; left -= 10_000) {
    const batch = Array.from({ length: 10_000 }, (_, index) =>
      Array.from({ length: 2 + (index % 2) }, () => words[random(words.length)]).join(' '),
    );
    fs.writeSync(fd, `${batch.join('\n')}\n`);
    some.push(...batch.slice(-2));
  }
  fs.closeSync(fd);
  return some;
}

export async function titles() {
  const row = table(
    `${COUNT.toLocaleString('en')} titles`,
    'Compile, s',
    'Peak MB',
    'File MB',
    'Start, s',
    'Peak MB',
    'Matches',
    'Scan MB/s',
  );
  const [list, compiled] = [dataFile('titles.txt'), dataFile('titles.mpd')];
  const { text, planted } = proseWith(writeTitles(list));
  const compiling = runMeasured([...COMMAND, 'compile', '-d', list, '-o', compiled]);
  fs.rmSync(list);
  const starting = runMeasured([...COMMAND, '-d', compiled, dataFile('line.txt', 'one line\n')]);
  const masker = compile(await loadDictionary(compiled));
  const { replacements } = await throughStream(masker, text);
  assert(replacements >= planted, 'titles were missed');
  const { scan } = await race({ scan: streaming(masker, text) }, 5);
  const fileSize = Math.round(fs.statSync(compiled).size / 1e6);
  row(
    compiling.seconds.toFixed(0),
    compiling.megabytes,
    fileSize,
    starting.seconds.toFixed(1),
    starting.megabytes,
    replacements.toLocaleString('en'),
    rate(text.length, scan),
  );
  fs.rmSync(compiled);
}
