// The little of XML that cells and shared strings are made of. There are millions of them, so they are read by patterns.
import type { Finding } from '../../files/context.js';
import { NAMED } from '../xml-text.js';

/** Any namespace's prefix. */
export const NS: string = String.raw`(?:[\w.-]+:)?`;
export const ATTRIBUTES: string = `(?:\\s+[^\\s=>/]+\\s*=\\s*(?:"[^"]*"|'[^']*'))*\\s*`;

const SPELLED = /<!\[CDATA\[(.*?)\]\]>|<!--.*?-->|&(?:#(\d+)|#x([\da-fA-F]+)|(\w+));/gs;

export const fromXml = (xml: string): string =>
  /[&<]/.test(xml)
    ? xml.replace(SPELLED, (token, data, decimal, hex, name) => {
        if (token[0] === '<') return data ?? '';
        return name ? (NAMED[name] ?? token) : String.fromCodePoint(Number(decimal ?? `0x${hex}`));
      })
    : xml;

export const toXml = (text: string): string =>
  text.replace(/[&<>]/g, (mark) => (mark === '&' ? '&amp;' : mark === '<' ? '&lt;' : '&gt;'));

/** Excel writes a character that XML cannot hold as `_x000D_`. */
export const fromExcel = (text: string): string =>
  text.includes('_x')
    ? text.replace(/_x([\da-fA-F]{4})_/g, (_, code) => String.fromCharCode(Number.parseInt(code, 16)))
    : text;

const toExcel = (text: string): string =>
  text.replace(
    /_(?=x[\da-fA-F]{4}_)|[^\t\n -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu,
    (mark) => `_x${mark.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}_`,
  );

export const textOf = (xml: string): string => fromExcel(fromXml(xml));
export const spelled = (text: string): string => toXml(toExcel(text));

export const attributePattern = (name: string): RegExp => new RegExp(`\\s${name}\\s*=\\s*["']([^"']*)["']`);

/** Its groups are the prefix, the attributes and the content. */
export const elementPattern = (name: string, flags: string): RegExp =>
  new RegExp(`<(${NS})${name}(${ATTRIBUTES})(?:/>|>(.*?)</\\1${name}\\s*>)`, `s${flags}`);

/** A shared string. */
export const ITEM: RegExp = elementPattern('si', 'g');
const RUN = elementPattern('t', 'g');
const READING = elementPattern('rPh', 'g');
const ONE_RUN = /^<t(?: xml:space="preserve")?>([^<]*)<\/t>$/;

const joinedRuns = (xml: string): string => Array.from(xml.matchAll(RUN), ([, , , run = '']) => textOf(run)).join('');

/** Of the content of a shared or an inline string. */
export function richText(xml: string): string {
  const only = ONE_RUN.exec(xml);
  return only ? textOf(only[1]) : joinedRuns(xml.replace(READING, ''));
}

/** The pronunciation that Japanese Excel stores with a text, in its pieces and whole. */
export function readingsOf(xml: string): string[] {
  const pieces = Array.from(xml.matchAll(READING), ([reading]) => joinedRuns(reading));
  return pieces.length > 1 ? [...pieces, pieces.join('')] : pieces;
}

export const run = (prefix: string, text: string): string =>
  `<${prefix}t xml:space="preserve">${spelled(text)}</${prefix}t>`;

/** A mask as long as its match is shared among the match's runs, and another goes in the first. The pronunciation is dropped. */
export function editedRichText(xml: string, edits: readonly Finding[]): string {
  let end = 0;
  return xml.replace(READING, '').replace(RUN, (token, prefix: string, _, content = '') => {
    const text = textOf(content);
    const start = end;
    end += text.length;
    let [result, copied] = ['', 0];
    for (const edit of edits) {
      if (edit.end <= start || edit.start >= end) continue;
      const isShared = edit.text.length === edit.end - edit.start && !/[\ud800-\udfff]/.test(edit.text);
      const share = edit.text.slice(Math.max(0, start - edit.start), end - edit.start);
      result +=
        text.slice(copied, Math.max(0, edit.start - start)) + (isShared ? share : edit.start >= start ? edit.text : '');
      copied = edit.end - start;
    }
    return copied === 0 ? token : run(prefix, result + text.slice(copied));
  });
}
