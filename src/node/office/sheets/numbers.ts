// The two texts of a number: as it is stored, and as its style shows it.

import type { XmlPart } from '../xml-part.js';
import { maskNumberFormat } from './codes.js';
import type { Mask } from './names.js';
import { inFull, isGeneral, type NumberStyles, numberStyles, showIn } from './number-formats.js';

type Show = (value: string) => string;

const MOST_REMEMBERED = 20_000;
const FIXED = /^(#,##)?0(?:\.(0+))?$/;
const DECIMAL = /^-?[1-9]\d{0,11}(?:\.\d+)?$/;

/** Amounts seldom repeat, and the library takes longer over one than all else does over a row. */
function fixed(code: string, otherwise: Show): Show {
  const [isFixed, isGrouped, { length: places } = ''] = FIXED.exec(code) ?? [];
  if (!isFixed) return otherwise;
  return (value: string): string => {
    const point = value.includes('.') ? value.indexOf('.') : value.length;
    if (!DECIMAL.test(value) || value.length - point - 1 > places) return otherwise(value);
    let tail = places === 0 ? '' : `.${value.slice(point + 1).padEnd(places, '0')}`;
    let end = point;
    for (; isGrouped && end > (value[0] === '-' ? 4 : 3); end -= 3) tail = `,${value.slice(end - 3, end)}${tail}`;
    return value.slice(0, end) + tail;
  };
}

export const storedText = (value: string): string => (value.length < 16 && !/e/i.test(value) ? value : inFull(value));

export class Numbers {
  /** A number had a format that could not be followed. */
  hasDoubts = false;
  private readonly styles: NumberStyles;
  private readonly showers: Show[] = [];
  private remembered: Map<string, string>[] = [];
  private count = 0;
  private codes: string[] | undefined;

  constructor(styles: XmlPart, workbook: XmlPart) {
    this.styles = numberStyles(styles, workbook);
  }

  shown(value: string, style: number): string {
    this.showers[style] ??= this.showerOf(style);
    return this.showers[style](value);
  }

  /** A number as it is stored, and in each format of the workbook, less any terms in the format's own words. */
  allForms(value: string, mask: Mask): string[] {
    this.codes ??= this.styles.codes.map((code) => maskNumberFormat(code, mask));
    return [storedText(value), ...this.codes.map((code) => showIn(code, value, this.styles.countsFrom1904, () => {}))];
  }

  /** Whether masking the words of its format is all that a number needs. */
  isMaskedByFormat(value: string, style: number, mask: Mask): boolean {
    const { code } = this.styles.formatOf(style);
    const masked = maskNumberFormat(code, mask);
    return masked !== code && mask(this.show(code, value)) === this.show(masked, value);
  }

  private show(code: string, value: string): string {
    const onDoubt = (): void => {
      this.hasDoubts = true;
    };
    return showIn(code, value, this.styles.countsFrom1904, onDoubt);
  }

  private showerOf(style: number): Show {
    const { code, isCertain } = this.styles.formatOf(style);
    this.hasDoubts ||= !isCertain;
    if (isGeneral(code)) return storedText;
    return fixed(code, (value) => {
      const known = this.remembered[style]?.get(value);
      if (known !== undefined) return known;
      if (++this.count % MOST_REMEMBERED === 0) this.remembered = [];
      const shown = this.show(code, value);
      this.remembered[style] ??= new Map();
      this.remembered[style].set(value.length > 12 ? structuredClone(value) : value, shown);
      return shown;
    });
  }
}
