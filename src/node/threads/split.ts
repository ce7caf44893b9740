// Cuts a text into pieces for the threads: a file by looking ahead, and a stream as it comes.

import { LONGEST_WIDE_SIGN } from '../../core/encoding/wide-text.js';
import type { Engine } from '../../core/engine/engine.js';
import { ByteQueue } from '../../core/text/byte-queue.js';
import type { Layout } from '../../core/view/formats.js';
import { asBuffer } from '../files/byte-reader.js';
import { cutBetween, type Read } from '../files/cuts.js';
import { type Input, type Range, readRange } from '../files/input.js';
import type { Flow } from './flow.js';
import type { Pool } from './pool.js';
import type { Spread } from './spread.js';

export const SMALLEST_SHARE: number = 32 * 1024;
const LARGEST_SHARE = 4 * 1024 * 1024;
/** A stream's shares grow as it goes on. Short ones suit an archive's members, but a cut may cost a scan of 100 KB. */
const [FIRST_STREAM_SHARE, LARGEST_STREAM_SHARE, SHARE_GROWTH] = [512 * 1024, 2 * 1024 * 1024, 1.25];
/** How far a cut is looked for. */
const SEARCH_BYTES = SMALLEST_SHARE / 2;
/** A stream that has no cut in so many bytes is left to the main thread. */
const MOST_HELD = 8 * 1024 * 1024;
/** So is one that takes longer than this to bring a share. */
const PATIENCE_MS = 50;
/** While the workers start, the main thread masks up to this share of a file alone. */
const HEAD_START = 0.25;

/** It reads up to twice `SEARCH_BYTES` past `from`. */
function cutNear(engine: Engine, layout: Layout, read: Read, from: number): number | undefined {
  const cut = cutBetween(engine, layout, read, from, from + SEARCH_BYTES);
  // The warning of UTF-16 within UTF-8 would miss a sign of it that is cut in two.
  return cut === undefined || read([cut - LONGEST_WIDE_SIGN, cut + LONGEST_WIDE_SIGN]).includes(0) ? undefined : cut;
}

export async function splitFile(
  engine: Engine,
  pool: Pool,
  spread: Spread,
  input: Input,
  [first, last]: Range,
): Promise<void> {
  const share = Math.max(SMALLEST_SHARE, Math.min(LARGEST_SHARE, Math.ceil((last - first) / pool.threadCount / 8)));
  let start = first;
  try {
    for (let from = first + share; from + SEARCH_BYTES * 2 <= last; from += share) {
      const cut = cutNear(engine, spread.layout, (range) => readRange(input, range), from);
      if (cut === undefined) continue;
      await spread.addRange(input, [start, cut], !pool.isReady && cut - first < (last - first) * HEAD_START);
      start = cut;
    }
    await spread.addRange(input, [start, last], false);
    await spread.finish();
  } finally {
    await spread.settle();
  }
}

/** Reads until this many bytes are held. It gives up if the stream ends, fails or slows down. */
async function gather(flow: Flow, held: ByteQueue, length: number): Promise<'full' | 'ended' | 'stopped'> {
  let timer: NodeJS.Timeout | undefined;
  const late = new Promise<void>((resolve) => {
    timer = setTimeout(resolve, PATIENCE_MS);
  });
  try {
    while (held.length < length) {
      // The flow meets a failure again, once all that came before it is written.
      const next = await Promise.race([flow.peek(), late]).catch((): void => {});
      if (!next) return 'stopped';
      if (next.done) return 'ended';
      held.append(next.value);
      flow.advance();
    }
    return 'full';
  } finally {
    clearTimeout(timer);
  }
}

let spareQueue: ByteQueue | undefined;

/** Takes over a stream for as long as it comes fast, and hands it back with all that was read masked. */
export async function splitStream(engine: Engine, spread: Spread, flow: Flow): Promise<void> {
  const held = spareQueue ?? new ByteQueue();
  spareQueue = undefined;
  let { offset } = flow;
  /** Until the first cut, the text goes on from what the flow's own scanner has had. */
  let isAtCut = false;
  let lacksContext = false;
  const read: Read = ([start, end]) => {
    lacksContext ||= start === 0 && !isAtCut;
    return asBuffer(held.view(start, end));
  };

  async function passOn(length: number, isLast: boolean): Promise<void> {
    await (isAtCut ? spread.addBytes(held.view(0, length), offset, isLast) : flow.mask(held.view(0, length), true));
    held.drop(length);
    offset += length;
    isAtCut = true;
  }

  // The workers are idle until the first cut, so it comes early.
  for (let share = FIRST_STREAM_SHARE, from = share / 2; from <= MOST_HELD; from += share) {
    const state = await gather(flow, held, from + SEARCH_BYTES * 2);
    flow.hasEnded = state === 'ended';
    if (flow.hasEnded && isAtCut) await passOn(held.length, true);
    if (state !== 'full') break;
    lacksContext = false;
    const cut = cutNear(engine, spread.layout, read, from);
    if (cut === undefined || lacksContext) continue;
    await passOn(cut, false);
    share = Math.min(LARGEST_STREAM_SHARE, Math.round(share * SHARE_GROWTH));
    from = 0;
  }
  await spread.finish();
  if (isAtCut) flow.restartAt(offset);
  await flow.mask(held.view(), false);
  held.clear();
  spareQueue = held;
}
