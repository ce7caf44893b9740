// Numbers and dates as a sheet shows them.
import { loadNumberFormats } from '../../libraries.js';
import { isTrue, type XmlPart } from '../xml-part.js';

/** The formats that ECMA-376 gives numbers to, as a sheet in English shows them. Those with an exponent are read in full. */
const BUILT_IN: Readonly<Record<string, string>> = {
  0: 'General',
  1: '0',
  2: '0.00',
  3: '#,##0',
  4: '#,##0.00',
  5: '$#,##0;($#,##0)',
  6: '$#,##0;($#,##0)',
  7: '$#,##0.00;($#,##0.00)',
  8: '$#,##0.00;($#,##0.00)',
  9: '0%',
  10: '0.00%',
  11: 'General',
  12: '# ?/?',
  13: '# ??/??',
  14: 'm/d/yyyy',
  15: 'd-mmm-yy',
  16: 'd-mmm',
  17: 'mmm-yy',
  18: 'h:mm AM/PM',
  19: 'h:mm:ss AM/PM',
  20: 'h:mm',
  21: 'h:mm:ss',
  22: 'm/d/yyyy h:mm',
  31: 'yyyy"年"m"月"d"日"',
  37: '#,##0;(#,##0)',
  38: '#,##0;(#,##0)',
  39: '#,##0.00;(#,##0.00)',
  40: '#,##0.00;(#,##0.00)',
  41: '#,##0;(#,##0);"-"',
  42: '$#,##0;$(#,##0);$"-"',
  43: '#,##0.00;(#,##0.00);"-"',
  44: '$#,##0.00;$(#,##0.00);$"-"',
  45: 'mm:ss',
  46: '[h]:mm:ss',
  47: 'mm:ss.0',
  48: 'General',
  49: '@',
};

/** These differ between Japanese, Chinese and Korean Excel, and the file does not say which wrote it. */
const LIKELIEST: Readonly<Record<string, string>> = Object.fromEntries(
  Object.entries({
    'm/d/yy': [30],
    'h"時"mm"分"': [32],
    'h"時"mm"分"ss"秒"': [33],
    'yyyy"年"m"月"': [27, 34, 36, 50, 52, 55, 57],
    'm"月"d"日"': [28, 29, 35, 51, 53, 54, 56, 58],
  }).flatMap(([format, ids]) => ids.map((id) => [id, format])),
);
const KOREAN: Readonly<Record<string, string>> = { 31: 'yyyy"년" mm"월" dd"일"' };
const HANGUL_CHARSET = '129';

const DAYS_TO_1904 = 1462;
const DAYS_TO_1970 = 25_569;

/** Excel would round a long number to 4.11E+15, which no text holds. Of a fraction it keeps 15 digits. */
export function inFull(value: string): string {
  if (/^-?\d+$/.test(value)) return value;
  const number = Number(value);
  if (Number.isNaN(number)) return value;
  return String(Number.isInteger(number) ? number : Number(number.toPrecision(15)));
}

/** The day's number, counted from 1900, of a date or time in ISO 8601. */
function serialOf(iso: string): number {
  const whole = /^T?\d\d:/.test(iso) ? `1899-12-30T${iso.replace('T', '')}` : iso;
  return Date.parse(/T[\d:.]+$/.test(whole) ? `${whole}Z` : whole) / 86_400_000 + DAYS_TO_1970;
}

export interface NumberStyles {
  readonly countsFrom1904: boolean;
  /** Each format that some style has. */
  readonly codes: readonly string[];
  formatOf(style: number): { code: string; isCertain: boolean };
}

export function numberStyles(styles: XmlPart, workbook: XmlPart): NumberStyles {
  const countsFrom1904 = isTrue(workbook.elements('workbook', 'workbookPr')[0]?.date1904);
  // Conditional formats have numbered formats of their own, elsewhere in this part.
  const own = new Map(styles.elements('numFmts', 'numFmt').map(({ numFmtId, formatCode }) => [numFmtId, formatCode]));
  const ids = styles.elements('cellXfs', 'xf').map(({ numFmtId }) => numFmtId);
  const local = styles.elements('font', 'charset')[0]?.val === HANGUL_CHARSET ? KOREAN : {};
  const formatOf: NumberStyles['formatOf'] = (style) => {
    const id = ids[style] ?? '0';
    const certain = own.get(id) ?? local[id] ?? BUILT_IN[id];
    return { code: certain ?? LIKELIEST[id] ?? '', isCertain: certain !== undefined };
  };
  return { countsFrom1904, formatOf, codes: [...new Set(ids.map((_, style) => formatOf(style).code))] };
}

export const isGeneral = (format: string): boolean => /^(?:general|@|)$/i.test(format);

/** The value is a number, or a date in ISO 8601. */
export function showIn(format: string, value: string, countsFrom1904: boolean, onDoubt: () => void): string {
  const isIsoDate = Number.isNaN(Number(value));
  const plain = inFull(value);
  if (isGeneral(format)) return plain;
  const library = loadNumberFormats();
  try {
    const { year, month, day } = library.getFormatDateInfo(format);
    const shift = countsFrom1904 && (year || month || day) ? DAYS_TO_1904 : 0;
    const number = isIsoDate ? serialOf(value) : Number(value) + shift;
    if (!Number.isNaN(number)) return library.format(format, number, { nbsp: false });
  } catch {
    // The library does not know every format, such as those with a Japanese era.
  }
  onDoubt();
  return plain;
}
