// MASKPIPE_BENCH_SQL_MB sets the size of each dump.
import fs from 'node:fs';
import { COMMAND, race, ratio, runMeasured, table, writeRepeated } from './measure.js';
import { dataFile, WORKLOADS } from './workloads.js';

const MEGABYTES = Number(process.env.MASKPIPE_BENCH_SQL_MB ?? 200);
const TABLE = 'CREATE TABLE t (id integer, note text, at timestamp);\n';
const TIME = '2024-03-05 10:00:00';

const tupleOf = (note, id) => `(${id},'${note}','${TIME}')`;
const STYLES = {
  COPY: (notes) =>
    `COPY t (id, note, at) FROM stdin;\n${notes.map((note, id) => `${id}\t${note}\t${TIME}\n`).join('')}\\.\n`,
  'An INSERT for each row': (notes) => notes.map((note, id) => `INSERT INTO t VALUES ${tupleOf(note, id)};\n`).join(''),
  'Long INSERTs': (notes) => `INSERT INTO t VALUES ${notes.map(tupleOf).join(',')};\n`,
};

export async function sql() {
  const row = table('An SQL dump, on one thread', 'Rows', 'MB/s', 'Peak MB', 'As text MB/s', '× text');
  const { text, terms } = WORKLOADS.names();
  const notes = String(text.subarray(0, 2e6))
    .replace(/['\\\s]+/g, ' ')
    .match(/.{1,100}/gu);
  const command = [...COMMAND, '-d', dataFile('terms.txt', terms.join('\n')), '-j1', '-o', '/dev/null'];
  for (const [name, write] of Object.entries(STYLES)) {
    const rows = Buffer.from(TABLE + write(notes));
    const size = rows.length * Math.ceil((MEGABYTES * 1e6) / rows.length);
    const input = writeRepeated('in.sql', rows, size);
    let megabytes = 0;
    const ours = () => {
      const run = runMeasured([...command, input]);
      megabytes = Math.max(megabytes, run.megabytes);
      return run.seconds;
    };
    const times = await race({ ours, plain: () => runMeasured([...command, input, '--format', 'text']).seconds }, 3);
    const rateOf = (seconds) => Math.round(size / 1e6 / seconds);
    row(name, rateOf(times.ours), megabytes, rateOf(times.plain), ratio(times.ours, times.plain));
    fs.rmSync(input);
  }
}
