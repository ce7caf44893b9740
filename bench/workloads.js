// Texts come from Debian packages and dictionaries are seeded samples, so anyone can repeat a run.
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { gunzipSync } from 'node:zlib';

export const SIZE = 40e6;
const PACKAGES = 'dict-gcide wamerican wamerican-huge fortunes-ru fortunes-zh';

const DATA = path.join(import.meta.dirname, '.data');

export function dataFile(name, contents) {
  fs.mkdirSync(DATA, { recursive: true });
  if (contents !== undefined) fs.writeFileSync(path.join(DATA, name), contents);
  return path.join(DATA, name);
}

function installed(file) {
  if (fs.existsSync(file)) return file;
  throw new Error(`${file} is missing; run: apt-get install ${PACKAGES}`);
}

function once(compute) {
  let value;
  return () => {
    value ??= compute();
    return value;
  };
}

/** Returns a function that gives whole numbers below its argument. */
export function seeded(seed) {
  let state = seed;
  return (bound) => {
    state = (state * 48_271) % 2_147_483_647;
    return state % bound;
  };
}

export function sample(items, count, seed = 1) {
  const random = seeded(seed);
  const pool = [...new Set(items)];
  for (let index = 0; index < count; index++) {
    const other = index + random(pool.length - index);
    [pool[index], pool[other]] = [pool[other], pool[index]];
  }
  return pool.slice(0, count);
}

const wordList = (name) => fs.readFileSync(installed(`/usr/share/dict/${name}`), 'utf8').split('\n');
export const repeated = (text) =>
  Buffer.concat(Array(Math.round(SIZE / Buffer.byteLength(text))).fill(Buffer.from(text)));

function fortunes(folder, isWanted) {
  const files = fs
    .readdirSync(installed(folder), { withFileTypes: true })
    .filter((file) => file.isFile() && isWanted(file.name));
  return files.map(({ name }) => fs.readFileSync(path.join(folder, name), 'utf8')).join('');
}

export const prose = once(() => gunzipSync(fs.readFileSync(installed('/usr/share/dictd/gcide.dict.dz'))));
export const capitalised = once(() => wordList('american-english').filter((word) => /^[A-Z][a-z]+$/.test(word)));
const chineseText = once(() =>
  fortunes('/usr/share/games/fortunes', (name) => ['chinese', 'song100', 'tang300'].includes(name)),
);
export const hanRuns = (length) => chineseText().match(new RegExp(`\\p{sc=Han}{${length}}`, 'gu'));

function frequentWords() {
  const counts = new Map();
  for (const [word] of prose()
    .toString('latin1')
    .toLowerCase()
    .matchAll(/[a-z]+/g))
    counts.set(word, (counts.get(word) ?? 0) + 1);
  return [...counts]
    .sort((a, b) => b[1] - a[1])
    .slice(100, 600)
    .map(([word]) => word);
}

/** Distinct two-word names, as in a customer table. */
export function fullNames(count) {
  const words = sample(capitalised(), 9000, 5);
  const [given, family] = [words.slice(0, 2003), words.slice(2003)];
  // The two lengths are coprime, so no pair repeats.
  return Array.from({ length: count }, (_, index) => `${given[index % given.length]} ${family[index % family.length]}`);
}

/** Service logs about 5,000 users, hosts and customers, a tenth of which are listed. */
function logsAs(format, more = () => ({})) {
  const random = seeded(7);
  const pick = (items) => items[random(items.length)];
  const words = sample(capitalised(), 5000, 3);
  const users = words.slice(0, 2000).map((word) => `${word.toLowerCase()}${random(100)}`);
  const hosts = words.slice(2000, 3500).map((word) => `${word.toLowerCase()}-${random(20)}.example.net`);
  const customers = words.slice(3500).map((word) => `${word} ${pick(words)}`);
  const lines = [];
  for (let size = 0; size < SIZE; size += lines.at(-1).length) {
    const record = {
      time: new Date(1.7e12 + lines.length * 37).toISOString(),
      level: pick(['INFO', 'INFO', 'INFO', 'DEBUG', 'WARN', 'ERROR']),
      host: pick(hosts),
      request: random(2 ** 31).toString(16),
      path: `/api/v2/${pick(['orders', 'accounts', 'invoices', 'sessions'])}/${random(1e6)}`,
      status: pick([200, 200, 200, 201, 404, 500]),
      user: pick(users),
      message: `${pick(['payment accepted for', 'profile updated by', 'could not reach', 'sent a receipt to'])} ${pick(customers)}`,
      ...more(random, () => pick(customers)),
    };
    lines.push(`${format(record)}\n`);
  }
  return {
    text: Buffer.from(lines.join('')),
    terms: [...users.slice(0, 200), ...hosts.slice(0, 150), ...customers.slice(0, 150)],
  };
}

const asText = ({ time, level, ...fields }) =>
  `${time} ${level} ${Object.entries(fields)
    .map((pair) => pair.join('='))
    .join(' ')}`;

export const jsonLogs = once(() => logsAs(JSON.stringify));

/** What real logs have that looks encoded: hashes, long paths, and on one line in twenty a URL. */
export const mixedLogs = once(() =>
  logsAs(asText, (random, customer) => ({
    commit: createHash('sha1')
      .update(String(random(1e9)))
      .digest('hex'),
    file: `/var/lib/service/releases/current/handlers/${customer().replace(' ', '')}Controller.java`,
    ...(random(20) === 0 && { referrer: `https://example.org/s?q=${encodeURIComponent(`${customer()}, 5/6`)}` }),
  })),
);

export const csvLogs = once(() => logsAs((record) => Object.values(record).join()));
const addressAndId = (random) => ({
  client: `10.${random(256)}.${random(256)}.${random(256)}:${random(65_536)}`,
  block: `blk_${random(1e9)}${random(1e9)}`,
});
export const addressLogs = once(() => logsAs(asText, addressAndId));
export const addressJsonLogs = once(() => logsAs(JSON.stringify, addressAndId));

const encodedProse = (encode) => once(() => ({ ...WORKLOADS.names(), text: Buffer.from(encode(prose())) }));
export const allEscapes = encodedProse((text) => text.toString('hex', 0, SIZE / 3).replace(/../g, '%$&'));
export const allBase64 = encodedProse((text) => text.toString('base64', 0, SIZE * 0.75).replace(/.{76}/g, '$&\n'));

export const WORKLOADS = {
  names: once(() => ({ text: prose(), terms: sample(capitalised(), 500) })),
  logs: once(() => logsAs(asText)),
  dense: once(() => ({ text: prose(), terms: frequentWords() })),
  big: once(() => ({
    text: prose(),
    terms: sample(
      wordList('american-english-huge').filter((word) => /^[a-z]{6,}$/.test(word)),
      100_000,
    ),
  })),
  russian: once(() => {
    const text = fortunes('/usr/share/games/fortunes/ru', (name) => !/\.(dat|u8)$/.test(name));
    return { text: repeated(text), terms: sample(text.match(/(?<!\p{L})[А-ЯЁ][а-яё]+/gu), 500) };
  }),
  chinese: once(() => ({ text: repeated(chineseText()), terms: sample(hanRuns(3), 500) })),
};
