// The slow, obviously right masker: it tries every entry at every character.
import { isByChance } from './oracle-chance.js';
import { readingsOf, unescaped } from './oracle-decoding.js';
import { fuzzyOccurrences, globOccurrences, regexOccurrences } from './oracle-inexact.js';
import { characters, countStrays, followsPrefix, isEdge, isStartEdge, spelling, termSpelling } from './oracle-text.js';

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
      if ((mode === 'word' || mode === 'prefix') && !isStartEdge(bytes, chars, from) && !followsPrefix(chars, from))
        break;
      if (mode === 'word' && !isEdge(chars, to)) break;
      if (mode === 'word' && entry.kind !== 'allow' && isByChance(bytes, chars[from].start, chars[last].end, options))
        break;
      if (mode === 'containing') while (!isStartEdge(bytes, chars, from)) from--;
      if (mode === 'containing' || mode === 'prefix') while (!isEdge(chars, to)) to++;
      yield { start: chars[from].start, end: chars[to - 1].end, own: chars.slice(first, last + 1) };
      break;
    }
  }
}

function sameText(entry, options) {
  if (entry.kind === 'glob' || entry.kind === 'regex')
    return JSON.stringify([entry.kind, entry.caseSensitive, entry.term.trim()]);
  const hasOwnCase = Boolean(entry.caseSensitive && !options.caseSensitive);
  const text = termSpelling(entry.term, {
    ...options,
    caseSensitive: options.caseSensitive || entry.caseSensitive,
    isStrict: true,
  });
  return JSON.stringify([entry.kind === 'allow', hasOwnCase, text]);
}

const isInside = (inner, outer) => outer.start <= inner.start && inner.end <= outer.end;
const isLiteral = ({ kind }) => kind !== 'glob' && kind !== 'regex';

/** Whether the list has the term in another spelling too. */
function hasTwins({ term }, entries, options) {
  const alike = entries.filter(
    (each) => isLiteral(each) && termSpelling(each.term, options) === termSpelling(term, options),
  );
  return new Set(alike.map((each) => termSpelling(each.term, { ...options, isStrict: true }))).size > 1;
}

/** A lower rank wins: the text as it is spelt, then respelt, then with typos. */
function* occurrencesOf({ bytes, chars, escapes }, entry, entries, options) {
  const folding = { ...options, caseSensitive: options.caseSensitive || entry.caseSensitive };
  const strictly = { ...options, isStrict: true };
  if (entry.kind === 'glob') yield* globOccurrences(bytes, chars, entry.term, folding);
  for (const { start, end } of entry.kind === 'regex' ? regexOccurrences(chars, entry.term, folding) : []) {
    const around = (at) => escapes.find((each) => each.start < at && at < each.end);
    const whole = { start: around(start)?.end ?? start, end: around(end)?.start ?? end };
    if (whole.start < whole.end) yield whole;
  }
  if (!isLiteral(entry)) return;
  for (const found of literalOccurrences(bytes, chars, entry, options)) {
    const isOther =
      hasTwins(entry, entries, options) && spelling(found.own, strictly) !== termSpelling(entry.term, strictly);
    if (!isOther || entry.kind !== 'allow') yield { ...found, rank: Number(isOther) };
  }
  const written = entry.term.trim();
  // After the preposition li, the Arabic article loses its alef.
  if (written.startsWith('ال'))
    for (const found of literalOccurrences(bytes, chars, { ...entry, term: `ل${written.slice(1)}` }, options))
      yield { ...found, rank: 1 };
  for (const term of options.decode === false
    ? []
    : unescaped(written).filter((form) => form[0] === written[0] && form.at(-1) === written.at(-1)))
    for (const found of literalOccurrences(bytes, chars, { ...entry, term, caseSensitive: false }, options))
      yield { ...found, rank: 1 };
  if (entry.kind !== 'fuzzy' && !(options.fuzzy && !entry.kind)) return;
  const exact = [...literalOccurrences(bytes, chars, { ...entry, match: 'word' }, options)];
  for (const found of fuzzyOccurrences(bytes, chars, entry.term, folding))
    if (found.distance > 0 && !exact.some((inner) => isInside(inner, found)))
      yield { ...found, rank: found.distance * 2 };
}

/**
 * The characters of an occurrence in decoded text, as the bytes of the input that spell each. Of one whose base an escape
 * took, the marks are left.
 */
function charactersInInput({ chars, places }, { start, end }) {
  return chars
    .filter((char) => char.end > start && char.end <= end)
    .map((char) => (char.start < start ? { ...char, start, role: 'mark' } : char))
    .flatMap((char) => {
      const spelt = [...new Set(places.slice(char.start, char.end).flatMap((place) => place.spelt))];
      return spelt.length === 0 ? [] : [{ ...char, spelt, start: spelt[0], end: spelt.at(-1) + 1 }];
    });
}

function occurrences(bytes, entries, options) {
  const texts = entries.map((entry) => sameText(entry, options));
  const hasPhrases = entries.some(({ term, kind }) => kind === 'regex' || termSpelling(term, options).includes(' '));
  return readingsOf(bytes, options, hasPhrases).flatMap((each) => {
    const reading = { ...each, chars: characters(each.bytes) };
    return entries.flatMap((entry, index) =>
      [
        ...(reading.isForSecrets && entry.kind !== 'secret' ? [] : occurrencesOf(reading, entry, entries, options)),
      ].flatMap((found) => {
        const places = reading.places.slice(found.start, found.end);
        const [start, end] = [places[0].start, places.at(-1).end];
        const isPlain = places.every((place) => place.isPlain) && end - start === places.length;
        const inside = charactersInInput(reading, found);
        const splits = (each) => [start, end].some((at) => each.start < at && at < each.end);
        if (entry.kind === 'regex' && reading.sourceEscapes?.some(splits)) return [];
        const rank = (found.rank ?? 0) + (isPlain ? 0 : 8);
        return !isPlain && inside.every(survives)
          ? []
          : [{ start, end, inside, isPlain, rank, entry: texts.indexOf(texts[index]) }];
      }),
    );
  });
}

/** Those of the occurrences that lie in what a mask keeps, such as a tag. */
function charactersInKept(outer, all) {
  const spelt = outer.inside.filter((char) => !survives(char)).flatMap((char) => char.spelt);
  const isKept = ({ start, end }) =>
    start > spelt[0] && end <= spelt.at(-1) && !spelt.some((at) => start <= at && at < end);
  return all.filter(isKept).flatMap(({ inside }) => inside.filter((char) => !survives(char)));
}

function resolve(all, entries, overlap) {
  const allowed = all.filter(({ entry }) => entries[entry].kind === 'allow');
  const sorted = all
    .filter((found) => !allowed.some((phrase) => isInside(found, phrase)))
    .sort((a, b) => a.start - b.start || b.end - a.end || a.rank - b.rank || a.entry - b.entry);
  const kept = [];
  for (const found of sorted) {
    const loses = (other) => (overlap === 'longest' ? found.start < other.end : isInside(found, other));
    if (!kept.some(loses)) kept.push(found);
  }
  const longest = sorted.filter((found, index) => found.start !== sorted[index - 1]?.start);
  return kept.map((outer) => ({ ...outer, inKept: outer.isPlain ? [] : charactersInKept(outer, longest) }));
}

const survives = ({ role, text }) => role === 'csi' || /^[\r\n\t\v\f]$/.test(text);
const isFilled = (char) => !survives(char) && (char.role === 'base' || char.role === 'space');

function withoutKeptEnds(inside, { keepFirst = 0, keepLast = 0 }) {
  const filled = inside.filter(isFilled);
  const first = Math.min(keepFirst, Math.floor(filled.length / 2));
  const last = Math.min(keepLast, Math.floor(filled.length / 2) - first);
  return inside.slice(first ? inside.indexOf(filled[first]) : 0, last ? inside.indexOf(filled.at(-last)) : undefined);
}

function render(bytes, matches, entries, options) {
  const pieces = [];
  let copied = 0;
  for (const { start, entry, inside, isPlain, inKept } of matches) {
    const label = options.mask === 'label' ? `[${entries[entry].category?.toUpperCase() ?? 'REDACTED'}]` : undefined;
    const fixed =
      entries[entry].replacement ??
      (entries[entry].kind === 'secret' ? '[SECRET]' : undefined) ??
      options.replacement ??
      label;
    const holdsSecret = entries.some(
      ({ kind, term }) =>
        kind === 'secret' &&
        literalOccurrences(bytes, inside, { kind, term }, { ignoreAccents: options.ignoreAccents }).next().value,
    );
    const masked = (fixed === undefined && !holdsSecret ? withoutKeptEnds(inside, options) : inside).filter(
      (char) => !survives(char),
    );
    const fill = fixed === undefined ? (options.maskChar ?? '-') : '';
    let mask = fixed ?? '';
    if (isPlain) pieces.push(bytes.subarray(copied, Math.max(copied, start)), Buffer.from(mask));
    if (isPlain) [mask, copied] = ['', Math.max(copied, start)];
    for (const char of [...masked, ...inKept].sort((a, b) => a.start - b.start)) {
      let written = !isFilled(char) ? '' : !inKept.includes(char) ? fill : options.maskChar === '*' ? '*' : '-';
      for (const at of char.spelt.filter((each) => each >= copied)) {
        pieces.push(bytes.subarray(copied, at), Buffer.from(mask + written));
        [mask, written, copied] = ['', '', at + 1];
      }
    }
    pieces.push(Buffer.from(mask));
  }
  return Buffer.concat([...pieces, bytes.subarray(copied)]);
}

export function oracle(dictionary, options, bytes) {
  const entries = dictionary.map((entry) => (typeof entry === 'string' ? { term: entry } : entry));
  const matches = resolve(occurrences(bytes, entries, options), entries, options.overlap);
  const terms = entries
    .map(({ term, category, kind }, index) => ({
      term: kind === 'secret' ? `entry ${index + 1}` : term.trim(),
      category: kind === 'secret' ? 'secret' : category,
      count: matches.filter(({ entry }) => entry === index).length,
    }))
    .filter(({ count }) => count > 0)
    .sort((a, b) => b.count - a.count);
  return { output: render(bytes, matches, entries, options), matches, terms, invalidBytes: countStrays(bytes) };
}
