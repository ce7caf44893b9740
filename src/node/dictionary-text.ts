// Turns the bytes of a dictionary file into text with LF line ends, however it was saved.
import { isUtf8 } from 'node:buffer';
import { countLineFeeds, sourceError, withLineFeeds } from '../core/dictionary/source.js';
import { snifferFor } from '../core/encoding/by-name.js';
import { decodeWhole } from '../core/encoding/codec.js';
import { containerOf, OLD_OFFICE, ZIP, ZLIB } from '../core/encoding/containers.js';
import type { Sniffed } from '../core/encoding/sniff.js';
import { MaskpipeError, option, type Warn } from '../core/errors.js';
import { characterLength, decodeLeniently, decoder } from '../core/text/utf8.js';

const NAME_THE_ENCODING = `save it as UTF-8, or name its encoding with ${option('encoding')}`;

const lineAfter = (text: string): number => countLineFeeds(withLineFeeds(text)) + 1;

function refuseContainers(name: string, bytes: Uint8Array): void {
  const container = containerOf(bytes, true);
  const refusal = (problem: string): MaskpipeError => new MaskpipeError('INVALID_DICTIONARY', `${name}: ${problem}`);
  if (container === ZIP || container === OLD_OFFICE || /\.(xls[xmb]?|f?ods|numbers)$/i.test(name)) {
    throw refusal(
      'this is a workbook of a kind that is not read, or another ZIP or Office file; save it as CSV or .xlsx',
    );
  }
  if (container && container !== ZLIB) throw refusal(`this is ${container}; save the terms as text, CSV or JSON`);
  if (/^\s*(\{\\rtf|<\?xml|<!doctype html|<html)/i.test(decodeLeniently(bytes.subarray(0, 64)))) {
    throw refusal('this is RTF, XML or HTML; save it as plain text or CSV');
  }
}

/** Western text has a stray byte here and there. Words made of them mean a code page that cannot be guessed. */
function decodeWindows1252(name: string, bytes: Uint8Array, warn: Warn): string {
  let [first, strays, inRuns, run] = [-1, 0, 0, 0];
  for (let at = 0, length = 1; at < bytes.length; at += length) {
    length = characterLength(bytes, at, bytes.length);
    run = length === 1 && bytes[at] >= 0x80 && bytes[at] !== 0xa0 ? run + 1 : 0;
    if (first < 0 && length === 1 && bytes[at] >= 0x80) first = at;
    if (run > 0) strays++;
    if (run >= 4) inRuns += run === 4 ? 4 : 1;
  }
  const line = lineAfter(decodeLeniently(bytes, 0, first));
  if (inRuns * 2 > strays)
    throw sourceError({ name }, line, `this is neither UTF-8 nor Windows-1252; ${NAME_THE_ENCODING}`);
  warn(`${name}:${line}: not UTF-8, so read as Windows-1252; if that is wrong, ${NAME_THE_ENCODING}`);
  return decodeLeniently(bytes);
}

function decode(name: string, bytes: Uint8Array, encoding: string | undefined, warn: Warn): string {
  const isPlainUtf8 = isUtf8(bytes) && !bytes.includes(0) && bytes.some((byte) => byte === 0x0a);
  const { codec } =
    isPlainUtf8 && encoding === undefined ? { codec: undefined } : (snifferFor(encoding, true)(bytes, true) as Sniffed);
  if (codec === undefined) return isUtf8(bytes) ? decoder.decode(bytes) : decodeWindows1252(name, bytes, warn);
  return decodeWhole(codec, bytes, (before: string): never => {
    throw sourceError({ name }, lineAfter(before), `this is not valid ${codec.name}; ${NAME_THE_ENCODING}`);
  });
}

export function dictionaryText(name: string, bytes: Uint8Array, encoding: string | undefined, warn: Warn): string {
  refuseContainers(name, bytes);
  const text = withLineFeeds(decode(name, bytes, encoding, warn)).replace(/^\ufeff+/, '');
  const nul = text.indexOf('\0');
  if (nul >= 0)
    throw sourceError(
      { name },
      lineAfter(text.slice(0, nul)),
      `this is not text, as it holds NUL; ${NAME_THE_ENCODING}`,
    );
  const lost = text.indexOf('\ufffd');
  if (lost >= 0)
    warn(
      `${name}:${lineAfter(text.slice(0, lost))}: a character was lost when the file was saved (U+FFFD); export it again as UTF-8`,
    );
  // DOS tools end a file with Ctrl-Z.
  return text.endsWith('\x1a') ? text.slice(0, -1) : text;
}
