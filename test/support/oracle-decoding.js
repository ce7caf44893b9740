// The contract's decodings, each applied to the whole text. Base64, hex and mail headers are judged by real decoders,
// in the round-trip test.
import { decodeHTMLStrict } from 'entities/decode';

const utf8 = (text) => Buffer.from(text).toString('latin1');
const byte = (digits, base = 16) => String.fromCharCode(Number.parseInt(digits, base));
const point = (digits, base = 16) => utf8(String.fromCodePoint(Number.parseInt(digits, base)));
const sticky = (source) => new RegExp(source, 'y');
const [HEX, ESC] = ['[0-9a-fA-F]', '\\x1b'];

const character = (sign, hex = HEX) => {
  const trail = `${sign}[89abAB]${HEX}`;
  return `(?=${sign}${hex}{2})(${sign}(?:[cC][2-9a-fA-F]|[dD]${HEX})${trail}|${sign}[eE]${HEX}(?:${trail}){2}|${sign}[fF][0-4](?:${trail}){3})`;
};
const bytesOf = (escapes) => escapes.replace(/.(..)/g, (_, digits) => byte(digits));
const numbered = (digits, base) => {
  const code = Number.parseInt(digits, base);
  const isValid = code > 0 && code <= 0x10ffff && (code < 0xd800 || code > 0xdfff);
  return isValid ? utf8(decodeHTMLStrict(`&#${code};`)) : undefined;
};
const named = (name) =>
  decodeHTMLStrict(`&${name};`) === `&${name};` ? undefined : utf8(decodeHTMLStrict(`&${name};`));
const BREAK = '(?:\\r\\n?|\\n|\\v\\v?)';
const INDENT = '[ \\t]{0,128}';
const UNCUT = '(?![=\\\\%])';
const FROM_1252 = new TextDecoder('windows-1252');
const MISREAD = new Map(
  Array.from({ length: 64 }, (_, index) => [utf8(FROM_1252.decode(Uint8Array.of(0x80 + index))), 0x80 + index]),
);
for (let code = 0x80; code < 0xa0; code++) MISREAD.set(utf8(String.fromCharCode(code)), code);
const TRAIL = `(?:${[...MISREAD.keys()].join('|')})`;
const reread = (text) =>
  String.fromCharCode(text.charCodeAt(1) + 0x40) +
  text.slice(2).replace(new RegExp(TRAIL, 'g'), (char) => String.fromCharCode(MISREAD.get(char)));

// A rule is a pattern of Latin-1, what it stands for, and whether its spelling survives a mask.
const ESCAPES = [
  [`%(${HEX}{2})`, byte],
  [`&#(\\d{1,8})(?!\\d)${UNCUT};?`, (digits) => numbered(digits, 10)],
  [`&#[xX](${HEX}{1,8})(?!${HEX})${UNCUT};?`, (digits) => numbered(digits, 16)],
  ['&([a-zA-Z][a-zA-Z\\d]{0,31});', named],
  [
    `&([a-zA-Z](?:acute|grave|circ|uml|tilde|ring|cedil|slash|zlig|elig)|nbsp|(?:amp|quot)(?![a-zA-Z\\d]))${UNCUT}`,
    named,
  ],
  [`([\\\\%])u([dD][89abAB]${HEX}{2})\\1u([dD][c-fC-F]${HEX}{2})`, (_, high, low) => utf8(byte(high) + byte(low))],
  [`[\\\\%]u(?![dD][89a-fA-F])(${HEX}{4})`, point],
  [character('\\\\'), bytesOf],
  // Before ten more digits it is PostgreSQL's mark of a value in hex.
  [`\\\\x(${HEX}{2})(?!${HEX}{10})`, byte],
  ['\\\\([0-3][0-7]{2})', (digits) => byte(digits, 8)],
  ['\\\\([bfnrt])', (letter) => JSON.parse(`"\\${letter}"`)],
  ['(?:\\\\e|#033|\\^\\[)(?=[([\\]\\\\])', () => '\x1b'],
  // A row of more than sixteen backslashes or quotes is not read in pairs.
  [`\\\\(?!=${BREAK}|(?<=\\\\{17})\\\\)([ -/:-@[-\`{-~\\xc2-\\xf4])`, (mark) => mark],
  [`\\\\${BREAK}${INDENT}`, () => '', true],
  [`'\\\\''|'"'"'`, () => "'"],
  [`(['"])(?<!\\1{17})(?:(?<=\\1\\1|[\\da-zA-Z\\x80-\\xff].)|(?!\\1\\1[\\da-zA-Z]))\\1`, (quote) => quote],
  [`=${INDENT}${BREAK}`, () => '', true],
  // No encoder writes a letter or a digit so, and `status=200` and `user=ABRAM` are values.
  ['=(0[AD]|1B|[23][A-F]|[57][B-F]|(?:09|2\\d|[46]0)(?!\\d)|[C-F][\\dA-F]|A0|9[1-7](?=[A-Z]))', byte],
  ['(?:(?<==[^]{2}|[\\0-\\x1f])|(?!=..[A-Z\\d]))=([89AB][\\dA-F])', byte],
  [character('=', '[\\da-f]'), bytesOf],
  [`(\\xc3[\\x82-\\x9e]${TRAIL}|\\xc3[\\xa0-\\xaf]${TRAIL}{2}|\\xc3[\\xb0-\\xb4]${TRAIL}{3})`, reread],
];
// What may only look like an escape is copied, in a reading of its own.
const notInCharacter = (sign) => `(?!(?<=${sign}[^]{2})${sign}[89abAB]|${sign}[c-fC-F]${HEX}${sign})${sign}`;
const LITERAL = [
  `(=${INDENT}${BREAK}|\\\\${BREAK}${INDENT}|\\\\(?=[%&=bfnrt\\xc2-\\xf4])|${notInCharacter('%')}(?=[a-fA-F]{2})|${notInCharacter('=')}(?=[0-7][A-F]|[89A-F][\\dA-F]|[0246]\\d))`,
];
const PLUS = ['(?<=[!-\\xff])(?:(?<![=:"+\'([</])\\+|\\+(?!\\d))', () => ' '];
const SEQUENCE = [
  `${ESC}(?:[PX\\]^_][ -\\xff]{0,2045}(?:\\x07|${ESC}\\\\)|[ -/]{1,3}[0-~]|[0-Z\\\\-~])`,
  () => utf8('\u200b'),
  true,
];
const REST_OF_TAG = `(?:(?![\\r\\n\\v]${INDENT}[>#*/+-]{1,64}[ \\t])[^<>\\0${ESC}]|${ESC}(?=\\[)){0,2045}>`;
const INLINE_NAMES = 'span|a|b|i|u|s|em|strong|font|mark|small|big|sub|sup|ins|del|wbr|tspan';
const anyCase = (text) => text.replace(/[a-z]/g, (letter) => `[${letter}${letter.toUpperCase()}]`);
const WORD_BYTE = '[\\da-zA-Z\\x80-\\xff]';
const INLINE = [
  `(?<=${WORD_BYTE})(?:<(?=/?(?:${anyCase(INLINE_NAMES)})(?![\\da-zA-Z]))${REST_OF_TAG})+(?=${WORD_BYTE}|[&=%\\\\])`,
  () => '',
  true,
];
const MARKUP = [
  [`(?<!${ESC}(?:\\[[ -?]*)?)<[!/a-zA-Z]${REST_OF_TAG}`, () => ' ', true],
  [
    `(?:(?<=[\\r\\n\\v])[+-](?!\\d)|(?<=[\\r\\n\\v]${INDENT})(?:[>#*]|/(?![a-zA-Z\\d])))[>#*/ \\t]{0,63}`,
    () => ' ',
    true,
  ],
];
// A line of vCard or LDIF is `name:value`, or goes on from one. The product reads the fold after a first line of under
// 70 bytes only if a term runs into it, so this asks for no less.
const UNFOLD = [
  `(?<=(?:^|[\\0\\r\\n\\v])(?=[^\\0\\r\\n\\v]{0,80}[\\r\\n\\v])(?:[ \\t](?![ \\t])|[a-zA-Z][a-zA-Z\\d.-]*[:;])[^\\0\\r\\n\\v]*)(?<=[!-\\xff])(?:[\\n\\v] |[\\r\\v][\\n\\v][ \\t])(?=[!-)+-\\xff])`,
  () => '',
  true,
];
const RTF = [`\\\\'([89a-fA-F]${HEX})`, byte];
const WRAP = [`(?<=[!-\\xff])${BREAK}${INDENT}`, () => '', true];

/** Each byte of a reading knows its extent in the input, and the bytes there that a mask of it replaces. */
const asWritten = (bytes) => ({
  bytes,
  places: Array.from(bytes, (_, at) => ({ start: at, end: at + 1, spelt: [at], isPlain: true })),
});

function escapeAt(source, at, rules, lineBuffered) {
  for (const [pattern, meaning, isKept] of rules) {
    const [whole, ...groups] = Object.assign(pattern, { lastIndex: at }).exec(source) ?? [];
    if (whole === undefined || (lineBuffered && /[\r\n]/.test(whole))) continue;
    const meant = meaning === undefined ? whole : meaning(...groups);
    if (meant !== undefined) return { whole, meant, isKept, isCopied: meaning === undefined };
  }
}

/** Undefined if nothing is decoded. */
function decoded(reading, rules, { lineBuffered }) {
  const source = reading.bytes.toString('latin1');
  const usable = rules.map(([pattern, ...rest]) => [sticky(pattern), ...rest]);
  const places = [];
  const escapes = [];
  let text = '';
  for (let at = 0; at < source.length; ) {
    const { whole, meant, isKept, isCopied } = escapeAt(source, at, usable, lineBuffered) ?? {};
    if (whole === undefined || isCopied) {
      text += whole ?? source[at];
      for (let left = whole?.length ?? 1; left > 0; left--) places.push(reading.places[at++]);
      continue;
    }
    const from = reading.places.slice(at, at + whole.length);
    const place = {
      start: from[0].start,
      end: from.at(-1).end,
      spelt: isKept ? [] : from.flatMap(({ spelt }) => spelt),
    };
    text += lineBuffered ? meant.replace(/[\r\n]/g, '\v') : meant;
    places.push(...Array(meant.length).fill(place));
    escapes.push({ start: at, end: at + whole.length, isSure: !isKept && !/^=(?:[89A-F].|.\d)$/.test(whole) });
    at += whole.length;
  }
  return escapes.length === 0 ? undefined : { bytes: Buffer.from(text, 'latin1'), places, escapes };
}

/** The text as written and in each way that it decodes. Each reading lists the escapes that its own bytes hold. */
export function readingsOf(bytes, options, hasPhrases) {
  function* from(reading, depth, outerEscapes = []) {
    const decodes = options.decode !== false;
    const inner = decodes && depth < 5 ? decoded(reading, ESCAPES, options) : undefined;
    const escapes = inner?.escapes.filter(({ isSure }) => isSure) ?? [];
    const inSource = ({ start, end }) => ({ start: reading.places[start].start, end: reading.places[end - 1].end });
    const sourceEscapes = [...outerEscapes, ...escapes.map(inSource)];
    yield { ...reading, escapes, sourceEscapes: outerEscapes };
    if (inner) yield* from(inner, depth + 1, outerEscapes);
    const literal = inner && decoded(reading, [LITERAL, ...ESCAPES], options);
    if (literal && !literal.bytes.equals(inner.bytes)) yield* from(literal, depth + 1, sourceEscapes);
    const lasts = hasPhrases ? [[PLUS], [PLUS, SEQUENCE, ...MARKUP]] : [[SEQUENCE]];
    for (const rules of [...(decodes ? [...lasts, [INLINE, ...lasts.at(-1)], [UNFOLD], [RTF]] : []), [WRAP]]) {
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
