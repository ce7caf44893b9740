// Turns an IP or hardware address into another of its kind.
import { platform } from '../platform.js';
import { NO_BYTES } from '../text/byte-queue.js';
import { readHardware, readIpv4, readIpv6, writeHardware, writeIpv4, writeIpv6 } from './address-text.js';
import { CryptoPan } from './crypto-pan.js';

type Bytes = readonly number[];

const [IPV4_BYTES, IPV6_BYTES] = [4, 16];
const LOOPBACK_NETWORK = 127;
const MAPPED_PREFIX: Bytes = [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0xff, 0xff];
/** Of a hardware address's first byte: whether it is a group's, and whether it was set locally. */
const HARDWARE_FLAGS = 0b11;
/** An address with a port, the length of its prefix, or a zone that can be nobody's name. */
const WITH_MORE =
  /^(\[?)([\d.]+|[\da-f:.]+?)((?:%(?:eth|en|wlan|lo)?\d+)?(?:\](?::\d{1,5})?|\/\d{1,3})?|(?<=\.\d+):\d{1,5})$/i;
const LONGEST_WITH_MORE = 70;

/** Ones and then zeros. The unspecified address and the broadcast address are such too. */
function isNetmask(bytes: Bytes): boolean {
  let at = 0;
  while (at < bytes.length - 1 && bytes[at] === 0xff) at++;
  const zeros = ~bytes[at] & 0xff;
  return (zeros & (zeros + 1)) === 0 && bytes.findLastIndex((byte) => byte !== 0) <= at;
}

const isMapped = (bytes: Bytes): boolean =>
  bytes.length === IPV6_BYTES && MAPPED_PREFIX.every((byte, at) => bytes[at] === byte);

const isLoopback = (bytes: Bytes): boolean =>
  bytes.length === IPV4_BYTES
    ? bytes[0] === LOOPBACK_NETWORK
    : bytes.length === IPV6_BYTES && bytes.every((byte, at) => byte === Number(at === IPV6_BYTES - 1));

const isReserved = (bytes: Bytes): boolean => isLoopback(bytes) || isNetmask(bytes) || isMapped(bytes);

export class Addresses {
  private readonly key: Uint8Array;
  private readonly record: (standIn: string, address: string) => void;
  /** By length. Each has its own key, so that a known address of one kind tells nothing of another kind. */
  private readonly schemes: CryptoPan[] = [];

  constructor(key: Uint8Array, record: Addresses['record']) {
    this.key = key;
    this.record = record;
  }

  /** Undefined if the text is no address, and the text itself if it is one that stays. */
  standInFor(text: string): string | undefined {
    if (text.length > LONGEST_WITH_MORE) return undefined;
    const standIn = this.forBare(text);
    const parts = standIn === undefined ? WITH_MORE.exec(text) : null;
    if (parts === null) return standIn;
    const inner = this.forBare(parts[2]);
    return inner && parts[1] + inner + parts[3];
  }

  private forBare(text: string): string | undefined {
    const quad = readIpv4(text);
    if (quad !== undefined) return this.replace(text, quad, writeIpv4);
    const hardware = readHardware(text);
    if (hardware !== undefined) return this.replace(text, hardware, writeHardware);
    const bytes = readIpv6(text);
    if (bytes === undefined) return undefined;
    if (!isMapped(bytes)) return this.replace(text, bytes, writeIpv6);
    const tailAt = text.lastIndexOf(':') + 1;
    if (text.includes('.')) return text.slice(0, tailAt) + this.forBare(text.slice(tailAt));
    return this.replace(text, bytes.slice(-IPV4_BYTES), (inner) => `::ffff:${inner.join('.')}`);
  }

  private replace(text: string, bytes: number[], write: (bytes: Bytes, model: string) => string): string {
    if (isReserved(bytes)) return text;
    const { length } = bytes;
    this.schemes[length] ??= new CryptoPan(
      platform.crypto.hkdf(this.key, NO_BYTES, `maskpipe address ${length}`),
      length,
    );
    const kept = length === IPV4_BYTES || length === IPV6_BYTES ? 0 : HARDWARE_FLAGS;
    const flags = bytes[0] & kept;
    // Going on round the permutation's cycle ends at a place that no other address gets.
    do {
      this.schemes[length].scramble(bytes);
      bytes[0] = (bytes[0] & ~kept) | flags;
    } while (isReserved(bytes));
    const standIn = write(bytes, text);
    this.record(standIn, text);
    return standIn;
  }
}
