// node bench/suggest-people.js FILE.jsonl. How many unlisted people `suggest` names; docs/suggest.md gives the method.
// Each line of the file has a `text`, a `list` of names, and their `mentions` as pairs of indexes.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { COMMAND } from './measure.js';

if (process.argv.length < 3) {
  console.error('Usage: node bench/suggest-people.js FILE.jsonl [MOST_PASSAGES]');
  process.exit(2);
}
const TITLE = /^(?:Mr|Mrs|Ms|Miss|Dr|Sir|Lady|Lord|Madame|Captain|Aunt|Uncle|The)$/;
const partsOf = (name) => (name.match(/\p{Lu}[\p{L}\p{M}]+/gu) ?? []).filter((word) => !TITLE.test(word));
/** An inflected form counts: the same stem, and an ending of up to three letters. */
const isFormOf = (word, part) =>
  word === part || (part.length > 4 && word.startsWith(part.slice(0, -1)) && word.length <= part.length + 2);
const names = (term, person) => partsOf(term).some((word) => partsOf(person).some((part) => isFormOf(word, part)));

const passages = fs.readFileSync(process.argv[2], 'utf8').trim().split('\n').slice(0, process.argv[3]).map(JSON.parse);
const total = { unlisted: 0, named: 0, suggestions: 0, people: 0 };
for (const { list, text } of passages) {
  const listed = list.filter((_, index) => index % 2 === 1);
  const unlisted = list.filter((_, index) => index % 2 === 0);
  const args = [...COMMAND.slice(1), 'suggest', ...listed.flatMap((name) => ['-t', name])];
  const terms = execFileSync(COMMAND[0], args, { input: text, encoding: 'utf8' })
    .split('\n')
    .filter((line) => line !== '' && !line.startsWith('# '));
  total.unlisted += unlisted.length;
  total.named += unlisted.filter((person) => terms.some((term) => names(term, person))).length;
  total.suggestions += terms.length;
  total.people += terms.filter((term) => list.some((person) => names(term, person))).length;
}
const share = (part, whole) => `${part} of ${whole} (${((100 * part) / whole).toFixed(0)}%)`;
console.log(`Unlisted names that are suggested: ${share(total.named, total.unlisted)}`);
console.log(`Suggestions that are labelled names: ${share(total.people, total.suggestions)}`);
