// Texts with codes in them: headers and footers, and number formats. Only what is shown is searched, and as it is shown.
import type { Mask } from './names.js';

/** A font, a colour, a size, or a letter such as that of the page's number. */
const HEADER_TOKEN = /&"[^"]*"|&K(?:[\da-f]{6}|\d\d[+-]\d{3})|&\d+|&[^&]|(&&|[^&]|&$)/gisu;
/** These change only how the text looks, so a term may run across them. */
const LOOK = /^&(?:["K\d]|[BIUESXYOH]$)/i;

export function maskHeaderFooter(source: string, mask: Mask): string {
  let output = '';
  let text = '';
  /** The codes among the text, by the index of the character that they precede. */
  let looks: [at: number, code: string][] = [];
  const flush = (): void => {
    const masked = text === '' ? '' : mask(text);
    let copied = 0;
    for (const [at, code] of [...looks, [text.length, ''] as const]) {
      const end = placeIn(masked, text, at);
      const piece = masked.slice(copied, end).replaceAll('&', '&&');
      // A digit would be read as more of the size before it.
      output += (/(?<!&)(?:&&)*&\d+$/.test(output.slice(-40)) && /^\d/.test(piece) ? ' ' : '') + piece + code;
      copied = Math.max(copied, end);
    }
    [text, looks] = ['', []];
  };
  for (const [token, character] of source.matchAll(HEADER_TOKEN)) {
    if (character !== undefined) text += character === '&&' ? '&' : character;
    else if (token.startsWith('&"')) looks.push([text.length, maskFont(token, mask)]);
    else if (LOOK.test(token)) looks.push([text.length, token]);
    else {
      flush();
      output += token;
    }
  }
  flush();
  return output;
}

const maskFont = (code: string, mask: Mask): string =>
  code.replace(/(?<=^&")[^,"]+/, (font) => mask(font).replace(/[,"]/g, '_'));

/** Where an index of a text is in its masked form. One among masks of another length moves to their end. */
function placeIn(masked: string, text: string, at: number): number {
  if (masked.length === text.length || masked.startsWith(text.slice(0, at)))
    return at === text.length ? masked.length : at;
  let kept = 0;
  while (kept < text.length - at && masked.at(-1 - kept) === text.at(-1 - kept)) kept++;
  return masked.length - kept;
}

/** A currency, another code in brackets, a padding or fill, or a run of literal text. */
const FORMAT_TOKEN = /\[\$([^\]-]+)([^\]]*)\]|\[[^\]]*\]|[_*].|((?:"[^"]*"|\\.|[ ()$+:'&-]|[^\0-\x7f])+)/gsu;

export const maskNumberFormat = (code: string, mask: Mask): string =>
  code.replace(FORMAT_TOKEN, (token, currency?: string, locale?: string, literal?: string) => {
    if (currency !== undefined) {
      const masked = mask(currency);
      return masked === currency ? token : `[$${masked.replace(/[[\]"-]/g, '_')}${locale}]`;
    }
    if (literal === undefined) return token;
    const text = literal.replace(/"([^"]*)"|\\(.)/gsu, '$1$2');
    const masked = mask(text);
    return masked === text ? token : `"${masked.replaceAll('"', '"\\""')}"`;
  });
