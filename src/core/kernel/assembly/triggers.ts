// Finds the places where a detector could match, so that JavaScript looks at no others.
import { TRIGGER_FOLLOWERS, TRIGGER_PAIRS_BYTES } from '../layout';
import { candidates } from './settings';
import { byteAt, limit } from './window';

/** @inline */
function triggersAt(tables: i32, at: i32): i32 {
  return i32(load<u16>(tables + (i32(load<u16>(at - 1)) << 1)));
}

/** @inline */
function listPair(tables: i32, at: i32, listEnd: i32): i32 {
  store<i32>(listEnd, at);
  return listEnd + (((triggersAt(tables, at) + 0xffff) >> 16) << 3);
}

/** The triggers that allow the two bytes at this place after the pair. @inline */
function allowing(tables: i32, at: i32, place: i32): i32 {
  const row = TRIGGER_PAIRS_BYTES + (place << 9);
  return (
    i32(load<u16>(tables + row + (byteAt(at + place + 1) << 1))) &
    i32(load<u16>(tables + row + (byteAt(at + place + 2) << 1), 0x200))
  );
}

/**
 * `tables` has 16 bits of triggers for each pair of bytes, and then for each byte in each place after the pair.
 * Lists in `candidates` the address of each pair's second byte and its triggers. Returns the end of the list.
 */
export function listTriggers(tables: i32, first: i32): i32 {
  const stop = limit;
  let listEnd = candidates;
  // It may list three places past the stop.
  for (let at = first; at < stop; at += 4)
    listEnd = listPair(
      tables,
      at + 3,
      listPair(tables, at + 2, listPair(tables, at + 1, listPair(tables, at, listEnd))),
    );
  let next = candidates;
  for (let item = candidates; item < listEnd; item += 8) {
    const at = load<i32>(item);
    let triggers = at < stop ? triggersAt(tables, at) : 0;
    if (at + TRIGGER_FOLLOWERS < stop)
      triggers &= allowing(tables, at, 0) & allowing(tables, at, 2) & allowing(tables, at, 4);
    store<i32>(next, at);
    store<i32>(next, triggers, 4);
    next += i32(triggers !== 0) << 3;
  }
  return next;
}
