// Reads one word of a person's name, by the table that automaton/people/format.ts describes.

import { HASH_HIGH, HASH_LOW } from '../../automaton/format';
import {
  CONTRACTIONS_ROOT,
  ENDS_STEM,
  ENDS_WORD,
  LINK_PART,
  LINK_STEMS,
  LINK_WORDS,
  NAMES_ROOT,
  NODE_FLAG_BITS,
  ONLY_JOINED,
} from '../../automaton/people/format';
import { ESC, LONGEST_GAP } from '../../text/constants';
import { ASCII_SYMBOLS } from '../layout';
import { isAsciiPair } from './byte-classes';
import { characterEnd, clusterSymbol, readCharacter } from './characters';
import { nameLinks, nameShift, symbolCodes } from './settings';
import { isEndOpen, mayEndTerm } from './term-edges';
import { byteAt, limit, moreMayFollow } from './window';

/** Something was read past the end of the text so far. */
export let isUndecided = false;
/** The end of what `follow` last read. */
let followedTo: i32 = 0;

// What `readPart` found.
export let partEntry: i32 = 0;
export let isOnlyJoined = false;
/** The end of all that it read. */
export let readTo: i32 = 0;

/** @inline */
export function beginName(): void {
  isUndecided = false;
}

/** Whether the text has ended, for good or so far. @inline */
export function hasEnded(at: i32): bool {
  if (at < limit) return false;
  isUndecided = moreMayFollow;
  return true;
}

/** 0 if there is no such link. @inline */
export function linkOf(first: i32, second: i32): i32 {
  let slot = i32(u32(((first * HASH_HIGH) ^ second) * HASH_LOW) >> u32(nameShift));
  let at = nameLinks + slot * (LINK_WORDS << 2);
  while (load<i32>(at) !== 0 && (load<i32>(at) !== first || load<i32>(at, 4) !== second)) {
    slot = (slot + 1) & i32(u32(-1) >> u32(nameShift));
    at = nameLinks + slot * (LINK_WORDS << 2);
  }
  return load<i32>(at, 8);
}

/** @inline */
export function codeOf(symbol: i32): i32 {
  return load<i32>(symbolCodes + (symbol << 2));
}

function followAny(node: i32, start: i32): i32 {
  let count = 0;
  for (followedTo = start; count === 0; followedTo = characterEnd) {
    if (followedTo - start > LONGEST_GAP || hasEnded(followedTo)) return 0;
    count = readCharacter(followedTo);
  }
  let link = linkOf(node, codeOf(clusterSymbol(0)));
  // Marks may yet join the last character and change the order of its symbols, so only its base is certain.
  if (link !== 0) hasEnded(followedTo);
  for (let index = 1; index < count && link !== 0; index++)
    link = linkOf(link >> NODE_FLAG_BITS, codeOf(clusterSymbol(index)));
  return link;
}

/** The link from the node by the next visible character, or 0. @inline */
function follow(node: i32, at: i32): i32 {
  if (!isAsciiPair(at) || byteAt(at) === ESC || at >= limit) return followAny(node, at);
  followedTo = at + 1;
  return linkOf(node, codeOf(i32(load<u8>(byteAt(at), ASCII_SYMBOLS))));
}

export function endsWord(at: i32): bool {
  if (moreMayFollow && isEndOpen(at)) isUndecided = true;
  return mayEndTerm(at);
}

/** The end of the word of this trie that begins at `start`, or 0. */
export function endOfWord(root: i32, start: i32): i32 {
  for (let link = follow(root, start); link !== 0; ) {
    const at = followedTo;
    if ((link & ENDS_WORD) !== 0 && endsWord(at)) {
      readTo = max(readTo, at + 1);
      return at;
    }
    link = follow(link >> NODE_FLAG_BITS, at);
  }
  readTo = max(readTo, followedTo);
  return 0;
}

/** The end of the part that begins at `start`, with any ending, or 0. The longest wins, and then the longest stem. */
export function readPart(start: i32): i32 {
  let end = 0;
  readTo = start;
  for (let link = follow(NAMES_ROOT, start); link !== 0; ) {
    const at = followedTo;
    const node = link >> NODE_FLAG_BITS;
    if ((link & ENDS_WORD) !== 0 && endsWord(at) && endOfWord(CONTRACTIONS_ROOT, at) === 0) {
      end = at;
      partEntry = linkOf(node, LINK_PART) - 1;
      isOnlyJoined = false;
    }
    for (let stem = LINK_STEMS; (link & ENDS_STEM) !== 0; stem -= 2) {
      const endings = linkOf(node, stem - 1);
      if (endings === 0) break;
      const isDoubtful = (endings & ONLY_JOINED) !== 0;
      const wordEnd = endOfWord(endings >> 1, at);
      if (wordEnd === 0 || wordEnd < end || (end !== 0 && isDoubtful && !isOnlyJoined)) continue;
      end = wordEnd;
      partEntry = linkOf(node, stem) - 1;
      isOnlyJoined = isDoubtful;
    }
    link = follow(node, at);
  }
  readTo = max(readTo, followedTo);
  return end;
}
