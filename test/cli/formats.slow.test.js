import { expect, test } from 'vitest';
import { sandbox } from '../support/command.js';

test.each([
  ['values.yml', 'a: Globex\n', 'a: "[REDACTED]"\n'],
  ['values.yaml.bak', 'a: Globex\n', 'a: "[REDACTED]"\n'],
  ['web.config', '<Globex/>\n', '<REDACTED/>\n'],
  ['git.config', 'a = Globex\n', 'a = [REDACTED]\n'],
  ['kubeconfig', 'a: Globex\n', 'a: "[REDACTED]"\n'],
  ['.kube/config.bak', 'a: Globex\n', 'a: "[REDACTED]"\n'],
  ['.ssh/config', 'Host Globex\n', 'Host [REDACTED]\n'],
  ['Pipfile', '[Globex]\n', '["[REDACTED]"]\n'],
  ['setup.cfg', '[Globex]\n', '[REDACTED]\n'],
  ['.git/config', '[remote "Globex"]\n[Globex]\n', '[remote "[REDACTED]"]\n[REDACTED]\n'],
  ['values', 'a: Globex\n', 'a: [REDACTED]\n'],
])('%s is read as its name says', (name, text, masked) => {
  expect(sandbox({ [name]: text }).run(`-t Globex --mask label ${name}`)).toMatchObject({ stdout: masked, stderr: '' });
});

test('with --line-buffered, YAML is text, and a run that wants fields says so', () => {
  const { stdout, stderr } = sandbox({ 'a.yaml': 'pin: 12\n' }).run('--fields pin --line-buffered a.yaml');
  expect(stdout).toBe('pin: --\n');
  expect(stderr).toMatch(/YAML is read as text/);
});

test.each([
  ['a.ini', '[Globex]\nGlobex = Globex\n[to Globex]\n', /^\[TERM_\w+\]\nTERM_\w+ = \[TERM_/, /^$/],
  ['.gitconfig', '[Globex]\n', /^\[TERM_\w+\]/, /git takes no underscore/],
  ['a.yaml', 'binaryData:\n  pin: YWJj\n', /\[PIN_/, /where base64 must/],
])('with a vault, %s can be restored', (name, text, masked, warning) => {
  const { run } = sandbox({ [name]: text, key: '3f9c2a7be41d86f05c1e9d4b7a2086e3' });
  const vault = '--key-file key --vault v';
  const { stderr } = run(`-t Globex --fields pin --mask pseudonym ${vault} ${name} --in-place --no-stats`);
  expect(stderr).toMatch(warning);
  expect(run(`-t none ${name}`).stdout).toMatch(masked);
  expect(run(`restore ${vault} ${name}`).stdout.replaceAll('"', '')).toBe(text);
});
