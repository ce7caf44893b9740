import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compile } from '../../../src/index.js';
import { chunkSizes, runs } from '../../support/arbitraries.js';
import { scanInChunks } from '../../support/maskers.js';

const [json, csv] = [{ format: 'json' }, { format: 'csv' }];

test.each([
  ['a=1 PW=x&y b=2 --pw=z; db_pw=k', 'a=1 PW=# b=2 --pw=#; db_pw=k'],
  ['"GET /?pw=x&q=1" "/?a.pw=y"', '"GET /?pw=#&q=1" "/?a.pw=#"'],
  ['pw: two words\r\n  - Pw = a b\n', 'pw: #\r\n  - Pw = #\n'],
  ['INFO pw: a b, user: c {pw: d}', 'INFO pw: #, user: c {pw: #}'],
  [String.raw`x {"pw": "a\"b", 'pw': [1, "]"], "n": 2}`, `x {"pw": "#", 'pw': #, "n": 2}`],
  [String.raw`x "{\"pw\":\"a b\"}" u=%3Fpw%3Dc%26d%3D1`, String.raw`x "{\"pw\":\"#\"}" u=%3Fpw%3D#%26d%3D1`],
  ['{"pw":{"a":[1,"x"],"b":null},"n":"pw=y z"}', '{"pw":{"a":["#","#"],"b":"#"},"n":"pw=# z"}', json],
  ['{"a":[NaN], "pw":"x"}\nINFO {"p\\u0077": 1}', '{"a":[NaN], "pw":"#"}\nINFO {"p\\u0077": "#"}', json],
  ['{"ash":["ash",{"ash":"ash"}]}', '{"ash":["---",{"ash":"---"}]}', { ...json, keepKeys: true, replacement: '---' }],
  ['Staff\nid;PW\n1;"a;""b"\n2;c\n3;', 'Staff\nid;PW\n1;"#"\n2;#\n3;', csv],
  ['a,b,pw\nash,ash,x', 'a,b,pw\n#,ash,#', { ...csv, columns: 'a' }],
  ['ash,b\nash,c', 'ash,b\n#,c', { ...csv, keepKeys: true }],
  ['Staff, all\n\nid;name\n1;ash\n', 'Staff, all\n\nid;name\n1;"#;"\n', { ...csv, replacement: '#;' }],
  ['12\n34\n', '"#"\n""\n', json],
])('%j', (text, masked, ...[options]) => {
  const masker = compile(['ash', '12 34'], { fields: 'pw', replacement: '#', ...options });
  expect(masker.mask(text)).toBe(masked);
  expect(String(scanInChunks(masker, Buffer.from(text), [1]).output)).toBe(masked);
});

test('a value of any length is masked whole', () => {
  const text = JSON.stringify({ pw: 'é'.repeat(400_000), n: 'x' });
  const { output } = scanInChunks(compile([], { fields: 'pw', ...json, onWarning() {} }), Buffer.from(text), [50_001]);
  expect(String(output) === text.replaceAll('é', '-')).toBe(true);
});

test('in any JSON, every value under a field goes and nothing else does', () => {
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 4 },
      fc.constantFrom('pw', 'a:b', '{', 7, true),
      fc.array(tie('value'), { maxLength: 3 }),
      fc.dictionary(fc.constantFrom('pw', 'PW', 'a', '"'), tie('value')),
    ),
  }));
  const hide = (item, isHidden) => {
    if (typeof item !== 'object') return isHidden ? '#' : item;
    if (Array.isArray(item)) return item.map((each) => hide(each, isHidden));
    return Object.fromEntries(
      Object.entries(item).map(([key, each]) => [key, hide(each, isHidden || /pw/i.test(key))]),
    );
  };
  const masker = compile([], { fields: 'pw', replacement: '#', ...json });
  const property = fc.property(value, fc.constantFrom(0, 1), chunkSizes, (item, indent, sizes) => {
    const { output } = scanInChunks(masker, Buffer.from(JSON.stringify([item], null, indent)), sizes);
    expect(String(output)).toBe(JSON.stringify(hide([item], false), null, indent));
  });
  fc.assert(property, runs(300));
});

test('a regex masks only its group', () => {
  const masker = compile([{ term: '/home/(?P<mask>\\w+)|nobody', kind: 'regex' }]);
  expect(masker.mask('/home/mira/x nobody')).toBe('/home/----/x nobody');
});
