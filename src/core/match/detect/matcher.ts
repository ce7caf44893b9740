// Calls each detector where the DFA has found one of its shapes.

import type { WarnAt } from '../../errors.js';
import { SPACE } from '../../text/constants.js';
import type { Folder } from '../../text/folder.js';
import type { Dfa } from '../dfa/dfa.js';
import type { Shape } from '../dfa/nfa.js';
import { writtenShape } from '../dfa/written-shape.js';
import { addBetweenEscapes, type Matcher, type Reading, type Window } from '../window.js';
import { apiKey } from './api-keys.js';
import { jwt, urlPassword } from './credentials.js';
import { type Detector, type Form, isAlphanumeric, isDigit, LONGEST_SHORT_MATCH, type Scene } from './detector.js';
import { email } from './email.js';
import { iban } from './iban.js';
import { ipv4 } from './ipv4.js';
import { ipv6 } from './ipv6.js';
import { mac } from './mac.js';
import type { DetectorName } from './names.js';
import { card, phone, ssn } from './numbers.js';
import { privateKey } from './private-key.js';

/** One that takes time to make is made when it is asked for. */
const DETECTORS: Readonly<Record<DetectorName, Detector | (() => Detector)>> = {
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
  // It goes by the names of fields, so match/fields finds it.
  credential: [],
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
  readonly shapes: readonly Shape[];
  private readonly forms: readonly { look: Form[1]; entry: number }[];
  private readonly firstShape: number;
  private readonly folder: Folder;
  private readonly isMask: Scene['isMask'];
  private readonly findsUrlPasswords: boolean;

  /** Its entries and its shapes come after those of others. */
  constructor(
    names: readonly DetectorName[],
    firstEntry: number,
    firstShape: number,
    folder: Folder,
    isMask: Scene['isMask'],
  ) {
    const detectors = names.map((name) => DETECTORS[name]).map((each) => (typeof each === 'function' ? each() : each));
    this.shapes = detectors.flat().map(([shape]) => writtenShape(shape));
    this.forms = detectors.flatMap((forms, index) => forms.map(([, look]) => ({ look, entry: firstEntry + index })));
    this.firstShape = firstShape;
    this.folder = folder;
    this.isMask = isMask;
    this.findsUrlPasswords = names.includes('url-password');
  }

  matcher(dfa: Dfa, reading: Reading, warn: WarnAt): Matcher {
    // A key that is cut off by the end of what is read may be whole in the text itself.
    const isPartial = reading === 'probe' || reading === 'stretches';
    const pieces: Piece[] = [];
    return {
      scan: (window: Window): void => this.scan(window, dfa, reading, pieces, isPartial ? (): void => {} : warn),
    };
  }

  private scan(window: Window, dfa: Dfa, reading: Reading, pieces: Piece[], warn: WarnAt): void {
    // A literal gives every scene one shape, which a spread does not.
    const { calls, bytes, words, context, from, limit, isLast, origin, anchorStarts, escapes } = window;
    const { forms, firstShape } = this;
    let entry = 0;
    const found = (start: number, end: number, isExact = false): void => {
      // The digits of a colour code are not text, and a match takes the marks of its last character.
      if (start < from || calls.csiAround(start) !== 0) return;
      const wholeEnd = calls.endOfCharacter(calls.baseOf(end - 1));
      if (isExact) calls.addHit(start, wholeEnd, entry);
      else addBetweenEscapes(window, start, wholeEnd, entry);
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
      findsUrlPasswords: this.findsUrlPasswords,
      isMask: this.isMask,
      found,
      foundLater: (start: number, end: number): void => {
        if (start + origin > (pieces.at(-1)?.[0] ?? -1)) pieces.push([start + origin, end + origin, entry]);
      },
    };
    const list = dfa.endsIn(window);
    for (let item = 0; item < list.length; item += 2) {
      // A match that starts in the window ends in it.
      if (list[item] <= from) continue;
      for (const shape of dfa.shapesOf(list[item + 1])) {
        if (shape < firstShape) continue;
        entry = forms[shape - firstShape].entry;
        forms[shape - firstShape].look(scene, list[item]);
      }
    }
    while (pieces.length > 0 && pieces[0][0] - origin < from) pieces.shift();
    for (const [start, end, entry] of pieces) calls.addHit(start - origin, end - origin, entry);
    if (!window.isLast) calls.holdFrom(unfinishedFrom(window));
  }
}
