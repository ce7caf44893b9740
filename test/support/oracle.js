// The slow, obviously right masker: it tries every entry at every character.
import { fuzzyOccurrences, globOccurrences, regexOccurrences } from './oracle-inexact.js';
import { characters, countStrays, isEdge, isStartEdge, spelling, termSpelling } from './oracle-text.js';

function* literalOccurrences(bytes, chars, entry, options) {
  const folding = { ...options, caseSensitive: options.caseSensitive || entry.caseSensitive };
  const wanted = termSpelling(entry.term, folding);
  const mode = entry.kind === 'secret' ? 'substring' : (entry.match ?? options.match ?? 'word');
  for (let first = 0; first < chars.length; first++) {
    if (chars[first].role !== 'base') continue;
    for (let last = first; last < chars.length; last++) {
      if (options.lineBuffered && /[\r\n]/.test(chars[last].text)) break;
      const text = spelling(chars.slice(first, last + 1), folding);
      if (!wanted.startsWith(text)) break;
      if (text !== wanted) continue;
      let [from, to] = [first, last + 1];
      if ((mode === 'word' || mode === 'prefix') && !isStartEdge(bytes, chars, from)) break;
      if (mode === 'word' && !isEdge(chars, to)) break;
      if (mode === 'containing') while (!isStartEdge(bytes, chars, from)) from--;
      if (mode === 'containing' || mode === 'prefix') while (!isEdge(chars, to)) to++;
      yield { start: chars[from].start, end: chars[to - 1].end };
      break;
    }
  }
}

function sameText(entry, options) {
  if (entry.kind === 'glob' || entry.kind === 'regex')
    return JSON.stringify([entry.kind, entry.caseSensitive, entry.term.trim()]);
  const hasOwnCase = Boolean(entry.caseSensitive && !options.caseSensitive);
  const text = termSpelling(entry.term, { ...options, caseSensitive: options.caseSensitive || entry.caseSensitive });
  return JSON.stringify([entry.kind === 'allow', hasOwnCase, text]);
}

function* occurrencesOf(bytes, chars, entry, options) {
  const folding = { ...options, caseSensitive: options.caseSensitive || entry.caseSensitive };
  if (entry.kind === 'glob') yield* globOccurrences(bytes, chars, entry.term, folding);
  else if (entry.kind === 'regex') yield* regexOccurrences(chars, entry.term, folding);
  else yield* literalOccurrences(bytes, chars, entry, options);
  if (entry.kind === 'fuzzy' || (options.fuzzy && !entry.kind))
    yield* fuzzyOccurrences(bytes, chars, entry.term, folding);
}

function occurrences(bytes, chars, entries, options) {
  const texts = entries.map((entry) => sameText(entry, options));
  return entries.flatMap((entry, index) =>
    [...occurrencesOf(bytes, chars, entry, options)].map((found) => ({
      distance: 0,
      ...found,
      entry: texts.indexOf(texts[index]),
    })),
  );
}

function resolve(all, entries, overlap) {
  const isInside = (inner, outer) => outer.start <= inner.start && inner.end <= outer.end;
  const allowed = all.filter(({ entry }) => entries[entry].kind === 'allow');
  const sorted = all
    .filter((found) => !allowed.some((phrase) => isInside(found, phrase)))
    .sort((a, b) => a.start - b.start || b.end - a.end || a.distance - b.distance || a.entry - b.entry);
  const kept = [];
  for (const found of sorted) {
    const loses = (other) => (overlap === 'longest' ? found.start < other.end : isInside(found, other));
    if (!kept.some(loses)) kept.push(found);
  }
  return kept;
}

const survives = ({ role, text }) => role === 'csi' || /^[\r\n\t]$/.test(text);
const isFilled = (char) => !survives(char) && (char.role === 'base' || char.role === 'space');

function withoutKeptEnds(inside, { keepFirst = 0, keepLast = 0 }) {
  const filled = inside.filter(isFilled);
  const first = Math.min(keepFirst, Math.floor(filled.length / 2));
  const last = Math.min(keepLast, Math.floor(filled.length / 2) - first);
  return inside.slice(first ? inside.indexOf(filled[first]) : 0, last ? inside.indexOf(filled.at(-last)) : undefined);
}

function render(bytes, chars, matches, entries, options) {
  const pieces = [];
  let copied = 0;
  for (const { start, end, entry } of matches) {
    const label = options.mask === 'label' ? `[${entries[entry].category?.toUpperCase() ?? 'REDACTED'}]` : undefined;
    const fixed =
      entries[entry].replacement ??
      (entries[entry].kind === 'secret' ? '[SECRET]' : undefined) ??
      options.replacement ??
      label;
    const inside = chars.filter((char) => char.start >= start && char.end <= end);
    const holdsSecret = entries.some(
      ({ kind, term }) =>
        kind === 'secret' &&
        literalOccurrences(bytes, inside, { kind, term }, { ignoreAccents: options.ignoreAccents }).next().value,
    );
    const masked = (fixed === undefined && !holdsSecret ? withoutKeptEnds(inside, options) : inside).filter(
      (char) => char.start >= copied,
    );
    const fill = fixed === undefined ? (options.maskChar ?? '-') : '';
    pieces.push(bytes.subarray(copied, masked[0]?.start ?? copied), Buffer.from(fixed ?? ''));
    pieces.push(Buffer.from(masked.map((char) => (survives(char) ? char.text : isFilled(char) ? fill : '')).join('')));
    copied = masked.at(-1)?.end ?? copied;
  }
  return Buffer.concat([...pieces, bytes.subarray(copied)]);
}

export function oracle(dictionary, options, bytes) {
  const entries = dictionary.map((entry) => (typeof entry === 'string' ? { term: entry } : entry));
  const chars = characters(bytes);
  const matches = resolve(occurrences(bytes, chars, entries, options), entries, options.overlap);
  const terms = entries
    .map(({ term, category, kind }, index) => ({
      term: kind === 'secret' ? `entry ${index + 1}` : term.trim(),
      category: kind === 'secret' ? 'secret' : category,
      count: matches.filter(({ entry }) => entry === index).length,
    }))
    .filter(({ count }) => count > 0)
    .sort((a, b) => b.count - a.count);
  return { output: render(bytes, chars, matches, entries, options), matches, terms, invalidBytes: countStrays(bytes) };
}
