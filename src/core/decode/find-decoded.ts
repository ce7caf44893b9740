// Finds the occurrences in a window that only decoding shows. It is a function of the window alone: each reading is
// decoded, searched as the window is, decoded again, and its hits are carried back at once.
import type { WarnAt } from '../errors.js';
import {
  BASE64,
  CODE_PAGE,
  COPIED,
  ESCAPES,
  HEX,
  LITERAL,
  MAIL,
  READING_COUNT,
  RTF,
  STRINGS,
} from '../kernel/decode-layout.js';
import { RESULT_HORIZON, RESULT_LIMIT } from '../kernel/layout.js';
import { runMatchers } from '../match/window.js';
import { decodeLeniently } from '../text/utf8.js';
import { shareCharacters } from './base64-masks.js';
import { Carrier } from './carrier.js';
import { listHits } from './decoded-hits.js';
import type { Decoding, OffsetOf } from './decoding.js';
import { type Decoded, decodePlanned } from './readings.js';
import type { SourceMap } from './source-map.js';
import type { Hit } from './spelling.js';
import { warnOfFiles, warnOfUnread } from './unread.js';

/** Encodings nest three deep, and an escape or a mail header may take two rounds, as `\&quot;` does. */
const DEEPEST = 5;
const OF_BYTES = (1 << BASE64) | (1 << HEX);
/** The readings whose text is decoded again. The others are last steps. */
const NESTING = (1 << ESCAPES) | (1 << MAIL) | (1 << LITERAL) | (1 << STRINGS) | OF_BYTES;
/** Of the deepest escapes only the places are wanted, so that no pattern takes half of one. */
const AT_DEEPEST = ~NESTING | (1 << ESCAPES);

/** A text in kernel memory, and how it was come by. */
export interface Source {
  /** Occurrences are sought from `from` on. The text before it, from `context` on, is only looked back at. */
  readonly context: number;
  readonly from: number;
  readonly end: number;
  readonly isLast: boolean;
  /** The number of texts that it lies within, and of those the ones that count as an encoding. */
  readonly level: number;
  readonly depth: number;
  /** It lies in base64 or hex, so a mask must keep its length. */
  readonly isInPlace: boolean;
  /** These take an address in this text. */
  readonly warn: WarnAt;
  readonly offsetOf: OffsetOf;
}

export interface Found {
  readonly hits: Hit[];
  /** Every occurrence that starts before this address is among the hits. */
  horizon: number;
  /** Where the source has its escapes. */
  escapes: SourceMap | undefined;
}

/** Undefined if there is nothing to decode, and nothing to wait for. */
export function findDecoded(decoding: Decoding, source: Source): Found | undefined {
  const { calls, memory } = decoding.kernel;
  const planned = calls.plan(source.context, source.from, source.end, source.isLast);
  const { words, bytes } = memory;
  warnOfUnread(memory, source.warn);
  const limit = words[RESULT_LIMIT];
  const isLone = words[RESULT_HORIZON] === limit - 1 && !decoding.mayOpenMatch(bytes[limit - 1]);
  if (planned === 0 && (isLone || words[RESULT_HORIZON] === limit)) return undefined;
  if (isLone) calls.releaseAll();
  const found = findPlanned(decoding, source, source.depth === DEEPEST ? planned & AT_DEEPEST : planned);
  found.horizon = shareCharacters(found.hits, found.horizon, memory.bytes);
  return found;
}

/** For a reading that takes all of a text. */
function findInWhole(decoding: Decoding, source: Source, reading: number): Found {
  decoding.kernel.calls.planWhole(source.from, source.end, source.isLast, reading);
  return findPlanned(decoding, source, 1 << reading);
}

function findPlanned(decoding: Decoding, source: Source, readings: number): Found {
  const { kernel } = decoding;
  const texts = readings === 0 ? [] : decodePlanned(kernel, readings, source.level);
  const found: Found = { hits: [], horizon: kernel.memory.words[RESULT_HORIZON], escapes: undefined };
  // Of some things that cannot be read, only decoding takes note.
  warnOfUnread(kernel.memory, source.warn);
  for (const decoded of texts) {
    const { reading, map } = decoded;
    if (reading === ESCAPES) found.escapes = map;
    if (reading === ESCAPES && source.depth === DEEPEST) continue;
    if ((OF_BYTES & (1 << reading)) !== 0) warnOfFiles(kernel.memory, decoded, source.from, source.warn);
    const { hits, horizon } = findIn(decoding, decoded, source);
    // An encoded word may be longer than the plan looks back.
    if (horizon < decoded.end)
      found.horizon = Math.min(found.horizon, reading === MAIL ? map.openingOf(horizon) : map.startOf(horizon));
    const carrier = hits.length === 0 ? undefined : new Carrier(decoding, decoded, source);
    for (const hit of hits) {
      hit.route = hit.route * (READING_COUNT + 1) + reading + 1;
      if (hit.start >= horizon || !carrier?.carry(hit) || splitsEscape(decoding, found.escapes, hit)) continue;
      if (!decoding.isMisread(hit.rank, source.context, hit.start, hit.end)) found.hits.push(hit);
    }
  }
  return found;
}

/** The other readings see escapes as they are written. What a pattern should take of one, the escapes' own finds. */
function splitsEscape(decoding: Decoding, escapes: SourceMap | undefined, { start, end, rank }: Hit): boolean {
  return decoding.isPattern(rank) && (escapes?.escapeAround(start) ?? escapes?.escapeAround(end)) !== undefined;
}

/** All the occurrences in a decoded text. It leaves that text as the kernel's window. */
function findIn(decoding: Decoding, { reading, start, end, map }: Decoded, outer: Source): Found {
  const { kernel } = decoding;
  const isBytes = (OF_BYTES & (1 << reading)) !== 0;
  const text: Source = {
    context: start,
    from: start,
    end,
    // An unfinished run is held back by the plan.
    isLast: outer.isLast || isBytes,
    level: outer.level + 1,
    depth: outer.depth + Number(!isBytes),
    isInPlace: outer.isInPlace || isBytes || reading === MAIL,
    warn: (message, at = start) => outer.warn(message, map.startOf(at)),
    offsetOf: (at) => (map.kindAt(map.indexOf(at)) === COPIED ? outer.offsetOf(map.startOf(at)) : undefined),
  };
  if (isBytes) return findInWhole(decoding, text, STRINGS);
  kernel.reserveLists(end - start);
  const nests = (NESTING & (1 << reading)) !== 0;
  const hasCodePage = (nests || reading === RTF) && (decoding.readings & (1 << CODE_PAGE)) !== 0;
  const inCodePage = hasCodePage ? findInWhole(decoding, text, CODE_PAGE) : undefined;
  const inner = nests ? findDecoded(decoding, text) : undefined;
  kernel.calls.find(start, start, end, text.isLast);
  // A matcher counts from the start of its stream.
  const matchers = decoding.newMatchers(
    reading,
    (message, offset = 0) => text.warn(message, start + offset),
    (offset) => text.offsetOf(start + offset),
  );
  runMatchers(kernel, matchers, start, 0, -start, text.isLast, inner);
  const horizon = Math.min(inner?.horizon ?? end, inCodePage?.horizon ?? end);
  kernel.calls.holdFrom(horizon);
  const hits = [...(inner?.hits ?? []), ...(inCodePage?.hits ?? [])];
  for (const hit of listHits(kernel)) {
    const rank = decoding.rankIn(reading, hit.rank, () => decodeLeniently(kernel.memory.bytes, hit.start, hit.end));
    if (rank === undefined) continue;
    hit.rank = rank;
    hits.push(hit);
  }
  return { hits, horizon: kernel.memory.words[RESULT_HORIZON], escapes: undefined };
}
