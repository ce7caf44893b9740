import { compile } from '../dist/index.js';
import { race, rate, ratio, streaming, table, throughStream } from './measure.js';
import { allBase64, allEscapes, mixedLogs, WORKLOADS } from './workloads.js';

const TEXTS = [
  ['names', WORKLOADS.names, 0.85],
  ['logs', WORKLOADS.logs, 0.85],
  ['logs with hashes, paths and URLs', mixedLogs, 0.85],
  ['names, every byte as %XX', allEscapes],
  ['names, as wrapped base64', allBase64],
];

export async function decoding() {
  const row = table('Decoding, MB/s', 'Text', 'Matches', 'Default', '--no-decode', '× --no-decode');
  for (const [name, load, aim] of TEXTS.filter(([each]) => each.includes(process.env.ONLY ?? ''))) {
    const { text, terms } = load();
    const [on, off] = [true, false].map((decode) => compile(terms, { decode }));
    const { replacements } = await throughStream(on, text);
    const times = await race({ on: streaming(on, text), off: streaming(off, text) }, aim ? 15 : 5);
    const rates = [times.on, times.off].map((seconds) => rate(text.length, seconds));
    row(name, replacements.toLocaleString('en'), ...rates, ratio(times.on, times.off, aim));
  }
}
