// Documents that real libraries wrote are masked in each style, and read again by a library.
import { spawnSync } from 'node:child_process';
import fc from 'fast-check';
import * as toml from 'smol-toml';
import { expect, test } from 'vitest';
import * as yaml from 'yaml';
import { KEY, lacks } from '../../support/command.js';
import { scanInChunks, tunedMasker } from '../../support/maskers.js';

const SEED = Number(process.env.SEED ?? 22);
const RUNS = Number(process.env.RUNS ?? 60);
const TERMS = ['Globex', 'Initec', 'Zoë Voss', 'Qux'];
const LEFT = /Globex|Initec|Zoë\s+Voss|Qux|hunter2/;
const STYLES = [
  {},
  { mask: 'label' },
  { mask: 'pseudonym', key: KEY },
  { maskChar: '*' },
  { keepLast: 1 },
  { replacement: `<"a'&: #\\]]>--` },
  { replacement: '' },
];

const words = fc.constantFrom(...TERMS, 'plain', 'é', '12', ...`: # " ' \\ < & ]]> - , [ {`.split(' '), '\n');
const text = fc.array(words, { minLength: 1, maxLength: 12 }).map((list) => list.join(' '));
const key = fc.constantFrom('Globex', 'Initec', 'Qux', 'a', 'b', 'Globex-id');
const leaf = fc.oneof(text, fc.constantFrom(...TERMS), fc.integer(), fc.constant({ password: 'hunter2 x' }));
const tableOf = (keys, value) => fc.dictionary(keys, value, { minKeys: 1, maxKeys: 4, noNullPrototype: true });
const documents = (keys) =>
  fc.sample(tableOf(keys, fc.oneof(leaf, fc.array(leaf, { maxLength: 3 }), tableOf(keys, leaf))), {
    seed: SEED,
    numRuns: RUNS,
  });

function shapeOf(value) {
  if (typeof value !== 'object' || value === null) return typeof value;
  return [Array.isArray(value), Object.values(value).map(shapeOf)];
}

const stringsIn = (value) =>
  typeof value === 'object' && value !== null ? Object.entries(value).flat().flatMap(stringsIn) : [value];

function maskedInEachStyle(sources, options, styles = STYLES) {
  return styles.flatMap((style) => {
    const masker = tunedMasker(TERMS, { fields: 'password', ...options, ...style }, {});
    return sources.map((source) => [source, String(scanInChunks(masker, Buffer.from(source), [97]).output)]);
  });
}

function expectSameShape(pairs, parse) {
  for (const [source, masked] of pairs) {
    const message = `${source}\nbecame\n${masked}`;
    expect(() => parse(masked), message).not.toThrow();
    expect(shapeOf(parse(masked)), message).toEqual(shapeOf(parse(source)));
    expect(stringsIn(parse(masked)).join('|'), message).not.toMatch(LEFT);
  }
}

function python(program, input) {
  const { stdout, stderr } = spawnSync(
    'python3',
    ['-c', `import json, sys\ngiven = json.load(sys.stdin)\n${program}`],
    {
      input: JSON.stringify(input),
      encoding: 'utf8',
      maxBuffer: 1e9,
    },
  );
  expect(stderr).toBe('');
  return JSON.parse(stdout);
}

/** Reads all the documents with one run of Python. */
function readerFor(pairs, definition) {
  const texts = [...new Set(pairs.flat())];
  const program = `${definition}
def attempt(text):
    try: return read(text)
    except Exception: return None
print(json.dumps([attempt(text) for text in given]))`;
  const read = new Map(python(program, texts).map((value, index) => [texts[index], value]));
  return (source) => read.get(source) ?? expect.unreachable('Python cannot read it');
}

test('YAML of the yaml package', () => {
  const ways = [{ lineWidth: 24 }, { collectionStyle: 'flow' }, { defaultStringType: 'QUOTE_DOUBLE', lineWidth: 30 }];
  const sources = documents(key).map((value, index) => yaml.stringify(value, ways[index % ways.length]));
  expectSameShape(maskedInEachStyle(sources, { format: 'yaml' }), (source) => yaml.parse(source));
});

test.skipIf(
  lacks('python3') ||
    (!process.env.MASKPIPE_TEST_EVERYTHING && spawnSync('python3', ['-c', 'import yaml']).status !== 0),
)('YAML of PyYAML', () => {
  const sources = python(
    `import yaml
ways = [{'width': 24}, {'default_flow_style': True, 'allow_unicode': True}, {'default_style': '|'}, {'default_style': "'"}]
print(json.dumps([yaml.safe_dump(value, **ways[index % 4]) for index, value in enumerate(given)]))`,
    documents(key),
  );
  const pairs = maskedInEachStyle(sources, { format: 'yaml' });
  expectSameShape(
    pairs,
    readerFor(
      pairs,
      "import yaml\ndef read(text): return yaml.load(text, getattr(yaml, 'CSafeLoader', yaml.SafeLoader))",
    ),
  );
});

test.skipIf(lacks('python3'))('XML of ElementTree', () => {
  const sources = python(
    `import xml.etree.ElementTree as E
def element(name, value):
    made = E.Element(name if name != 'b' else '{urn:Globex}b')
    if isinstance(value, dict):
        made.append(E.Comment(' by Globex '))
        for key, each in value.items():
            made.append(element(key, each))
            if isinstance(each, str): made.set(key, each)
    elif isinstance(value, list): made.extend(element('Qux', each) for each in value)
    else: made.text = str(value)
    return made
print(json.dumps([E.tostring(element('root', value), 'us-ascii' if index % 2 else 'utf-8').decode() for index, value in enumerate(given)]))`,
    documents(key),
  );
  const pairs = maskedInEachStyle(sources, { format: 'xml' });
  const read = `import xml.etree.ElementTree as E
def tree(each): return [each.tag, list(each.attrib.items()), each.text or '', [tree(child) for child in each]]
def read(text): return tree(E.fromstring(text))`;
  expectSameShape(pairs, readerFor(pairs, read));
});

test('TOML', () => {
  const sources = documents(key).map((value) => toml.stringify(value));
  expectSameShape(maskedInEachStyle(sources, { format: 'toml' }), toml.parse);
});

// In these two, keys that come out alike are not kept apart.
const plainKeys = fc.constantFrom('a', 'b', 'c', 'Globex');

test('JSON', () => {
  const sources = documents(plainKeys).map((value, index) => JSON.stringify(value, undefined, index % 3));
  expectSameShape(maskedInEachStyle(sources, { format: 'json' }), JSON.parse);
});

test('TOML as text, without brackets', () => {
  const sources = documents(plainKeys).map((value) => toml.stringify(value));
  expectSameShape(maskedInEachStyle(sources, { brackets: false }, STYLES.slice(0, 3)), toml.parse);
});
