// Calls each detector where the kernel has found one of its triggers.

import type { WarnAt } from '../../errors.js';
import type { Kernel } from '../../kernel/kernel.js';
import { SPACE } from '../../text/constants.js';
import type { Folder } from '../../text/folder.js';
import { addBetweenEscapes, type Matcher, type Reading, type Window } from '../window.js';
import { apiKey } from './api-keys.js';
import { jwt, urlPassword } from './credentials.js';
import { type Detector, isAlphanumeric, isDigit, LONGEST_SHORT_MATCH, type Scene } from './detector.js';
import { email } from './email.js';
import { iban } from './iban.js';
import { ipv4 } from './ipv4.js';
import { ipv6 } from './ipv6.js';
import { mac } from './mac.js';
import type { DetectorName } from './names.js';
import { card, phone, ssn } from './numbers.js';
import { privateKey } from './private-key.js';
import { Triggers } from './triggers.js';

const DETECTORS: Readonly<Record<DetectorName, Detector>> = {
  'private-key': privateKey,
  jwt,
  'api-key': apiKey,
  email,
  ipv6,
  ipv4,
  iban,
  card,
  ssn,
  phone,
  mac,
  'url-password': urlPassword,
};

type Piece = [start: number, end: number, entry: number];

/** A match with spaces in it (a number, or the first line of a key) is decided within this many bytes. */
const LONGEST_SPACED = 128;

/** Where the text that more bytes could make a match of begins: the last word, and any groups that lead up to it. */
function unfinishedFrom({ bytes, from, limit }: Window): number {
  let start = limit;
  while (start > from && limit - start < LONGEST_SHORT_MATCH && bytes[start - 1] > SPACE) start--;
  for (let at = start; at > from && bytes[at - 1] === SPACE && limit - at < LONGEST_SPACED; ) {
    const end = --at;
    let mayLead = false;
    for (; at > from && limit - at < LONGEST_SPACED && bytes[at - 1] > SPACE; at--)
      mayLead ||= isDigit(bytes[at - 1]) || bytes[at - 1] === 0x2d;
    if (at === end || (!isAlphanumeric(bytes[end - 1]) && bytes[end - 1] !== 0x29 && bytes[end - 1] !== 0x2d)) break;
    if (mayLead) start = at;
  }
  return start;
}

export class DetectorSet {
  private readonly detectors: readonly Detector[];
  private readonly firstEntry: number;
  private readonly folder: Folder;
  private readonly triggers: Triggers;
  private readonly detectorOfBit: number[] = [];

  constructor(names: readonly DetectorName[], firstEntry: number, folder: Folder, kernel: Kernel) {
    this.detectors = names.map((name) => DETECTORS[name]);
    this.firstEntry = firstEntry;
    this.folder = folder;
    // A detector's triggers share a bit if the same bytes may follow them.
    const bits = new Map<string, number>();
    const numbered = this.detectors.flatMap(({ triggers }, index) =>
      triggers.map((classes): [number, readonly RegExp[]] => {
        const key = `${index} ${classes.slice(2)}`;
        if (!bits.has(key)) bits.set(key, this.detectorOfBit.push(index) - 1);
        return [bits.get(key) as number, classes];
      }),
    );
    this.triggers = new Triggers(kernel, numbered);
  }

  matcher(reading: Reading, warn: WarnAt): Matcher {
    // A key that is cut off by the end of what is read may be whole in the text itself.
    const isPartial = reading === 'probe' || reading === 'stretches';
    const pieces: Piece[] = [];
    return { scan: (window: Window): void => this.scan(window, reading, pieces, isPartial ? (): void => {} : warn) };
  }

  private scan(window: Window, reading: Reading, pieces: Piece[], warn: WarnAt): void {
    // A literal gives every scene one shape, which a spread does not.
    const { calls, bytes, words, context, from, limit, isLast, origin, anchorStarts, escapes } = window;
    const { triggers, detectors } = this;
    let current = 0;
    const found = (start: number, end: number, isExact = false): void => {
      // The digits of a colour code are not text, and a match takes the marks of its last character.
      if (start < from || calls.csiAround(start) !== 0) return;
      const wholeEnd = calls.endOfCharacter(calls.baseOf(end - 1));
      if (isExact) calls.addHit(start, wholeEnd, this.firstEntry + current);
      else addBetweenEscapes(window, start, wholeEnd, this.firstEntry + current);
      if (wholeEnd === limit && !window.isLast) calls.holdFrom(start);
    };
    const scene: Scene = {
      calls,
      clipped: window.clipped,
      bytes,
      words,
      context,
      from,
      limit,
      isLast,
      origin,
      anchorStarts,
      escapes,
      folder: this.folder,
      warn: (message: string, at: number): void => warn(message, at + origin),
      hasValues: reading === 'values' || reading === 'stretches',
      hasRecords: reading === 'values',
      found,
      foundLater: (start: number, end: number): void => {
        if (start + origin > (pieces.at(-1)?.[0] ?? -1))
          pieces.push([start + origin, end + origin, this.firstEntry + current]);
      },
    };
    const list = triggers.from(Math.max(window.context, from - 2));
    for (let item = 0; item < list.length; item += 2) {
      for (let bits = list[item + 1]; bits !== 0; bits &= bits - 1) {
        current = this.detectorOfBit[31 - Math.clz32(bits & -bits)];
        detectors[current].look(scene, list[item]);
      }
    }
    while (pieces.length > 0 && pieces[0][0] - origin < from) pieces.shift();
    for (const [start, end, entry] of pieces) calls.addHit(start - origin, end - origin, entry);
    if (!window.isLast) calls.holdFrom(unfinishedFrom(window));
  }
}
