import assert from 'node:assert/strict';
import { once } from 'node:events';
import path from 'node:path';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import pino from 'pino';
import { compile } from '../dist/index.js';
import { race, ratio, runMeasured, table, timed } from './measure.js';
import { dataFile, jsonLogs } from './workloads.js';

const RECORDS = 50_000;
const CONVERSATIONS = 30_000;

/** In a process of its own, for the peak of its memory. */
function conversations() {
  const row = table('Conversations on one masker, each masking and restoring', 'Conversations', 'Seconds', 'MB', 'Aim');
  const { seconds, megabytes } = runMeasured([
    process.execPath,
    path.join(import.meta.dirname, 'conversations.js'),
    String(CONVERSATIONS),
  ]);
  row(
    CONVERSATIONS.toLocaleString('en'),
    seconds.toFixed(1),
    String(megabytes),
    `under 1,000 MB: ${megabytes < 1000 ? 'met' : 'missed'}`,
  );
}

export async function library() {
  conversations();
  const row = table('pino writing to a file, records a second', 'Masker', 'With it', 'Without', '× without');
  const { text, terms } = jsonLogs();
  const records = text.toString('utf8', 0, 15e6).split('\n', RECORDS).map(JSON.parse);
  const logging = (hooks) => async () => {
    const destination = pino.destination({ dest: dataFile('pino.log'), append: false });
    const logger = pino({ hooks }, destination);
    const seconds = await timed(() => {
      for (const record of records) logger.info(record);
    });
    destination.end();
    await once(destination, 'close');
    return seconds;
  };
  for (const [name, options, aim] of [
    ['500 terms', {}, 0.7],
    ['500 terms and a field', { fields: 'user' }, 0.5],
  ]) {
    const masker = compile(terms, { format: 'json', ...options });
    const { masked, plain } = await race({ masked: logging({ streamWrite: masker.mask }), plain: logging({}) });
    assert(masker.stats().replacements > 0);
    row(
      name,
      ...[masked, plain].map((seconds) => Math.round(RECORDS / seconds).toLocaleString('en')),
      ratio(masked, plain, aim),
    );
  }
  const entryPoints = [path.join(import.meta.dirname, '../dist/browser.js')];
  const [{ contents }] = buildSync({
    entryPoints,
    bundle: true,
    minify: true,
    format: 'esm',
    write: false,
  }).outputFiles;
  console.log(`\nThe build for browsers, minified and gzipped: ${Math.round(gzipSync(contents).length / 1000)} kB`);
}
