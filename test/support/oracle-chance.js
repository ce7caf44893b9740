// "Chance is not a match", in regular expressions. The text is Latin-1, so that an index is an offset.
const REACH = 128;
const WIDTHS = [60, 64, 70, 72, 76];
const UUID = /(?=[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12})/gi;

const count = (text, pattern) => text.match(pattern)?.length ?? 0;
const changesOf = (text) => count(text, /\d(?=[A-Za-z])|[A-Za-z](?=\d)|[a-z](?=[A-Z])/g);
const reversed = (text) => [...text].reverse().join('');

/** The run on one side, outwards, without its wraps. The n of `\n` has become a NUL. */
function sideOf(text, edge, isLeft, { lineBuffered }) {
  const wraps = lineBuffered ? /(?:\\r)?\\\0 {0,16}/g : /(?:\r|\\r)?(?:\n|\\\0) {0,16}/g;
  const isFull = (end) =>
    WIDTHS.includes(/(?:\\\/|[\w+/-])*$/.exec(text.slice(Math.max(0, end - 160), end))[0].replaceAll('\\', '').length);
  const marked = text
    .replace(wraps, (wrap, at) => (isFull(at) ? '\x01'.repeat(wrap.length) : wrap))
    .replaceAll('\\/', '\x01/');
  const outwards = isLeft ? reversed(marked.slice(0, edge)) : marked.slice(edge);
  const run = /^[a-z\d]*(?:[+/][a-z\d+/]*|[-_][\w-]*)?/i.exec(outwards.replaceAll('\x01', ''))[0].slice(0, REACH);
  const glued = /^[a-z\d]*/i.exec(outwards)[0].slice(0, REACH).length;
  const measure = (part) => ({
    length: part.length,
    uppers: count(part, /[A-Z]/g),
    lowers: count(part, /[a-z]/g),
    changes: changesOf(isLeft ? reversed(part) : part),
    separators: count(part, /[^a-z\d]+/gi),
  });
  const first = measure(/^[a-z\d]*[^a-z\d]+[a-z\d]*/i.exec(run)?.[0] ?? '');
  return {
    ...measure(run),
    glued,
    gluedChanges: measure(run.slice(0, glued)).changes,
    isWord: glued === 0 && first.changes === 0 && first.lowers >= 3 && first.uppers <= 1,
  };
}

function looksRandom({ length, uppers, lowers, changes, separators }) {
  if (length >= REACH)
    return uppers * 6 >= length && (separators * 12 <= length || (separators * 6 <= length && changes * 5 >= length));
  const hasBothCases = uppers * 5 >= length && lowers * 8 >= length;
  return length >= 8 && hasBothCases && separators <= 1 + length / 10 && changes * (length < 64 ? 4 : 5) >= length;
}

function isInBase64(text, start, end, options) {
  const left = sideOf(text, text[start] === '\0' ? start + 1 : start, true, options);
  const right = sideOf(text, end, false, options);
  const isText = (side) => side.glued === 0 && side.length >= 16 && !looksRandom(side);
  const both = Object.fromEntries(Object.keys(left).map((key) => [key, left[key] + right[key]]));
  if (isText(left) || both.length < 20 || (both.isWord && both.length < REACH * 2)) return false;
  if (left.length >= 64 && right.length < 8 && text.startsWith('==', end + right.length)) return looksRandom(left);
  if (both.glued < 16 && both.gluedChanges < 4 && left.glued * right.glued === 0) {
    const hasPlus = text[start - 1] === '+' || text[end + right.glued] === '+';
    return both.length >= (hasPlus || both.glued > 4 ? 40 : 80) && looksRandom(left) && looksRandom(right);
  }
  return !isText(right) && looksRandom(both) && (both.length >= 40 || both.uppers * 7 >= both.length * 2);
}

function isInOneCase(text, start, end) {
  const before = /[a-z\d]*$/i.exec(text.slice(Math.max(0, start - REACH), start))[0];
  const after = /^[a-z\d]*/i.exec(text.slice(end, end + REACH))[0];
  const whole = before + text.slice(start, end) + after;
  const run = whole.replace(text[start - before.length - 1] === '\\' ? /^0?x/ : /^0x/, '');
  if (whole.length < 20 || (/[a-z]/.test(run) && /[A-Z]/.test(run))) return false;
  if (/^[\da-f]*$/i.test(run)) return changesOf(run) >= 4;
  const isBase32 = !/[0189]/.test(run);
  const isInside = (before.length > whole.length - run.length && after !== '') || (isBase32 && !/[a-z]/.test(run));
  return isInside && changesOf(run) * (isBase32 ? 6 : 3) >= run.length;
}

function isInDigest(text, start, options) {
  const first = start - /[a-z\d+/]*$/i.exec(text.slice(Math.max(0, start - 86), start))[0].length;
  const run = sideOf(text, first, false, options);
  const padding = /^={0,2}/.exec(text.slice(first + run.length))[0];
  return { 43: '=', 86: '==' }[run.length] === padding && looksRandom(run);
}

const isMappings = (side) => /^[a-z\d+/,;]{64}$/i.test(side) && count(side, /[AC]/g) >= 16;

/** Whether a whole word at these offsets is spelt by encoded data. */
export function isByChance(bytes, start, end, options) {
  const written = Buffer.from(bytes).toString('latin1');
  if (!/^[a-z\d]{1,5}$/i.test(written.slice(start, end))) return false;
  if (!/[\w+/-]/.test(written[start - 1] ?? '') && !/[\w+/=-]/.test(written[end] ?? '')) return false;
  const text = written.replaceAll('\\n', '\\\0');
  return (
    [...text.matchAll(UUID)].some(({ index }) => index <= start && end <= index + 36) ||
    isInOneCase(text, start, end) ||
    isInBase64(text, start, end, options) ||
    isInDigest(text, start, options) ||
    (/[\w+/-]/.test(written[start - 1] ?? '') &&
      isMappings(written.slice(Math.max(0, start - 64), start)) &&
      isMappings(written.slice(end, end + 64)))
  );
}
