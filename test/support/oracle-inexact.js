// Globs, fuzzy terms and regular expressions, as the matching page defines them.
import { isEdge, isStartEdge, MARK, spelling, termSpelling, UNSPACED } from './oracle-text.js';

const isSkipped = ({ role }) => role === 'csi' || role === 'skipped';

/** Every run of whole words, as its characters. */
function* wordSpans(bytes, chars, options, longest) {
  const breaks = ({ text }) => text === '\0' || (options.lineBuffered && /[\r\n]/.test(text));
  for (let first = 0; first < chars.length; first++) {
    if (chars[first].role !== 'base' || !isStartEdge(bytes, chars, first)) continue;
    for (let last = first, seen = 0; last < chars.length && seen <= longest && !breaks(chars[last]); last++) {
      if (chars[last].role !== 'base') continue;
      seen++;
      if (isEdge(chars, last + 1)) yield chars.slice(first, last + 1);
    }
  }
}

const extent = (span) => ({ start: span[0].start, end: span.at(-1).end });

export function* globOccurrences(bytes, chars, glob, options) {
  const isWild = (char) =>
    char.kind || (UNSPACED.test(glob) && /^\p{L}/u.test(char.text) && UNSPACED.test([...char.text][0]));
  function fits(pattern, span) {
    if (pattern[0] === '*')
      return fits(pattern.slice(1), span) || (span.length > 0 && isWild(span[0]) && fits(pattern, span.slice(1)));
    if (span.length === 0) return pattern === '';
    if (pattern[0] === '?') return isWild(span[0]) && fits(pattern.slice(1), span.slice(1));
    const text = spelling([span[0]], options);
    return !/^[*?]/.test(text) && pattern.startsWith(text) && fits(pattern.slice(text.length), span.slice(1));
  }
  const wanted = termSpelling(glob, options);
  for (const span of wordSpans(bytes, chars, options, Infinity)) {
    const shown = span
      .filter((char) => spelling([char], options) !== '')
      .filter((char, index, all) => char.role !== 'space' || all[index - 1].role !== 'space');
    if (fits(wanted, shown)) yield extent(span);
  }
}

function unitsOf(text) {
  const units = [];
  for (const char of text)
    units.push((MARK.test(char) && units.length > 0 && units.at(-1) !== ' ' ? units.pop() : '') + char);
  return units;
}

/** Insertions, deletions, substitutions, and swaps of neighbours. */
function editDistance(a, b) {
  const table = Array.from({ length: a.length + 1 }, (_, i) => Array.from({ length: b.length + 1 }, (_, j) => i + j));
  for (let i = 1; i <= a.length; i++) {
    for (let j = 1; j <= b.length; j++) {
      const swapped =
        i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1] ? table[i - 2][j - 2] + 1 : Infinity;
      table[i][j] = Math.min(
        table[i - 1][j] + 1,
        table[i][j - 1] + 1,
        table[i - 1][j - 1] + Number(a[i - 1] !== b[j - 1]),
        swapped,
      );
    }
  }
  return table[a.length][b.length];
}

export function fuzzyOccurrences(bytes, chars, term, options) {
  const wanted = unitsOf(termSpelling(term, options));
  if (wanted.length < 5) return [];
  const spaces = (units) => units.filter((unit) => unit === ' ').length;
  const near = [...wordSpans(bytes, chars, options, wanted.length + 2)].flatMap((span) => {
    const units = span
      .flatMap((char) => unitsOf(spelling([char], options)))
      .filter((unit, index, all) => unit !== ' ' || all[index - 1] !== ' ');
    const endsWell = (span[0].kind || units[0] === wanted[0]) && (span.at(-1).kind || units.at(-1) === wanted.at(-1));
    const distance = endsWell && spaces(units) <= spaces(wanted) ? editDistance(wanted, units) : Infinity;
    return distance <= (wanted.length < 9 ? 1 : 2) ? [{ ...extent(span), distance }] : [];
  });
  return near.filter(
    (outer) =>
      !near.some(({ start, end, distance }) => start >= outer.start && end <= outer.end && distance < outer.distance),
  );
}

/** For expressions that RE2 and JavaScript read alike. */
export function* regexOccurrences(chars, source, { caseSensitive }) {
  const lines = [[]];
  for (const char of chars) {
    if (/[\0\r\n]/.test(char.text)) lines.push([]);
    else if (!isSkipped(char)) lines.at(-1).push(char);
  }
  for (const line of lines) {
    const owners = line.flatMap((char) => Array(char.text.length).fill(char));
    const text = line.map((char) => char.text).join('');
    for (const { 0: found, index } of text.matchAll(new RegExp(source, caseSensitive ? 'g' : 'gi')))
      if (found !== '') yield { start: owners[index].start, end: owners[index + found.length - 1].end };
  }
}
