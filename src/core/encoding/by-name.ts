import { MaskpipeError } from '../errors.js';
import { platform } from '../platform.js';
import { NO_BYTES } from '../text/byte-queue.js';
import { LegacyCodec } from './legacy-codec.js';
import { ALWAYS_UTF8, byBom, byContent, byDeclaration, likelyUtf16, type Sniffed, type Sniffer } from './sniff.js';
import { Utf16, Utf32 } from './unicode-codecs.js';

/** Names that iconv-lite knows, but whose characters cannot be read one by one, or that are not text encodings. */
const UNREADABLE = /^(base64|hex|utf7.*|unicode11utf7|cesu8|utf32|ucs4.*)$/;

/** Text with these labels nearly always comes from Windows, so the WHATWG Encoding Standard reads it so. */
const SUPERSETS: readonly [labels: RegExp, name: string][] = [
  [/^(iso88591|latin1|l1|cp819|(us)?ascii)$/, 'windows-1252'],
  [/^(iso88599|latin5|l5)$/, 'windows-1254'],
  [/^(iso885911|tis620)$/, 'windows-874'],
];

const always =
  (sniffed: Sniffed): Sniffer =>
  () =>
    sniffed;

const plainOf = (name: string): string => name.toLowerCase().replace(/[^a-z0-9]/g, '');
const isReadable = (name: string): boolean =>
  !UNREADABLE.test(plainOf(name)) && platform.codePages().encodingExists(name);

function snifferOfName(name: string): Sniffer {
  const plain = plainOf(name);
  const order = plain.endsWith('be') ? 'be' : 'le';
  if (plain === 'utf8') return ALWAYS_UTF8;
  if (/^(utf16|ucs2)(le|be)$/.test(plain)) return always({ codec: new Utf16(order) });
  if (/^utf32(le|be)$/.test(plain)) return always({ codec: new Utf32(order) });
  if (/^(utf16|ucs2)$/.test(plain)) {
    return (opening: Uint8Array, isLast: boolean): Sniffed | undefined =>
      byContent(opening, isLast) && { codec: likelyUtf16(opening) ?? new Utf16('le') };
  }
  if (!isReadable(name)) {
    const mend = 'use a name such as utf-8, utf-16le, windows-1251, shift_jis or gb18030';
    throw new MaskpipeError('INVALID_OPTION', `the encoding "${name}" is not supported; ${mend}`);
  }
  return always({
    codec: new LegacyCodec(SUPERSETS.find(([labels]) => labels.test(plain))?.[1] ?? name, platform.codePages()),
  });
}

function declaredCodePage(name: string): Sniffed | undefined {
  if (!isReadable(name)) return undefined;
  const sniffed = snifferOfName(name)(NO_BYTES, true);
  return sniffed?.codec instanceof LegacyCodec ? sniffed : undefined;
}

/** A BOM wins, then the name. With neither, it is UTF-8, unless `guesses` and it reads as UTF-16 or is XML that names another. */
export function snifferFor(name: string | undefined, guesses: boolean): Sniffer {
  if (name !== undefined) return byBom(snifferOfName(name));
  return byBom(guesses ? byDeclaration(declaredCodePage, byContent) : ALWAYS_UTF8);
}
