import { expect, test } from 'vitest';
import { sandbox } from '../support/command.js';

test.each([
  ['values.yml', 'a: Globex\n', 'a: "[REDACTED]"\n'],
  ['values.yaml.bak', 'a: Globex\n', 'a: "[REDACTED]"\n'],
  ['web.config', '<Globex/>\n', '<REDACTED/>\n'],
  ['git.config', 'a = Globex\n', 'a = [REDACTED]\n'],
  ['values', 'a: Globex\n', 'a: [REDACTED]\n'],
])('%s is read as its name says', (name, text, masked) => {
  expect(sandbox({ [name]: text }).run(`-t Globex --mask label ${name}`)).toMatchObject({ stdout: masked, stderr: '' });
});

test('with --line-buffered, YAML is text, and a run that wants fields says so', () => {
  const { stdout, stderr } = sandbox({ 'a.yaml': 'pin: 12\n' }).run('--fields pin --line-buffered a.yaml');
  expect(stdout).toBe('pin: --\n');
  expect(stderr).toMatch(/YAML is read as text/);
});
