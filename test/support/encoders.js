// Real encoders, each with the real decoder that reads it.
import querystring from 'node:querystring';
import he from 'he';
import * as yaml from 'js-yaml';
import libmime from 'libmime';
import libqp from 'libqp';
import shellQuote from 'shell-quote';

function strictBase64(text, alphabet) {
  const joined = text.replace(/\s/g, '');
  const bytes = Buffer.from(joined, alphabet);
  if (bytes.toString(alphabet) !== joined) throw new Error(`not ${alphabet}: ${text}`);
  return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
}

const base64 = (alphabet, wrap = (text) => text) => ({
  encode: (text) => wrap(Buffer.from(text).toString(alphabet)),
  decode: (text) => strictBase64(text, alphabet),
});
const wrappedAt = (width, gap) => (text) => text.match(new RegExp(`.{1,${width}}`, 'g')).join(gap);
const asUnits = (json) =>
  json.replace(/[^ -~]|[<>&+']/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);

/** Bytes in a character set, written out as `write` does. */
const bytesIn = (charset, encoding, write = (text) => text) => ({
  encode: (text) => write(Buffer.from(text, charset).toString(encoding)),
  decode: (text) => Buffer.from(text.replace(/^\\x|^X'|[ :']/g, ''), encoding).toString(charset),
});

export const ENCODERS = {
  component: { encode: encodeURIComponent, decode: decodeURIComponent },
  uri: { encode: encodeURI, decode: decodeURI },
  form: { encode: (q) => String(new URLSearchParams({ q })), decode: (text) => querystring.parse(text).q },
  json: { encode: JSON.stringify, decode: JSON.parse },
  asciiJson: { encode: (text) => asUnits(JSON.stringify(text)), decode: JSON.parse },
  yaml: { encode: (text) => yaml.dump(text, { forceQuotes: true, lineWidth: -1 }), decode: yaml.load },
  html: { encode: (text) => he.encode(text), decode: (text) => he.decode(text) },
  namedHtml: {
    encode: (text) => he.encode(text, { useNamedReferences: true, decimal: true }),
    decode: (text) => he.decode(text),
  },
  quotedPrintable: {
    encode: (text) => libqp.wrap(libqp.encode(text), 76),
    decode: (text) => String(libqp.decode(text)),
  },
  wordsQ: { encode: (text) => libmime.encodeWord(text, 'Q', 52), decode: (text) => libmime.decodeWords(text) },
  wordsB: { encode: (text) => libmime.encodeWord(text, 'B', 52), decode: (text) => libmime.decodeWords(text) },
  shell: {
    encode: (text) => shellQuote.quote([text]),
    decode: (text) => shellQuote.parse(text, (name) => `$${name}`)[0],
  },
  base64: base64('base64'),
  base64url: base64('base64url'),
  mime: base64('base64', wrappedAt(76, '\r\n')),
  folded: base64('base64', wrappedAt(50, '\n  ')),
  utf16: bytesIn('utf16le', 'base64'),
  latin1: bytesIn('latin1', 'base64'),
  hex: bytesIn('utf8', 'hex'),
  sqlHex: bytesIn('utf8', 'hex', (digits) => `X'${digits.toUpperCase()}'`),
  bytea: bytesIn('utf8', 'hex', (digits) => `\\x${digits}`),
  spacedHex: bytesIn('utf8', 'hex', wrappedAt(2, ' ')),
  colonHex: bytesIn('utf8', 'hex', wrappedAt(2, ':')),
  utf16Hex: bytesIn('utf16le', 'hex'),
};
