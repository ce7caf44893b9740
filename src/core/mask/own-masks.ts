// Knows our own masks when they come back as the value of a field, so that masked text is found clean.

import { fillByteOf } from '../decode/base64-masks.js';
import { type EntryList, entryAt } from '../dictionary/entry.js';
import { literally } from '../match/dfa/written-shape.js';
import { once } from '../once.js';
import { bytesOfLatin1 } from '../text/latin1.js';
import { decodeLeniently } from '../text/utf8.js';
import { labelMask, labelOf } from './labels.js';
import type { MaskSettings } from './masks.js';

const DIGITS = String.raw`_[\da-f]{12}`;
/** No password looks like this by chance, whatever the category. */
const ANY_PSEUDONYM = String.raw`\[\p{Lu}[\p{Lu}\p{N}_ .-]*${DIGITS}\]`;
/** Text has one of these, if it has a label. */
const MAY_BE_LABEL = /^[^\p{Ll}]*$|_[\da-f]{12}/u;

const BASE64 = /^[A-Za-z\d+/ \r\n]+(?:=[ \r\n]*){0,2}$/;

/** A password may be in capitals too, so only the labels that these entries can get are known. */
function labelPatterns(entries: EntryList, { brackets, mask }: MaskSettings): string[] {
  const categories = new Set<string | undefined>();
  const labels = new Set(['[SECRET]', '[REDACTED]']);
  for (let index = 0; index < entries.length; index++) {
    const { category, kind, replacement } = entryAt(entries, index);
    if (replacement !== undefined) {
      if (/^\[.+\]$/.test(replacement)) labels.add(replacement);
    } else if (kind === 'secret') labels.add(labelMask('secret', brackets));
    else if (kind !== 'allow') categories.add(category);
  }
  const pseudonyms: string[] = [];
  for (const category of categories) {
    labels.add(labelMask(category ?? 'redacted', true));
    if (mask !== 'pseudonym') labels.add(labelMask(category ?? 'redacted', brackets));
    const pseudonym = literally(labelOf(category ?? 'term', brackets)) + DIGITS;
    pseudonyms.push(brackets ? `\\[${pseudonym}\\]` : pseudonym);
  }
  return [...pseudonyms, ...Array.from(labels, literally)];
}

/** Whether a text is these alone, with white space between them. Each is taken whole, so the time is linear. */
function sequenceOf(patterns: readonly string[]): (text: string) => boolean {
  const next = new RegExp(`\\s*(?:${patterns.toSorted((a, b) => b.length - a.length).join('|')})\\s*`, 'uy');
  return (text: string): boolean => {
    next.lastIndex = 0;
    while (next.test(text)) if (next.lastIndex === text.length) return true;
    return false;
  };
}

/** `entries` has those of the detectors and the fields too. */
export function maskRecogniser(entries: EntryList, settings: MaskSettings): (text: string) => boolean {
  const { maskChar, replacement, keepFirst, keepLast } = settings;
  const own = typeof replacement === 'string' && replacement.trim() !== '' ? replacement.trim() : undefined;
  // A long dictionary is gone through only if some value calls for it.
  const isLabels = once(() =>
    sequenceOf([ANY_PSEUDONYM, ...labelPatterns(entries, settings), ...(own === undefined ? [] : [literally(own)])]),
  );
  const fillOf = (char: string): ((text: string) => boolean) => {
    const filled = new RegExp(`^[^]{0,${keepFirst}}(?:${literally(char)}|[\\r\\n\\t])+[^]{0,${keepLast}}$`, 'u');
    // At most half of a fill stays readable.
    return (text) => text.split(char).length * 2 > text.length && filled.test(text);
  };
  const fillByte = String.fromCharCode(fillByteOf(maskChar));
  const [isFill, isFillOfBytes] = [fillOf(maskChar), fillOf(fillByte)];
  const isLabel = (text: string): boolean => (MAY_BE_LABEL.test(text) || text.includes(own ?? '[')) && isLabels()(text);
  /** Where a value must be base64, its mask is encoded. */
  const isEncoded = (text: string): boolean => {
    const digits = BASE64.test(text) ? text.replace(/\s+/g, '') : '';
    if (digits === '' || digits.length % 4 !== 0) return false;
    const bytes = atob(digits);
    // Of three bytes, one may be a dash by chance.
    if (isFillOfBytes(bytes) && (bytes.split(fillByte).length - 1) * 2 >= bytes.length) return true;
    const label = decodeLeniently(bytesOfLatin1(bytes));
    return !/\p{Cc}/u.test(label) && isLabel(label);
  };
  return (text: string): boolean => isLabel(text) || isFill(text) || isEncoded(text);
}
