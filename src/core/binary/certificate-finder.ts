// A certificate holds its IP addresses as bytes, in whatever file it lies. The kernel reads those where a certificate is
// encoded (decode/certificate.ts), so each extension is shown to it in hex.
import { TextFinder } from '../engine/edits.js';
import type { Engine } from '../engine/engine.js';
import type { Edit, EditFinder } from '../engine/finder.js';
import { ByteQueue } from '../text/byte-queue.js';
import { toHex } from '../text/hex.js';
import { encoder } from '../text/utf8.js';

/** The tag, the length and the first two bytes of the identifier of an extension, 2.5.29.n. */
const EXTENSION = [0x06, 0x03, 0x55, 0x1d];
const IP_ADDRESS = 0x87;
/** Room for the identifier, the flag that says that it is critical, and the tag and length of its value. */
const LONGEST_HEADER = 12;
const HEX_MARK = "X'";

/** Where the value of the extension at `at` ends, going by its length in DER. */
function endOf(bytes: Uint8Array, at: number): number {
  const length = at + (bytes[at + 5] === 0x01 ? 9 : 6);
  const count = bytes[length] > 0x80 ? Math.min(2, bytes[length] - 0x80) : 0;
  const stated = bytes
    .subarray(length + Math.min(1, count), length + 1 + count)
    .reduce((sum, byte) => sum * 256 + byte, 0);
  return length + 1 + count + stated;
}

/** Each of its edits is a whole address, and has no text. */
export class CertificateFinder implements EditFinder {
  private readonly engine: Engine;
  private readonly fill: string;
  private readonly held: ByteQueue = new ByteQueue();

  constructor(engine: Engine, fill: string) {
    this.engine = engine;
    this.fill = fill;
  }

  get settled(): number {
    return this.held.offset;
  }

  find(more: Uint8Array, isLast: boolean): Edit[] {
    const { held } = this;
    held.append(more);
    const bytes = held.view();
    const edits: Edit[] = [];
    let stop = isLast ? bytes.length : Math.max(0, bytes.length - LONGEST_HEADER);
    for (let at = bytes.indexOf(EXTENSION[0]); at >= 0 && at < stop; at = bytes.indexOf(EXTENSION[0], at + 1)) {
      if (bytes[at + 1] !== EXTENSION[1] || bytes[at + 2] !== EXTENSION[2] || bytes[at + 3] !== EXTENSION[3]) continue;
      const end = endOf(bytes, at);
      if (end > bytes.length && !isLast) stop = at;
      else {
        edits.push(...this.addressesIn(bytes.subarray(at, end), held.offset + at));
        at = Math.min(end, bytes.length) - 1;
        stop = Math.max(stop, at + 1);
      }
    }
    held.drop(stop);
    return edits;
  }

  private addressesIn(extension: Uint8Array, origin: number): Edit[] {
    if (!extension.includes(IP_ADDRESS)) return [];
    const finder = new TextFinder(this.engine, { reading: 'values', fill: this.fill, warn: (): void => {} });
    const found = finder.find(encoder.encode(`${HEX_MARK}${toHex(extension)}'`), true);
    return found.flatMap(({ entry, matchStart, matchEnd }) => {
      const [first, last] = [matchStart, matchEnd].map((at) => (at - HEX_MARK.length) / 2);
      const [start, end] = [origin + first, origin + last];
      const isAddress = entry >= 0 && extension[first - 2] === IP_ADDRESS && Number.isInteger(last);
      return isAddress ? [{ start, end, text: '', entry, matchStart: start, matchEnd: end }] : [];
    });
  }
}
