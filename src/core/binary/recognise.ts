// Tells a binary file from text, by its first bytes.
import { mediumOf } from '../encoding/containers.js';
import { keyStoreOf } from '../encoding/key-stores.js';
import { isRareControl, likelyUtf16, type Sniffer } from '../encoding/sniff.js';
import { CR, LF } from '../text/constants.js';
import { latin1Of } from '../text/latin1.js';
import { characterLength } from '../text/utf8.js';

const SAMPLE_BYTES = 4096;
/** A disk image and a log that was truncated under its writer both open with NUL, so the sample comes after it. */
const MOST_PADDING = 256 * 1024;
const PADDING_SAMPLED = 16;
/** No later byte bears on whether a file is binary. */
export const LONGEST_OPENING: number = MOST_PADDING + SAMPLE_BYTES;
const LONGEST_SIGNATURE = 16;

/** Formats that may open with so much text that their bytes alone would not tell. */
const SIGNATURE = new RegExp(
  `^(?:${[
    '\x7fELF',
    'MZ.{0,8}\0',
    '\xca\xfe\xba\xbe', // Java class, and Mach-O for several machines
    '[\xce\xcf]\xfa\xed\xfe', // Mach-O
    '\0asm',
    'dex\n0',
    '.[\x0a-\x0f]\r\n[\0-\x03]\0\0\0', // Python bytecode
    '\x80[\x04\x05]\x95|\x80[\x02\x03][\\]}(cX]', // pickle
    '\xac\xed\0\x05', // serialised Java
    'JAVA PROFILE 1\\.0',
    'MDMP\x93\xa7',
    'bplist00',
    '\xde\x12\x04\x95', // gettext
    '[\xd4\x4d][\xc3\x3c]\xb2\xa1|\xa1\xb2\xc3\xd4|\n\r\r\n....\x4d\x3c\x2b\x1a', // pcap and pcapng
  ].join('|')})`,
  's',
);

/** What is known of a file that is not text. */
export interface Binary {
  readonly keyStore: string | undefined;
  readonly medium: string | undefined;
}

/** Terminals shift their character set with SO and SI, and echo DEL. */
const isTelling = (byte: number): boolean => isRareControl(byte) && byte !== 0x0e && byte !== 0x0f;

function countInvalid(bytes: Uint8Array, end: number): number {
  let count = 0;
  for (let at = 0, length = 0; at < end; at += length) {
    length = characterLength(bytes, at, bytes.length);
    if (length === 1 && bytes[at] >= 0x80) count++;
  }
  return count;
}

function isUtf32(sample: Uint8Array): boolean {
  // biome-ignore lint/suspicious/noControlCharactersInRegex: these are the high bytes of a code point
  const units = /^(?:(?!\0{4})..[\0\x01]\0)+.{0,3}$|^(?:(?!\0{4})\0[\0\x01]..)+.{0,3}$/s;
  return units.test(latin1Of(sample));
}

/** Text may have a stray control, or one or two as separators. Numbers in binary give many kinds, all through it. */
function readsAsBinary(sample: Uint8Array): boolean {
  const controls = new Set<number>();
  let [runs, nuls, pads] = [0, 0, 0];
  for (let at = 0; at < sample.length; at++) {
    const byte = sample[at];
    if (!isTelling(byte)) continue;
    controls.add(byte);
    if (byte === 0) nuls++;
    if (byte !== sample[at - 1]) runs++;
    else if (byte === 0 && sample[at - 2] !== 0) pads++;
  }
  if (runs * 32 < sample.length - nuls) return false;
  const isCut = sample.length === SAMPLE_BYTES;
  const hasInvalid = countInvalid(sample, sample.length - (isCut ? 3 : 0)) > 0;
  const kinds = controls.size + Number(hasInvalid);
  // Hive and IRC, among others, write lines with several controls in them.
  const mayBeLines = nuls === 0 && !hasInvalid && (isCut || sample.at(-1) === LF);
  const isPadded = pads >= 2 && nuls * 4 >= sample.length;
  return isPadded ? kinds >= 2 : runs >= 4 && kinds >= (mayBeLines ? 6 : 3);
}

/** Watches the opening of a stream as it grows. Each call takes all of it so far. */
export class Recogniser {
  /** More bytes cannot change the answer. */
  isSure = false;
  private padding = 0;
  private plainTo = 0;
  private readonly sniff: Sniffer;

  constructor(sniff: Sniffer) {
    this.sniff = sniff;
  }

  /** What the file is if it ends here; undefined for text. */
  binaryOf(opening: Uint8Array, isLast: boolean): Binary | undefined {
    while (this.padding < MOST_PADDING && opening[this.padding] === 0) this.padding++;
    const start = Math.max(0, this.padding - PADDING_SAMPLED);
    const end = Math.min(opening.length, start + SAMPLE_BYTES);
    this.isSure = isLast || end === start + SAMPLE_BYTES;
    let at = this.plainTo;
    while (at < end && (opening[at] >= 0x20 || !isTelling(opening[at]))) at++;
    this.plainTo = at;
    // Most input is settled here.
    if (at === end) return undefined;
    const binary = { keyStore: keyStoreOf(opening), medium: mediumOf(opening) };
    if (binary.keyStore ?? binary.medium ?? SIGNATURE.test(latin1Of(opening.subarray(0, LONGEST_SIGNATURE))))
      return binary;
    const sample = opening.subarray(start, end);
    if (!readsAsBinary(sample)) return undefined;
    const codec = this.sniff(opening, true)?.codec;
    const isWide = codec === undefined ? likelyUtf16(opening) || isUtf32(sample) : codec.asciiWidth !== 1;
    return isWide ? undefined : binary;
  }

  /** Whether an opening that is not binary so far shows too little to be let out as text. A line is never held. */
  isDoubtful(opening: Uint8Array): boolean {
    if (this.padding === opening.length) return true;
    const endsLine = opening.at(-1) === LF && opening.at(-2) !== CR;
    return opening.length < LONGEST_SIGNATURE / 2 && !endsLine && countInvalid(opening, opening.length) > 0;
  }
}
