import { once } from 'node:events';
import http from 'node:http';
import { format, inspect } from 'node:util';
import vm from 'node:vm';
import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { compile, createVault } from '../../../src/index.js';
import { runs } from '../../support/arbitraries.js';
import { KEY } from '../../support/command.js';

const TERM = 'Vossberg';
const options = { fields: 'pw,headers.authorization', replacement: '#', onWarning() {} };
const masker = compile([TERM, '4711'], options);
const EVERYTHING = { depth: Infinity, maxArrayLength: null, maxStringLength: null, breakLength: Infinity };
const PRINTERS = [
  (value) => inspect(value, EVERYTHING),
  (value) => inspect(value, { ...EVERYTHING, showHidden: true, showProxy: true }),
  (value) => inspect(value, { ...EVERYTHING, showHidden: true, customInspect: false }),
  (value) => JSON.stringify(value),
  (value) => format('%s', value),
];
/** As text, and as the bytes that inspect and JSON print. */
const LEAK = /Vossberg|\b4711\b|56 6f 73 73 62|86,\s*111,\s*115,\s*115|"0":86,"1":111/;

const fail = () => {
  throw new Error(TERM);
};
const bytesOf = (text) => new TextEncoder().encode(text);

class Account {
  #inner;
  id = 1;
  constructor(inner) {
    this.#inner = inner;
  }
  get inner() {
    return this.#inner;
  }
  toJSON() {
    return { inner: this.#inner };
  }
  toString() {
    return typeof this.#inner === 'string' ? this.#inner : TERM;
  }
  [inspect.custom]() {
    return { shown: this.#inner };
  }
}

const OF_TEXT = [
  (text) => text,
  (text) => Object.assign(Object(text), { note: text }),
  (text) => Symbol(text),
  (text) => Object(Symbol(text)),
  (text) => new RegExp(text),
  (text) => new URL(`https://example.org/${text}`),
  (text) => new URLSearchParams({ q: text }),
  (text) => new Headers({ from: text }),
  (text) => new Request(`https://example.org/${text}`, { method: 'POST', body: text, headers: { from: text } }),
  (text) => new Response(text, { statusText: text }),
  (text) => new File([text], text),
  (text) => Buffer.from(text),
  (text) => Buffer.from(text).toJSON(),
  (text) => bytesOf(text).buffer,
  (text) => bytesOf(`none ${text}`).subarray(0, 4),
  (text) => new DataView(bytesOf(text).buffer),
  (text) => new Int8Array(bytesOf(text)),
  (text) => new Uint16Array(bytesOf(text)),
  (text) => new Float64Array([4711, text.length]),
  (text) => ({ [text]() {} })[text],
  (text) => new ({ [text]: class {} })[text](),
  (text) => ({ [text]: 1, [Symbol(text)]: 2 }),
  (text) => Object.create({ note: text, [text]: 1 }),
  (text) => Object.create({ [Symbol.toStringTag]: text }),
  (text) => ({ id: 1, [inspect.custom]: () => text, toString: () => text }),
  (text) => new DOMException(text, text),
  (text) => Object.assign(new Error('x'), { name: text }),
  (text) => JSON.stringify({ text, pin: 4711, bytes: Buffer.from(text) }),
  (text) => vm.runInNewContext('[new Error(t), new Map([[t, new String(t)]]), RegExp(t), { t }]', { t: text }),
  (text) => {
    const form = new FormData();
    form.append('a', text);
    form.append('a', new Blob([text]), text);
    return form;
  },
  () => Object.defineProperty({}, 'a', { get: fail, enumerable: true }),
  () => ({ a: 1, toJSON: fail }),
  () => new Proxy({ a: TERM }, { ownKeys: fail }),
  () => Object.assign(new Date(0), { note: TERM }),
  () => Object(4711n),
  (text) => ({ toJSON: () => new Account(text) }),
];
const OF_VALUE = [
  (value) => [value, 4711],
  (value) => ({ a: value, pw: value }),
  (value) => new Map([[value, value]]),
  (value) => new Set([value]),
  (value) => new Set([value]).values(),
  (value) => new WeakMap([[Account, value]]),
  (value) => new WeakRef({ value }),
  (value) => Promise.resolve(value),
  (value) => new Proxy({ value }, {}),
  (value) => new Account(value),
  (value) => ({ toJSON: () => value }),
  (value) => Object.assign([1], { toJSON: () => value }),
  (value) => Object.assign(() => {}, { value }),
  (value) => Object.create({ value }),
  (value) => new AggregateError([value], TERM, { cause: value }),
  (value) => ({
    value,
    toJSON() {
      return { ...this };
    },
  }),
  (value) => {
    const ring = { value };
    return Object.assign(ring, { ring });
  },
];

function expectSafe(value) {
  const masked = masker.maskValue(value);
  for (const print of PRINTERS) {
    let printed;
    try {
      printed = print(masked);
    } catch (error) {
      expect(() => print(value), String(error)).toThrow();
    }
    expect(printed ?? '').not.toMatch(LEAK);
  }
}

test.each(OF_TEXT.map((make) => [String(make), make]))('nothing shows in %s', (_, make) => expectSafe(make(TERM)));

test('no printer finds a term in a masked graph, or throws where it did not', () => {
  const { graph } = fc.letrec((tie) => ({
    graph: fc.oneof(
      { maxDepth: 4 },
      fc.tuple(fc.constantFrom(...OF_TEXT), fc.constantFrom(TERM, 'none')).map(([make, text]) => make(text)),
      fc.tuple(fc.constantFrom(...OF_VALUE), tie('graph')).map(([make, inner]) => make(inner)),
      fc.array(tie('graph'), { maxLength: 3 }),
    ),
  }));
  fc.assert(fc.property(graph, expectSafe), runs(300));
});

test('a class is kept, and what its private fields print is masked', () => {
  const copy = masker.maskValue(new Account(`by ${TERM}`));
  expect([copy instanceof Account, copy.inner, `${copy}`, JSON.stringify(copy), inspect(copy)]).toEqual([
    true,
    'by #',
    'by #',
    '{"inner":"by #"}',
    "{ shown: 'by #' }",
  ]);
});

test('a request is read and not used up, and what cannot be read has a placeholder', async () => {
  const request = new Request(`https://example.org/${TERM}`, {
    method: 'POST',
    body: TERM,
    headers: { authorization: 'x' },
  });
  expect(masker.maskValue([request, Promise.resolve(TERM), new Int32Array([1, 4711])])).toMatchObject([
    { method: 'POST', url: 'https://example.org/#', headers: { authorization: '#' }, body: '[unreadable body]' },
    '[unreadable Promise]',
    [1, '#'],
  ]);
  expect(await request.text()).toBe(TERM);
});

test('the headers of a real message are masked wherever Node keeps them', async () => {
  const server = http.createServer((_, response) => response.end()).listen(0, '127.0.0.1');
  onTestFinished(() => server.close());
  await once(server, 'listening');
  const arrived = once(server, 'request');
  const headers = { Authorization: 'hunter2', From: TERM };
  http.get({ host: '127.0.0.1', port: server.address().port, headers, agent: false }, (reply) => reply.resume());
  const [request] = await arrived;
  const copy = masker.maskValue(request);
  expect(copy.rawHeaders.slice(0, 4)).toEqual(['Authorization', '#', 'From', '#']);
  expect([copy.headers.authorization, copy.socket.remoteAddress]).toEqual(['#', '127.0.0.1']);
  expect(PRINTERS[1](copy)).not.toMatch(/hunter2|Vossberg/);
});

test('dotted keys and pairs of headers are fields', () =>
  expect(masker.maskValue({ 'user.pw': 'x', headers: [['Authorization', 'x']] })).toEqual({
    'user.pw': '#',
    headers: [['Authorization', '#']],
  }));

test('getters that make a tree without end are cut short', () => {
  const tree = () =>
    Object.defineProperties({}, { a: { get: tree, enumerable: true }, b: { get: tree, enumerable: true } });
  expect(Object.keys(masker.maskValue(tree()))).toEqual(['a', 'b']);
});

test("the masker's own failure is not hidden", () =>
  expect(() => compile(['a'], { replacement: fail }).maskValue([{ b: 'a' }])).toThrow(/replacement function/));

test.each([
  ['{"pin":4711}', '{"pin":"#"}'],
  ['{ "pw": [true, 1.0], "n": 12345678901234567890 }', '{ "pw": ["#", "#"], "n": 12345678901234567890 }'],
  ['{"body":"{\\"pin\\":4711}"}', '{"body":"{\\"pin\\":\\"#\\"}"}'],
  ['{"4711":1,"Vossberg":2}\n[4711]\n', '{"#":1,"# (2)":2}\n["#"]\n'],
  ['[4711] is no JSON', '[#] is no JSON'],
])('JSON in a string: %s', (text, masked) => expect(masker.maskValue({ text })).toEqual({ text: masked }));

test('a term that spans the tokens of JSON in a string is still masked', () =>
  expect(compile(['"role":"admin"'], { replacement: '#' }).maskValue('{"role":"admin"}')).toBe('{#}'));

test("mask() reads bytes and rawHeaders in a logger's JSON", () => {
  const record = (text, secret) =>
    `${JSON.stringify({ a: Buffer.from(text), b: bytesOf(text), c: { 0: 999 }, rawHeaders: ['Authorization', secret, 'From', text] })}\n`;
  const { text, stats } = compile([TERM], { ...options, format: 'json' }).maskWithStats(record(TERM, 'x"y'));
  expect(text).toBe(record('#', '#'));
  expect(stats).toMatchObject({ replacements: 4, bytesIn: record(TERM, 'x"y').length, bytesOut: text.length });
});

test('mask() keeps the keys that a stream keeps', () => {
  const word = fc.constantFrom('level', 'time', 'a level', 'x', 'é\n', 'a'.repeat(40), 'bGV2ZWw=', 'le%76el', 'pw');
  const records = fc.dictionary(word, fc.oneof(word, fc.nat(), fc.dictionary(word, word), fc.array(word)));
  for (const more of [{}, { fields: 'pw' }, { mask: 'label' }, { detect: 'all' }]) {
    const keeping = compile(['level', 'time'], { format: 'json', keepKeys: true, ...more });
    const property = fc.property(records, (record) => {
      const line = `${JSON.stringify(record)}\n`;
      const scanner = keeping.scanner();
      expect(keeping.mask(line)).toBe(`${scanner.write(Buffer.from(line))}${scanner.end()}`);
      expect(Object.keys(JSON.parse(keeping.mask(line)))).toEqual(Object.keys(record));
    });
    fc.assert(property, runs(40));
  }
});

test('restoreValue keeps JSON and URLs whole, and leaves what it cannot read', () => {
  const vault = createVault({ key: KEY });
  const names = ['CORP\\nora', 'R&D "West" #1', 'db-07'];
  const [user, team, host] = names.map(compile(names, { mask: 'pseudonym', vault }).mask);
  const url = `https://${host}/${team}?q=${team}&u=${encodeURIComponent(user)}`;
  const pending = Promise.resolve();
  const restored = vault.restoreValue({
    arguments: JSON.stringify({ user, url, inner: JSON.stringify({ [team]: user }) }),
    path: `/home/${team}`,
    link: new URL(`https://example.org/?q=${team}`),
    pending,
  });
  const given = JSON.parse(restored.arguments);
  const { hostname, pathname, searchParams } = new URL(given.url);
  expect([given.user, JSON.parse(given.inner)]).toEqual([names[0], { [names[1]]: names[0] }]);
  expect([hostname, decodeURIComponent(pathname), ...searchParams.values()]).toEqual([
    'db-07',
    `/${names[1]}`,
    names[1],
    names[0],
  ]);
  expect([restored.path, restored.link.searchParams.get('q')]).toEqual([`/home/${names[1]}`, names[1]]);
  expect(restored.pending).toBe(pending);
});
