import { LAST_LEAD, LEAD_OF_FOUR, LEAD_OF_THREE, LEAD_OF_TWO, TOP_BIT, TRAILS_END } from './byte-classes';
import { unfinishedCsi } from './terminal';
import { byteAt, from, limit, setWindow } from './window';

function unfinishedTail(): i32 {
  for (let back = 1; back <= 3 && limit - back >= from; back++) {
    const byte = byteAt(limit - back);
    if (byte < TOP_BIT) break;
    if (byte < TRAILS_END) continue;
    const length = byte < LEAD_OF_THREE ? 2 : byte < LEAD_OF_FOUR ? 3 : 4;
    return byte >= LEAD_OF_TWO && byte <= LAST_LEAD && back < length ? limit - back : limit;
  }
  const sequence = unfinishedCsi();
  return sequence >= from ? sequence : limit;
}

/** Takes a text in hand, less any character or CSI sequence that it ends in the middle of. */
export function openWindow(context: i32, start: i32, end: i32, isLast: bool): void {
  assert(context <= start && start <= end);
  // What looks back a few bytes need not ask where the text begins.
  store<u64>(context - 8, 0);
  setWindow(context, start, end, isLast);
  if (!isLast) setWindow(context, start, unfinishedTail(), false);
}
