// Measures what --people hides: node bench/people.js FILE.jsonl...
// Each line of a file has a `list` of names, a `text`, and the `mentions` of those people as [start, end] in it.
// SHOW=1 also prints the commonest misses, and the commonest other words that were masked.
import fs from 'node:fs';
import path from 'node:path';
import { compile } from '../dist/index.js';

const WORD = /[\p{L}\p{M}]+/gu;

/** 1 for each code unit that lies in one of the spans. */
function cover(length, spans) {
  const marks = new Uint8Array(length);
  for (const [start, end] of spans) marks.fill(1, start, end);
  return marks;
}

function measure(passages, options) {
  const result = { mentions: 0, missed: [], words: 0, others: [] };
  for (const { list, text, mentions } of passages) {
    const found = compile(list, { onWarning() {}, ...options }).find(text);
    const masked = cover(
      text.length,
      found.map(({ start, end }) => [start, end]),
    );
    const mentioned = cover(text.length, mentions);
    const listed = new Set(list.flatMap((name) => name.toLowerCase().match(WORD) ?? []));
    result.mentions += mentions.length;
    for (const [start, end] of mentions) {
      const words = [...text.slice(start, end).matchAll(WORD)];
      const isMasked = ({ index }) => masked[start + index] === 1;
      // It is hidden if a word of it is masked, and its last word too where the list has that.
      const isLeft = (word) => !isMasked(word) && word === words.at(-1) && listed.has(word[0].toLowerCase());
      if (!words.some(isMasked) || words.some(isLeft)) result.missed.push(text.slice(start, end));
    }
    for (const { 0: word, index } of text.matchAll(WORD)) {
      if (mentioned[index] === 1) continue;
      result.words++;
      if (masked[index] === 1) result.others.push(word);
    }
  }
  return result;
}

function commonest(words) {
  const counts = new Map();
  for (const word of words) counts.set(word, (counts.get(word) ?? 0) + 1);
  return [...counts]
    .sort((left, right) => right[1] - left[1])
    .slice(0, 60)
    .map(([word, count]) => `${word} ${count}`)
    .join(', ');
}

for (const file of process.argv.slice(2)) {
  const passages = fs.readFileSync(file, 'utf8').trim().split('\n').map(JSON.parse);
  for (const people of [false, true]) {
    const { mentions, missed, words, others } = measure(passages, { people });
    const share = (100 * (1 - missed.length / mentions)).toFixed(1);
    const rate = others.length === 0 ? 'none' : `1 in ${Math.round(words / others.length)}`;
    const name = `${path.basename(file)}${people ? ' --people' : ''}`;
    console.log(`${name}: hid ${share}% of ${mentions} mentions; of ${words} other words, ${rate}`);
    if (people && process.env.SHOW) console.log(`  missed: ${commonest(missed)}\n  others: ${commonest(others)}`);
  }
}
