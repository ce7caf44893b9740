// The escapes and encodings of a document's XML.
import { MaskpipeError } from '../../core/errors.js';
import type { Chunks } from '../files/input.js';
import type { Output } from '../files/output.js';

export const NAMED: Readonly<Record<string, string>> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };
const REFERENCE = /&(?:#x([\da-fA-F]{1,8})|#(\d{1,10})|(amp|lt|gt|quot|apos));/g;
/** Office writes what XML cannot hold, and at times a space, as `_x0020_`. */
const REFERENCE_OR_CODE = new RegExp(`${REFERENCE.source}|_x([\\da-fA-F]{4})_`, 'g');
const ILLEGAL = /[^\P{Cc}\t\r\n]|[\ufffe\uffff]/gu;

export const escapesOf = (hasCodes: boolean): RegExp => (hasCodes ? REFERENCE_OR_CODE : REFERENCE);

export function characterOf(spelt: string): string {
  if (spelt[0] === '_') return String.fromCharCode(Number.parseInt(spelt.slice(2), 16));
  if (spelt[1] !== '#') return NAMED[spelt.slice(1, -1)];
  const code = spelt[2] === 'x' ? Number.parseInt(spelt.slice(3), 16) : Number.parseInt(spelt.slice(2), 10);
  return code > 0x10ffff ? '\ufffd' : String.fromCodePoint(code);
}

/** Fit for a text, and for an attribute in either kind of quotes. */
export const escaped = (text: string): string =>
  text
    .replace(ILLEGAL, ' ')
    .replace(/[&<>"']/g, (char) => `&${Object.keys(NAMED).find((name) => NAMED[name] === char)};`);

const DECLARED_ENCODING = /^(<\?xml[^>]*encoding\s*=\s*["'])([\w.:-]+)/;
const OPENING_BYTES = 200;

export function encodingOf(opening: Buffer): string {
  const mark = opening.toString('hex', 0, 2);
  if (mark === 'fffe' || mark === '3c00') return 'utf-16le';
  if (mark === 'feff' || mark === '003c') return 'utf-16be';
  const declared = DECLARED_ENCODING.exec(opening.toString('latin1', 0, OPENING_BYTES))?.[2];
  // .NET declares UTF-16 in much that it then saves as UTF-8.
  return declared === undefined || /^utf/i.test(declared) ? 'utf-8' : declared;
}

function decoderFor(path: string, encoding: string): InstanceType<typeof TextDecoder> {
  try {
    return new TextDecoder(encoding, { ignoreBOM: true });
  } catch (cause) {
    throw new MaskpipeError('UNSUPPORTED_INPUT', `${path}: its encoding is unknown; save the document again`, {
      cause,
    });
  }
}

/** Shows a part as UTF-8. One in UTF-16 is written back as that, and one in a code page as UTF-8. */
export class Transcoder {
  private encoding = 'utf-8';

  async *read(path: string, chunks: Chunks): Chunks {
    let decoder: InstanceType<typeof TextDecoder> | undefined;
    let isFirst = true;
    for await (const chunk of chunks) {
      if (chunk.length === 0) continue;
      if (isFirst) this.encoding = encodingOf(Buffer.from(chunk.subarray(0, OPENING_BYTES)));
      if (this.encoding === 'utf-8') yield chunk;
      else {
        decoder ??= decoderFor(path, this.encoding);
        const text = decoder.decode(chunk, { stream: true });
        yield Buffer.from(isFirst && !this.isWide ? text.replace(DECLARED_ENCODING, '$1UTF-8') : text);
      }
      isFirst = false;
    }
  }

  writer(output: Output): Output {
    const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
    return {
      write: (bytes: Uint8Array): void => {
        const wide = this.isWide ? Buffer.from(decoder.decode(bytes, { stream: true }), 'utf16le') : undefined;
        output.write((this.encoding === 'utf-16be' ? wide?.swap16() : wide) ?? bytes);
      },
      drain: () => output.drain(),
      commit: () => output.commit(),
      discard: () => output.discard(),
    };
  }

  private get isWide(): boolean {
    return this.encoding.startsWith('utf-16');
  }
}
