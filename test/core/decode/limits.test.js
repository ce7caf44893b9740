// Each text is as long as a limit allows, so a smaller limit fails here.
import { expect, test } from 'vitest';
import { scanInChunks, tunedMasker } from '../../support/maskers.js';

const NAME = 'Mira Vossberg';
const base64 = (text) => Buffer.from(text).toString('base64');
const both = (write) => [write('Mira', 'Vossberg', ' '), write('----', '--------', '-')];
const between = (gap) => both((first, last) => first + gap + last);
const PROSE = 'and so it goes on. '.repeat(2000);

test.each([
  ['a tag of 2,000 bytes', ...between(`<a b="${'c '.repeat(996)}">`)],
  ['a colour code of 1,000 bytes', ...both((first, last, gap) => `${first}\x1b[${'1;'.repeat(498)}m${gap}${last}`)],
  ['a title of 2,000 bytes', ...both((first, last, gap) => `${first}\x1b]0;${'t'.repeat(1995)}\x07${gap}${last}`)],
  [
    'the end of a long colour code under 1,000 bytes of marks',
    ...both((first, last, gap) => `\x1b[${'1;'.repeat(498)}m${'\u0301'.repeat(500)}${first}${gap}${last}`),
  ],
  [
    'the fold of a line that takes over 300 bytes in a URL',
    ...both(
      (first, last, gap) => `%0ANOTE:${'%25C3%25A9%2520'.repeat(21)}${first}${gap}${last.replace(/../, '$&%0D%0A%20')}`,
    ),
  ],
  ['1,000 line breaks before a tag', ...between(`${'\n'.repeat(1000)}<br>`)],
  ['an indent of 120 blanks', ...both((first, last, gap) => `${first}${gap}\\\n${' '.repeat(120)}${last}`)],
  ['60 marks of a quote', ...between(`\n${'> '.repeat(30)}`)],
  [
    'a space escaped four times',
    ...both((first, last, gap) => first + (gap === ' ' ? `${'\\'.repeat(15)} ` : gap) + last),
  ],
  [
    'the end of a long encoded word',
    ...both((...[first, last, gap]) => `=?utf-8?b?${base64(`${'go '.repeat(100)}${first}${gap}${last}`)}?=`),
  ],
  [
    'two encoded words, the first of 1,900 bytes',
    ...both(
      (first, last, gap) => `=?utf-8?q?${'go_'.repeat(630)}${first}?= =?utf-8?q?${gap.replace(' ', '_')}${last}?=`,
    ),
  ],
  ['a long run of base64', ...both((first, last, gap) => base64(`${PROSE}${first}${gap}${last} ${PROSE}`))],
  [
    'a long run of hex',
    ...both((first, last, gap) => Buffer.from(`${PROSE}${first}${gap}${last} ${PROSE}`).toString('hex')),
  ],
  [
    'a long tag in a long run',
    ...between(`<a b="${'c '.repeat(996)}">`).map((text) => base64(`${PROSE}${text} ${PROSE}`)),
  ],
])('a name is found across %s, in any chunks', (_name, text, masked) => {
  const masker = tunedMasker([NAME], {}, {});
  const bytes = Buffer.from(`to ${text} .`);
  for (const size of [bytes.length, text.length > 5000 ? 1009 : 7, 601])
    expect(String(scanInChunks(masker, bytes, [size]).output) === `to ${masked} .`, `chunks of ${size}`).toBe(true);
});
