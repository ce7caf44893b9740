import { expect, test } from 'vitest';
import { sandbox } from '../support/command.js';

const FILES = { 'd.txt': 'Mira Long\nOmar Long\n', 'a.txt': 'Mira Long met Omar. Mira left. Long live!\n' };

test('a part has the pseudonym of its person, and is restored as the listed name', () => {
  const box = sandbox(FILES);
  box.run('-d d.txt --people --mask pseudonym --vault v a.txt -o b.txt');
  const [mira, omar, again, shared] = box.text('b.txt').match(/\[\w+\]/g);
  expect(again).toBe(mira);
  expect(new Set([mira, omar, shared]).size).toBe(3);
  expect(box.run('restore --vault v b.txt').stdout).toBe('Mira Long met Omar Long. Mira Long left. Long live!\n');
  expect(box.run('report b.txt.stats.json').stdout).toMatch(/Name alone +Of\n(.*\n)* +1 +Long +2 people\n/);
});

test('a compiled list keeps its people, and --check names their lines', () => {
  const box = sandbox(FILES);
  box.run('compile -d d.txt --people -o d.mpd');
  expect(box.run('-d d.mpd --people a.txt')).toMatchObject({
    stdout: '--------- met ----. ---- left. ---- live!\n',
    stderr: '',
  });
  expect(box.run('-d d.mpd a.txt').stdout).toBe('--------- met Omar. Mira left. Long live!\n');
  expect(box.run('-d d.mpd --people --check a.txt').stdout).toContain('a.txt:1:15: d.txt:2\n');
});
