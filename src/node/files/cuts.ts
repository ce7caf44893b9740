// Finds the places in a text where one scanner may end and a fresh one begin, with the same result as one alone.
import { LONGEST_OPENING, Recogniser } from '../../core/binary/recognise.js';
import type { Sniffer } from '../../core/encoding/sniff.js';
import { type Engine, newSearch } from '../../core/engine/engine.js';
import { LONGEST_CREDENTIAL } from '../../core/match/detect/credentials.js';
import { mayBeSecretData } from '../../core/match/fields/manifests.js';
import { LONGEST_WAIT } from '../../core/match/fields/siblings.js';
import { LF, LONGEST_GAP, LONGEST_RUN, LOOK_BEHIND, SPACE } from '../../core/text/constants.js';
import { decodeLeniently } from '../../core/text/utf8.js';
import { FORMATS, type Layout, whyWhole } from '../../core/view/formats.js';
import { type Input, type Range, readRange } from './input.js';

const STRIDE = 16 * 1024;
/** Between two records of JSON Lines, every state of the reader comes to the same. */
const RECORD_BREAK = /\}\r?\n(?=\{")/;

/** Gives a short stretch of the text. */
export type Read = (range: Range) => Buffer;

/** How many bytes show what a text is, given its first. */
export const openingLength = (firstByte: number): number => (firstByte === 0 ? LONGEST_OPENING : STRIDE);

export function whyNotUtf8(opening: Uint8Array, sniff: Sniffer): string | undefined {
  if (new Recogniser(sniff).binaryOf(opening, true) !== undefined) return 'it is not text';
  return sniff(opening, true)?.codec === undefined ? undefined : 'it is not UTF-8';
}

/** Why this input cannot be read from the middle; undefined if it can. */
export function whyUncuttable(
  input: Pick<Input, 'name' | 'fd' | 'stat'>,
  isCompressed: boolean,
  layout: Layout,
  sniff: Sniffer,
): string | undefined {
  // Standard input may have been read in part by someone else.
  if (!input.stat.isFile() || input.fd === 0) return 'it is not a regular file';
  if (isCompressed) return 'it is compressed';
  const reason = whyWhole(layout);
  if (reason !== undefined) return reason;
  const openingOf = (length: number): Uint8Array => readRange(input, [0, Math.min(input.stat.size, length)]);
  return whyNotUtf8(openingOf(openingLength(openingOf(1)[0])), sniff);
}

/** The text before `offset` in which every match that could reach it starts. */
function lookBack({ reach, folder }: Engine, read: Read, offset: number): Uint8Array {
  // A reading that begins inside an escape sequence may take its bytes for characters.
  const symbols = reach.symbols + LONGEST_RUN;
  const isEnough = (text: Uint8Array): boolean => folder.fold(decodeLeniently(text)) > symbols * 2;
  for (let length = STRIDE + reach.bytes + LOOK_BEHIND; ; length *= 2) {
    const text = read([Math.max(0, offset - length), offset]);
    if (length >= offset || length > (reach.symbols + 2) * LONGEST_GAP + reach.bytes) return text;
    // Folding is far slower than scanning, and the end of the text nearly always shows it.
    if (isEnough(text.subarray(-symbols * 3)) || isEnough(text)) return text;
  }
}

/** Whether a short word is chance depends on the lines of base64 before it. */
function mayEndInBase64(read: Read, offset: number): boolean {
  const run = /(?:^|\n)[ \t]*([\w+/-]{16,})\s+$/.exec(read([Math.max(0, offset - 512), offset]).toString('latin1'));
  return run !== null && /[A-Z]/.test(run[1]) && /[a-z]/.test(run[1]);
}

/** After white space, a search that holds nothing back is in the state of a new one. */
function cutInText(engine: Engine, read: Read, from: number, to: number): number | undefined {
  const search = newSearch(engine, { reading: 'probe' });
  const feed = (bytes: Uint8Array): void => {
    for (let at = 0; at < bytes.length; at += engine.blockSize)
      search.step(bytes.subarray(at, at + engine.blockSize), false);
  };
  // Two processes must find the same cut, whatever each scanned before.
  engine.kernel.calls.forgetRest();
  let before = lookBack(engine, read, from);
  // A Kubernetes Secret may be far longer than any other match.
  if (engine.fields?.credentialEntry !== undefined && mayBeSecretData(decodeLeniently(before.subarray(0, STRIDE))))
    before = read([Math.max(0, from - before.length - LONGEST_WAIT), from]);
  const origin = from - before.length;
  feed(before);
  for (let offset = from; offset < to; offset += STRIDE) {
    const text = read([offset, Math.min(to, offset + STRIDE)]);
    const breaks = engine.reach.needsLines || text.includes(LF) ? LF : SPACE;
    for (let at = 0; at < text.length; ) {
      const end = text.indexOf(breaks, at) + 1;
      feed(text.subarray(at, end || text.length));
      const isFree = end !== 0 && origin + search.settled === offset + end;
      if (isFree && offset + end < to && !mayEndInBase64(read, offset + end)) return offset + end;
      at = end || text.length;
    }
  }
  return undefined;
}

function cutInJson(read: Read, from: number, to: number): number | undefined {
  const overlap = '}\r\n{'.length;
  for (let offset = from; offset < to; offset += STRIDE) {
    const found = RECORD_BREAK.exec(read([offset, Math.min(to, offset + STRIDE + overlap)]).toString('latin1'));
    if (found !== null) return offset + found.index + found[0].length;
  }
  return undefined;
}

/** A cut strictly between the two offsets, near the first. It depends only on them, the text and the masker. */
export function cutBetween(engine: Engine, layout: Layout, read: Read, from: number, to: number): number | undefined {
  if (FORMATS[layout.format].cuts === 'lines') return cutInText(engine, read, from, to);
  const cut = cutInJson(read, from, to);
  // A private key may be spread over the records of a log.
  const mayBeInKey =
    cut !== undefined &&
    engine.reach.needsLines &&
    read([Math.max(0, cut - LONGEST_CREDENTIAL * 2), cut]).includes('PRIVATE KEY');
  return mayBeInKey ? undefined : cut;
}
