import { compile } from '../dist/index.js';
import { race, rate, ratio, streaming, table, throughStream } from './measure.js';
import { html, realLogs, realLogsWithWords, sourceCode, xml } from './packages.js';
import { hyperscan } from './peers.js';
import { allBase64, allEscapes, fullNames, mixedLogs, prose, WORKLOADS } from './workloads.js';

const TEXTS = [
  ['prose', WORKLOADS.names, 0.8],
  ['prose, two-word names', () => ({ text: prose(), terms: fullNames(500) }), 0.8],
  ['real logs', realLogsWithWords, 0.7],
  ['real logs, two-word names', realLogs, 0.7],
  ['source code, two-word names', sourceCode, 0.6],
  ['HTML, two-word names', html, 0.5],
  ['XML, two-word names', xml, 0.5],
  ['generated logs', WORKLOADS.logs, 0.7],
  ['generated logs with hashes, paths and URLs', mixedLogs, 0.7],
  ['prose, every byte as %XX', allEscapes],
  ['prose, as wrapped base64', allBase64],
];

export async function decoding() {
  const row = table('Decoding, MB/s', 'Text', 'Matches', 'Default', '--no-decode', 'Hyperscan', '× --no-decode');
  for (const [name, load, aim] of TEXTS.filter(([each]) => each.includes(process.env.ONLY ?? ''))) {
    const workload = load();
    const { text, terms } = workload;
    const [on, off] = [true, false].map((decode) => compile(terms, { decode }));
    const { replacements } = await throughStream(on, text);
    const peer = hyperscan(workload);
    const contestants = { on: streaming(on, text), off: streaming(off, text), hyperscan: peer?.run };
    const times = await race(contestants, aim ? 11 : 5);
    peer?.close();
    const rates = [times.on, times.off, times.hyperscan].map((seconds) => rate(text.length, seconds));
    row(name, replacements.toLocaleString('en'), ...rates, ratio(times.on, times.off, aim));
  }
}
