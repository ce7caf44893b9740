import { expect, test } from 'vitest';
import { combiningRank } from '../../../src/core/text/combining-class.js';

test('ranks order every mark as this runtime normalises it', () => {
  const chars = Array.from({ length: 0x20000 }, (_, code) => String.fromCodePoint(code));
  const marks = chars.filter(
    (char) => /\p{M}/u.test(char) && char.normalize('NFD') === char && combiningRank(char) > 0,
  );
  const byRank = marks.toSorted((left, right) => combiningRank(left) - combiningRank(right));
  expect(marks.length).toBeGreaterThan(800);
  expect(byRank.join('')).toBe(marks.join('').normalize('NFD'));
});
