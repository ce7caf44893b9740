// The contract's decodings, each applied to the whole text. Base64 is judged by real decoders, in the round-trip test.
import { decodeHTMLStrict } from 'entities/decode';

const utf8 = (text) => Buffer.from(text).toString('latin1');
const byte = (digits, base = 16) => String.fromCharCode(Number.parseInt(digits, base));
const point = (digits, base = 16) => utf8(String.fromCodePoint(Number.parseInt(digits, base)));
const sticky = (source) => new RegExp(source, 'y');
const [HEX, ESC] = ['[0-9a-fA-F]', '\\x1b'];

// A rule is a pattern of Latin-1, what it stands for, and whether its spelling survives a mask.
const ESCAPES = [
  [`%(${HEX}{2})`, byte],
  ['&#(\\d{2,6});', (digits) => point(digits, 10)],
  [`&#x(${HEX}{2,5});`, point],
  ['(&(?:amp|lt|gt|quot|nbsp|eacute);)', (entity) => utf8(decodeHTMLStrict(entity))],
  [`\\\\u(d8${HEX}{2})\\\\u(d[c-f]${HEX}{2})`, (high, low) => utf8(byte(high) + byte(low))],
  [`\\\\u(?!d[89a-f])(${HEX}{4})`, point],
  [`\\\\x(${HEX}{2})`, byte],
  ['\\\\([0-3][0-7]{2})', (digits) => byte(digits, 8)],
  ['\\\\([bfnrt])', (letter) => JSON.parse(`"\\${letter}"`)],
  ['\\\\([ -/:-@[-`{-~\\xc2-\\xf4])', (mark) => mark],
  ['\\\\(?:\\r\\n?|\\n)[ \\t]*', () => '', 'break'],
  [`'\\\\''|(?:(?<=['\\da-zA-Z\\x80-\\xff])|(?!'''[\\da-zA-Z]))''`, () => "'"],
  ['=(?:\\r\\n?|\\n)', () => '', 'break'],
  ['=(2[A-F]|3[A-F]|[C-F][0-9A-F])', byte],
];
// What may only look like an escape is copied, in a reading of its own.
const LITERAL = [
  `(=(?=[\\r\\n]|2[A-F]|3[A-F]|[C-F][0-9A-F](?!=))|\\\\(?=[\\r\\n%&=bfnrt\\xc2-\\xf4])|(?<!%[^][^])%(?=[abAB][a-fA-F])|%(?=[c-fC-F][a-fA-F](?!%)))`,
];
const PLUS = ['(?<=[!-\\xff])(?:(?<![=:"+\'([</])\\+|\\+(?!\\d))', () => ' '];
const SEQUENCE = [`${ESC}(?:[PX\\]^_][ -\\xff]*\\x07|[ -/]{1,3}[0-~]|[0-Z\\\\-~])`, () => utf8('\u200b'), true];
const MARKUP = [
  ['<[!/a-zA-Z][^<>\\0]*>', () => ' ', true],
  ['(?<=[\\r\\n\\v][ \\t]*)[>#*][>#*/ \\t]*', () => ' ', true],
];
const WRAP = ['(?<=[!-\\xff])(?:\\r\\n?|\\n)[ \\t]*', () => '', 'break'];

/** Each byte of a reading knows its extent in the input, and the bytes there that a mask of it replaces. */
const asWritten = (bytes) => ({
  bytes,
  places: Array.from(bytes, (_, at) => ({ start: at, end: at + 1, spelt: [at], isPlain: true })),
});

/** Undefined if nothing is decoded. */
function decoded(reading, rules, { lineBuffered }) {
  const source = reading.bytes.toString('latin1');
  const usable = rules
    .filter(([, , kept]) => !(lineBuffered && kept === 'break'))
    .map(([pattern, ...rest]) => [sticky(pattern), ...rest]);
  const places = [];
  const escapes = [];
  let text = '';
  for (let at = 0; at < source.length; ) {
    const [pattern, meaning, isKept] =
      usable.find(([each]) => Object.assign(each, { lastIndex: at }).test(source)) ?? [];
    if (meaning === undefined) {
      text += source[at];
      places.push(reading.places[at++]);
      continue;
    }
    const [whole, ...groups] = Object.assign(pattern, { lastIndex: at }).exec(source);
    const from = reading.places.slice(at, at + whole.length);
    const meant = meaning(...groups);
    const place = {
      start: from[0].start,
      end: from.at(-1).end,
      spelt: isKept ? [] : from.flatMap(({ spelt }) => spelt),
    };
    text += lineBuffered ? meant.replace(/[\r\n]/g, '\v') : meant;
    places.push(...Array(meant.length).fill(place));
    escapes.push({ start: at, end: at + whole.length, isSure: !isKept && !/^=[C-F]/.test(whole) });
    at += whole.length;
  }
  return escapes.length === 0 ? undefined : { bytes: Buffer.from(text, 'latin1'), places, escapes };
}

/** The text as written and in each way that it decodes. Each reading lists the escapes that its own bytes hold. */
export function readingsOf(bytes, options, hasPhrases) {
  function* from(reading, depth, outerEscapes = []) {
    const decodes = options.decode !== false;
    const inner = decodes && depth < 4 ? decoded(reading, ESCAPES, options) : undefined;
    const escapes = inner?.escapes.filter(({ isSure }) => isSure) ?? [];
    const inSource = ({ start, end }) => ({ start: reading.places[start].start, end: reading.places[end - 1].end });
    const sourceEscapes = [...outerEscapes, ...escapes.map(inSource)];
    yield { ...reading, escapes, sourceEscapes: outerEscapes };
    if (inner) yield* from(inner, depth + 1, outerEscapes);
    const literal = inner && decoded(reading, [LITERAL, ...ESCAPES], options);
    if (literal && !literal.bytes.equals(inner.bytes)) yield* from(literal, depth + 1, sourceEscapes);
    const lasts = hasPhrases ? [[PLUS], [PLUS, SEQUENCE, ...MARKUP]] : [[SEQUENCE]];
    for (const rules of [...(decodes ? lasts : []), [WRAP]]) {
      const last = decoded(reading, rules, options);
      if (last) yield { ...last, escapes: [], sourceEscapes, isForSecrets: rules[0] === WRAP };
    }
  }
  return [...from(asWritten(bytes), 0)];
}

/** What a term's own escapes decode to. */
export function unescaped(term) {
  const once = (reading) => decoded(reading, ESCAPES, {});
  const rounds = [];
  for (let next = once(asWritten(Buffer.from(term))); next && rounds.length < 3; next = once(next))
    rounds.push(String(next.bytes));
  return rounds;
}
