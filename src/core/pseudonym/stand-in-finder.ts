// Finds the stand-ins that look like what they stand for. Only the vault can tell one from a real address.
import { followsEscape, isDigit, isHex, latin1 } from '../match/detect/detector.js';
import type { Matcher, Window } from '../match/window.js';
import type { VaultRecords } from '../vault/format.js';

interface Form {
  readonly pattern: RegExp;
  /** Whether what comes before makes it the end of something longer. */
  continues(bytes: Uint8Array, start: number): boolean;
}

const DOT = 0x2e;
const LONGEST_STAND_IN = 48;
const afterHex: Form['continues'] = (bytes, start): boolean => isHex(bytes[start - 1]);

const FORMS: readonly Form[] = [
  {
    pattern: /(?:::ffff:)?\d{1,3}([.-])\d{1,3}\1\d{1,3}\1\d{1,3}(?!\d)/gi,
    continues: (bytes, start): boolean => isDigit(bytes[bytes[start - 1] === DOT ? start - 2 : start - 1]),
  },
  { pattern: /[\da-f]{1,4}(?:[:-][\da-f]{1,4}){7}(?![\da-f])/gi, continues: afterHex },
  { pattern: /[\da-f]{2}(?:[:-][\da-f]{2}){5}(?![\da-f])/gi, continues: afterHex },
  { pattern: /[\da-f]{4}(?:\.[\da-f]{4}){2,3}(?![\da-f])/gi, continues: afterHex },
  { pattern: /(?:user-[\da-f]{12}(?:@|%40))?domain-[\da-f]{12}\.example/gi, continues: (): boolean => false },
];

/** Its hits are of entry 0. */
export class StandInFinder implements Matcher {
  private readonly records: VaultRecords;
  private readonly isNeeded: () => boolean;

  constructor(records: VaultRecords, isNeeded: () => boolean) {
    this.records = records;
    this.isNeeded = isNeeded;
  }

  scan(window: Window): void {
    if (!this.isNeeded()) return;
    const { bytes, context, from, limit, isLast, calls } = window;
    const text = latin1(window, from, limit - from);
    for (const { pattern, continues } of FORMS) {
      pattern.lastIndex = 0;
      for (let found = pattern.exec(text); found !== null; found = pattern.exec(text)) {
        const start = from + found.index;
        const isWhole = start === context || !continues(bytes, start) || followsEscape(window, start);
        if (isWhole && this.records.has(found[0].toLowerCase())) calls.addHit(start, start + found[0].length, 0);
        else pattern.lastIndex = found.index + 1;
      }
    }
    const unfinished = isLast ? null : /[\w.:@%-]+$/.exec(text.slice(-LONGEST_STAND_IN));
    if (unfinished !== null) calls.holdFrom(limit - unfinished[0].length);
  }
}
