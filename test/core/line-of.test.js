import { expect, test } from 'vitest';
import { lineOf } from '../../src/core/dictionary/text-format.js';
import { sandbox } from '../support/command.js';

test('the line for a term masks that term, whatever syntax it holds', () => {
  const terms = ['# a', 'regex:b+', 'Glob:c', 'd==>e', '- f', '"g"', 'h #'];
  const box = sandbox({ 'd.txt': terms.map((term) => lineOf(term)).join('\n') });
  expect(box.run('-d d.txt --replacement X', terms.join('\n'))).toMatchObject({
    stdout: terms.map(() => 'X').join('\n'),
    stderr: '',
  });
});
