// A certificate holds its IP addresses as bytes (RFC 5280, GeneralName), in whatever file it lies.
import { entryAt } from '../dictionary/entry.js';
import { TextFinder } from '../engine/edits.js';
import type { Engine } from '../engine/engine.js';
import type { Edit, EditFinder } from '../engine/finder.js';
import { ByteQueue } from '../text/byte-queue.js';
import { encoder } from '../text/utf8.js';

// Tags of DER.
const BOOLEAN = 0x01;
const OCTET_STRING = 0x04;
const CONSTRUCTED = 0x20;
const IP_ADDRESS = 0x87;
/** A length above this says how many bytes hold the length. */
const LONG_FORM = 0x80;
/** The tag, the length and the first two bytes of the identifier of an extension, 2.5.29.n. */
const EXTENSION = [0x06, 0x03, 0x55, 0x1d];
const IDENTIFIER_BYTES = 5;
const FLAG_BYTES = 3;
/** A tag, and a length of up to 65,535. */
const LONGEST_HEADER = 4;
/** By the length of an element. A name constraint has a netmask after its address. */
const ADDRESS_BYTES: Readonly<Record<number, number>> = { 4: 4, 8: 4, 16: 16, 32: 16 };

/** Where the contents of the element at `at` begin and end. One that is too long to be read has none. */
function contentsOf(bytes: Uint8Array, at: number): [start: number, end: number] {
  const length = bytes[at + 1] ?? 0;
  if (length < LONG_FORM) return [at + 2, at + 2 + length];
  const start = at + 2 + length - LONG_FORM;
  if (start > at + LONGEST_HEADER) return [at + 2, at + 2];
  return [start, start + bytes.subarray(at + 2, start).reduce((sum, byte) => sum * 256 + byte, 0)];
}

/** The usual spelling comes first. IPv6 is also listed as OpenSSL prints it, and in full. */
function spellingsOf(address: Uint8Array): string[] {
  if (address.length === 4) return [address.join('.')];
  const groups = Array.from({ length: 8 }, (_, at) => (address[at * 2] * 256 + address[at * 2 + 1]).toString(16));
  const all = groups.join(':');
  const [zeros] = [...all.matchAll(/(?:^|:)0(?::0)+(?::|$)/g)].sort(
    ([left], [right]) => right.split('0').length - left.split('0').length,
  );
  const short = zeros ? `${all.slice(0, zeros.index)}::${all.slice(zeros.index + zeros[0].length)}` : all;
  return [short, all, groups.map((group) => group.padStart(4, '0')).join(':')];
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
    let stop = isLast ? bytes.length : Math.max(0, bytes.length - IDENTIFIER_BYTES - FLAG_BYTES - LONGEST_HEADER);
    for (let at = bytes.indexOf(EXTENSION[0]); at >= 0 && at < stop; at = bytes.indexOf(EXTENSION[0], at + 1)) {
      if (bytes[at + 1] !== EXTENSION[1] || bytes[at + 2] !== EXTENSION[2] || bytes[at + 3] !== EXTENSION[3]) continue;
      // A flag may say that the extension is critical.
      const value = at + IDENTIFIER_BYTES + (bytes[at + IDENTIFIER_BYTES] === BOOLEAN ? FLAG_BYTES : 0);
      if (bytes[value] !== OCTET_STRING) continue;
      const [start, end] = contentsOf(bytes, value);
      if (end > bytes.length && !isLast) stop = at;
      else {
        this.search(bytes.subarray(start, end), held.offset + start, edits);
        at = Math.min(end, bytes.length) - 1;
        stop = Math.max(stop, at + 1);
      }
    }
    held.drop(stop);
    return edits;
  }

  private search(extension: Uint8Array, origin: number, edits: Edit[]): void {
    for (let at = 0; at < extension.length; ) {
      const [first, next] = contentsOf(extension, at);
      const length = extension[at] === IP_ADDRESS && next <= extension.length ? ADDRESS_BYTES[next - first] : undefined;
      const entry = length === undefined ? undefined : this.entryOf(extension.subarray(first, first + length));
      const [start, end] = [origin + first, origin + first + (length ?? 0)];
      if (entry !== undefined) edits.push({ start, end, text: '', entry, matchStart: start, matchEnd: end });
      at = extension[at] & CONSTRUCTED ? first : next;
    }
  }

  private entryOf(address: Uint8Array): number | undefined {
    const { engine, fill } = this;
    if (address.every((byte) => byte === fill.charCodeAt(0))) return undefined;
    for (const [index, spelling] of spellingsOf(address).entries()) {
      const finder = new TextFinder(engine, { reading: 'values', fill, warn: (): void => {} });
      const entry = finder.find(encoder.encode(spelling), true)[0]?.entry;
      if (entry === undefined) continue;
      // A detector, which is its own source, has had its say on the usual spelling, which may be an allowed one.
      const { term, source } = entryAt(engine.entries, entry);
      if (index === 0 || term !== source) return entry;
    }
    return undefined;
  }
}
