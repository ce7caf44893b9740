import { expect, test } from 'vitest';
import { compile } from '../../../src/index.js';

const text = (...pieces) => Buffer.concat(pieces).toString();

test('a key is known wherever it falls in a group of bytes, and whatever its length', () => {
  const names = ['id', 'a'.repeat(16), 'b'.repeat(32), 'c'.repeat(33)];
  const masker = compile(['Ann'], { format: 'json', fields: names, keepKeys: true });
  for (const name of names)
    for (let pad = 0; pad < 70; pad++) {
      const record = (value, term) =>
        JSON.stringify({ Ann: '.'.repeat(pad), [name]: value, [`${name}x`]: `kept\n${term}`, last: term });
      expect(masker.mask(record('abc', 'Ann'))).toBe(record('---', '---'));
    }
});

test('keys that share the cache keep their own meanings', () => {
  const keys = Array.from({ length: 5000 }, (_, index) => `k${index}`);
  const fields = keys.filter((_, index) => index % 500 === 0);
  const record = (hidden) =>
    JSON.stringify(Object.fromEntries(keys.map((key) => [key, fields.includes(key) ? hidden : 'v'])));
  expect(compile([], { format: 'json', fields }).mask(record('v').repeat(2))).toBe(record('-').repeat(2));
});

test.each([
  ['json', '{"user":{"a":["x', 'y"]},"b":"z"}\n', '{"user":{"a":["--"]},"b":"z"}\n', '{"other":["p', 'q"]}\n'],
  ['csv', 'a,user\n1,2\n3,"x', 'y"\n', 'a,user\n1,-\n3,"--"\n', 'b;c;d\n1;2;3\np', 'q;5;6\n'],
])('streams of %s that take turns with one masker keep their own places', (format, head, tail, masked, start, end) => {
  const masker = compile([], { format, fields: 'user' });
  const [one, other] = [masker.scanner(), masker.scanner()];
  const [first, second] = [one.write(Buffer.from(head)), other.write(Buffer.from(start))];
  const [third, fourth] = [one.write(Buffer.from(tail)), other.write(Buffer.from(end))];
  expect(text(first, third, one.end())).toBe(masked);
  expect(text(second, fourth, other.end())).toBe(start + end);
});

test.each([
  ['json', '', '"\n'],
  ['json', '{"user":[', '1,'],
  ['json', '', '['],
  ['csv', 'user,b\n', '1\n'],
  ['csv', 'user,b\n', '\n,\n'],
  ['csv', 'user,b\n', '""x\n'],
])('%s of nothing but the shortest tokens fits the lists: %j, %j', (format, opening, token) => {
  const masker = compile(['Ann'], { format, fields: 'user', onWarning() {} });
  const source = opening + token.repeat(70_000);
  const scanner = masker.scanner();
  const output = text(scanner.write(Buffer.from(`${source}\nAnn`)), scanner.end());
  expect(output.replaceAll('"-"', '1').replace(/-(?=\n)/g, token.includes('x') ? 'x' : '1') === `${source}\n---`).toBe(
    true,
  );
});
