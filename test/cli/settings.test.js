import path from 'node:path';
import { expect, test } from 'vitest';
import { ROOT, sandbox } from '../support/command.js';

test('paths are relative to the settings, a flag beats a setting, and lists add up', () => {
  const settings =
    '// ours\n{ "dictionary": "d.txt", "term": ["Bob"], "mask": "label", "decode": false, "outDir": "o", }';
  const box = sandbox({ 'team/s.json': settings, 'team/d.txt': 'Ann', a: 'Ann Bob Cid %41nn' });
  box.run('--config team/s.json a');
  box.run('-t Cid --mask fill a -o b', '', { MASKPIPE_CONFIG: 'team/s.json' });
  expect([box.text('team/o/a'), box.text('b')]).toEqual(['[REDACTED] [REDACTED] Cid %41nn', '--- --- --- %41nn']);
});

test.each([
  ['{\n"detcet": "email"}', /s.json:2: there is no setting "detcet"/],
  ['{"mask": "stars"}', /s.json:1: "mask" must be one of/],
  ['{"fuzzy": "yes"}', /"fuzzy" must be true or false/],
  ['{"term": "a",\n"term": "b"}', /s.json:2: "term" is given twice/],
  ['{"term": hunter2}', /^[^2]*not valid JSON[^2]*$/],
])('the settings %j are refused', (settings, message) => {
  expect(sandbox({ 's.json': settings }).run('--config s.json', 'a')).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringMatching(message),
  });
});

// Each has a title, a header, and a number whose format gives it leading zeros. The second has a name in two runs.
test.each(['openpyxl.xlsx', 'xlsxwriter.xlsx'])('the workbook %s is read as its CSV', (name) => {
  const columns = ['who=First+Last', 'Account'].flatMap((column) => ['--term-column', column]);
  const run = sandbox().run(
    ['-d', path.join(ROOT, 'test/fixtures/workbooks', name), ...columns, '--mask', 'label'],
    "Dara O'Quill & Co, 004471, 4471",
  );
  expect(run).toMatchObject({ stdout: '[WHO], [REDACTED], 4471', stderr: '' });
});

test('the completions and the manual page come from the flags', () => {
  const box = sandbox();
  const complete = (words) =>
    box.shell(
      `. <(maskpipe --completion bash); COMP_WORDS=(maskpipe ${words}); COMP_CWORD=$((\${#COMP_WORDS[@]} - 1)); _maskpipe; echo "\${COMPREPLY[@]}"`,
    ).stdout;
  expect([complete('--mask-'), complete('--mask l')]).toEqual(['--mask-names --mask-char\n', 'label\n']);
  expect(box.run('--man').stdout).toContain('\\fB\\-\\-no\\-decode\\fR');
});
