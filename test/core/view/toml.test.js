import * as toml from 'smol-toml';
import { expect, test } from 'vitest';
import { scanInChunks, tunedMasker } from '../../support/maskers.js';

const LABEL = { mask: 'label' };
const CREDENTIAL = { detect: 'credential' };

function mask(text, options) {
  const masker = tunedMasker(['Globex', 'Initec', 'Mira Voss', '880421'], { format: 'toml', ...options }, {});
  const { output, stats } = scanInChunks(masker, Buffer.from(text), [5]);
  expect([stats.warnings, scanInChunks(masker, output).stats.replacements]).toEqual([undefined, 0]);
  return String(output);
}

test.each([
  ['tables', '[Globex]\n[[a.Globex]] # Globex\n', LABEL, '["[REDACTED]"]\n[[a."[REDACTED]"]] # [REDACTED]\n'],
  ['keys that come out alike', 'Globex = 1\n"Initec" = 2\n', {}, '------ = 1\n"------_2" = 2\n'],
  ['keys of two tables', 'a = {Globex = 1}\nb.Initec = 2\n', {}, 'a = {------ = 1}\nb.------ = 2\n'],
  ['a table and its own', '[Globex]\n[Initec]\n[Initec.a]\n', {}, '[------]\n[------_2]\n[------_2.a]\n'],
  ['a key like one that stays', 'Globex = 1\nx = 2\n', { replacement: 'x' }, 'x_2 = 1\nx = 2\n'],
  ['numbers', 'a = [880421, 880421.5]\n', LABEL, 'a = ["[REDACTED]", "[REDACTED].5"]\n'],
  ['a date', 'born = 1979-05-27 07:32:00Z\n', { fields: 'born', ...LABEL }, 'born = "[BORN]"\n'],
  ['a string of lines', 'a = """Mira\n  Voss""""\n', LABEL, 'a = """[REDACTED]\n""""\n'],
  ['signs in a mask', `a = "Globex"\nb = 'Globex'\n`, { replacement: `"'\\` }, `a = "\\"'\\\\"\nb = '"’\\'\n`],
  ['a path', 'name = "a"\n[team]\nname = ["b"]\n', { fields: 'team.name' }, 'name = "a"\n[team]\nname = ["-"]\n'],
  ['a credential', 'a = {token = "abc1", n = 1} # x\n', CREDENTIAL, 'a = {token = "----", n = 1} # x\n'],
  ['a field in a string', 'a = "x token=abc1"\n', CREDENTIAL, 'a = "x token=----"\n'],
  ['a named value', 'name = "API_TOKEN"\nvalue = "abc1"\n', CREDENTIAL, 'name = "API_TOKEN"\nvalue = "----"\n'],
  ['Windows', '\ufeff[Globex]\r\na = 880421\r\n', {}, '\ufeff[------]\r\na = "------"\r\n'],
])('%s', (_, text, options, masked) => {
  expect(mask(text, options)).toBe(masked);
  expect(() => toml.parse(masked.replace('\ufeff', ''))).not.toThrow();
});

test('what does not parse is text', () =>
  expect(mask('[Globex]\ntoken = abc1\na = {{ b }}\n', { ...LABEL, ...CREDENTIAL })).toBe(
    '[[REDACTED]]\ntoken = [CREDENTIAL]\na = {{ b }}\n',
  ));

test('the blank after a label stays where a backslash ends the line', () => {
  const masker = tunedMasker(['Globex'], { format: 'toml', mask: 'label' }, {});
  expect(masker.mask('k = """Glo\\\n  bex to x"""\n')).toBe('k = """\\\n  [REDACTED] to x"""\n');
});
