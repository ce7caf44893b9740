// Knows our own masks when they come back as the value of a field, so that masked text is found clean.
import { literally } from '../match/screen/written-shape.js';
import type { MaskSettings } from './masks.js';

const LABEL = String.raw`\[\p{Lu}[\p{Lu}\p{N}_ .-]*(?:_[\da-f]{12})?\]`;

export function maskRecogniser({
  maskChar,
  replacement,
  keepFirst,
  keepLast,
}: MaskSettings): (text: string) => boolean {
  const own = typeof replacement === 'string' && replacement !== '' ? [literally(replacement)] : [];
  const fill = `[^]{0,${keepFirst}}(?:${literally(maskChar)}|[\\r\\n\\t])+[^]{0,${keepLast}}`;
  const pattern = new RegExp(`^(?:\\s*(?:${[LABEL, ...own].join('|')}))+\\s*$`, 'u');
  const filled = new RegExp(`^${fill}$`, 'u');
  // At most half of a fill stays readable.
  return (text: string): boolean =>
    pattern.test(text) || (text.split(maskChar).length * 2 > text.length && filled.test(text));
}
