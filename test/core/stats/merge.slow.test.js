import Ajv from 'ajv';
import { expect, test } from 'vitest';
import schema from '../../../docs/stats.schema.json';
import { compile, mergeStats } from '../../../src/index.js';
import { sandbox } from '../../support/command.js';

const masker = compile(['oak', { term: 'ash', category: 'tree' }, 'elm']);
const statsOf = (text) => masker.maskWithStats(text).stats;
const quietly = (all) => mergeStats(all, { onWarning() {} });

test('merged statistics equal those of the whole text, ties in dictionary order', () => {
  expect(mergeStats([statsOf('elm ash '), statsOf('oak ash '), statsOf('')])).toEqual(statsOf('elm ash oak ash '));
});

test('an incomplete part makes the whole incomplete', () => {
  expect(quietly([statsOf('oak'), masker.scanner().stats()]).complete).toBe(false);
});

test.each([
  ['FINGERPRINT_MISMATCH', [statsOf(''), compile(['oak']).maskWithStats('').stats]],
  ['INVALID_STATS', []],
  ['INVALID_STATS', [{ ...statsOf(''), version: 2 }]],
  ['INVALID_STATS', [{ ...statsOf(''), terms: [{ term: 'oak', count: '1' }] }]],
])('%s', (code, all) => {
  expect(() => mergeStats(all)).toThrow(expect.objectContaining({ code }));
});

test('a retried file counts once, with a notice', () => {
  const box = sandbox({ a: 'ash', b: 'ash elm' });
  box.run('-t ash -t elm a b --stats both');
  box.run('-t ash -t elm b --stats retry');
  const { stdout, stderr } = box.run('merge both retry');
  expect(JSON.parse(stdout)).toEqual(box.json('both'));
  expect(stderr).toMatch(/b: reported twice/);
});

test('a missing part is named, and a later merge may bring it', () => {
  const box = sandbox({ a: 'ash tree\n'.repeat(30) });
  for (const part of [1, 2, 3]) box.run(`-t ash a --part ${part}/3 --stats ${part}`);
  expect(box.run('merge 1 3 -o some').stderr).toMatch(/a: missing part 2\/3/);
  expect(box.json('some').complete).toBe(false);
  expect(JSON.parse(box.run('merge some 2').stdout)).toMatchObject({ complete: true, replacements: 30 });
});

test('a file counts once when it comes both whole and in parts', () => {
  const box = sandbox({ a: 'ash tree\n'.repeat(30) });
  for (const part of [1, 2]) box.run(`-t ash a --part ${part}/2 --stats ${part}`);
  box.run('merge 1 2 -o all');
  expect(JSON.parse(box.run('merge 1 2 all').stdout)).toEqual(box.json('all'));
});

test('real sidecars suit the schema, which names all that they hold', () => {
  const closed = JSON.parse(
    JSON.stringify(schema).replaceAll('"properties":', '"additionalProperties":false,"properties":'),
  );
  const validate = new Ajv().compile(closed);
  const box = sandbox({ a: 'ash a@example.org\n' });
  box.run('-t ash --detect email a nope --stats failed');
  box.run('-t ash --detect email a --part 1/2 --hide-terms --stats part');
  box.run('merge part -o merged');
  for (const stats of [statsOf('ash'), ...['failed', 'part', 'merged'].map(box.json)])
    expect(validate(stats) || validate.errors).toBe(true);
  expect(validate({ ...statsOf('ash'), terms: [{ term: 'ash' }] })).toBe(false);
});
