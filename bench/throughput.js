import assert from 'node:assert/strict';
import { compile } from '../dist/index.js';
import { LANGUAGES, language } from './languages.js';
import { race, rate, ratio, streaming, table, timed } from './measure.js';
import { realLogsWithWords } from './packages.js';
import { hyperscan, modernAhoCorasick, oneRegExp, onFirstPart } from './peers.js';
import { verify } from './verify.js';
import { mixedLogs, WORKLOADS } from './workloads.js';

const AIMS = { names: 1.3, logs: 1, dense: 2, big: 2, russian: 2, chinese: 1, 'mixed logs': 1, 'real logs': 1 };
/** `\b` knows only ASCII, and 100,000 alternatives take minutes. */
const SUITS_REGEXP = ['names', 'logs', 'dense'];

const ALL = [
  ...Object.entries(WORKLOADS),
  ['mixed logs', mixedLogs],
  ['real logs', realLogsWithWords],
  ...Object.entries(LANGUAGES).map(([code, name]) => [name, () => language(code)]),
];

/** Returns the rates, for the chart. */
export async function throughput() {
  const row = table(
    'One thread, MB/s',
    'Workload',
    'Matches',
    'maskpipe',
    'Hyperscan',
    'RegExp',
    'modern-ahocorasick',
    '× Hyperscan',
    '× modern-ahocorasick',
  );
  const rates = [];
  for (const [name, load] of ALL.filter(([each]) => new RegExp(process.env.ONLY ?? '').test(each))) {
    const workload = load();
    const { text, terms } = workload;
    const masker = compile(terms);
    const { replacements } = await verify(masker, workload);
    const peer = hyperscan(workload);
    const times = await race({ ours: streaming(masker, text), hyperscan: peer?.run }, 9);
    peer?.close();
    const regExp = SUITS_REGEXP.includes(name) && onFirstPart(oneRegExp(terms), text, 8e6);
    Object.assign(times, await race({ regExp, modern: onFirstPart(modernAhoCorasick(terms), text, 40_000) }, 3));
    const speeds = ['ours', 'hyperscan', 'regExp', 'modern'].map((each) => rate(text.length, times[each]));
    row(
      name,
      replacements.toLocaleString('en'),
      ...speeds,
      ratio(times.ours, times.hyperscan, AIMS[name] ?? 1.2),
      ratio(times.ours, times.modern, 10),
    );
    rates.push({ name, speeds: speeds.slice(0, 2) });
  }
  return rates;
}

export async function small() {
  const row = table('Small strings, MB/s', 'Strings', 'maskpipe', 'RegExp', '× RegExp');
  const { text, terms } = WORKLOADS.names();
  const [masker, regExp] = [compile(terms), oneRegExp(terms)];
  for (const [name, length, aim] of [
    ['85 KB', 85_000, 2],
    ['120-byte lines', 120, 2],
  ]) {
    const strings = Array.from({ length: Math.floor(8e6 / length) }, (_, index) =>
      text.toString('latin1', index * length, (index + 1) * length),
    );
    const agreeing = strings.filter((each) => !/[\d_\\%\x80-\xff]/.test(each));
    for (const each of agreeing) assert.equal(masker.mask(each), regExp(each));
    const over = (mask) => () => timed(() => strings.reduce((sum, each) => sum + mask(each).length, 0));
    const times = await race({ ours: over(masker.mask), regExp: over(regExp) });
    const bytes = strings.length * length;
    row(name, rate(bytes, times.ours), rate(bytes, times.regExp), ratio(times.ours, times.regExp, aim));
  }
}
