// Makes a mask legal where it stands in XML.
import type { Edit } from '../engine/finder.js';
import { bytesIn, edited, type Region, repair, type Source, takeWholeEscapes } from './piece.js';

const REFERENCE = /&#?[\w.:\x80-\xff-]+;/g;
const CONTROLS = /[^\P{Cc}\t\r\n]/gu;
/** A mask that a vault puts back may hold the references that it was written with. */
const AMPERSAND = /&(?!(?:amp|lt|gt|quot|apos|#\d+|#x[\da-fA-F]+);)/g;
const ESCAPES: Readonly<Record<string, string>> = {
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  "'": '&apos;',
  ']': '&#93;',
};

const escaped = (mask: string, special: RegExp): string =>
  mask.replace(AMPERSAND, '&amp;').replace(special, (char) => ESCAPES[char]);

/** How far from its text a tag is sought. */
const NEAR = 1024;

/** A number or a date of a property list becomes a string, unless it is still a number. */
export function keepTypeOrDrop(region: Region, edits: Edit[], source: Source): void {
  const { start, end } = region;
  const opening = /<(integer|real|date)\s*>\s*$/.exec(bytesIn(source, start - NEAR, start));
  const closing = /^(\s*<\/)(\w+)/.exec(bytesIn(source, end, end + NEAR));
  if (opening === null || closing === null) return;
  const { 0: tag, 1: type } = opening;
  const number = type === 'real' ? /^-?\d+(?:\.\d+)?$/ : /^-?\d{1,18}$/;
  if (type !== 'date' && number.test(edited(region, edits, source))) return;
  for (const name of [start - tag.length + 1, end + closing[1].length])
    edits.push(repair(name, name + type.length, 'string'));
}

export function fitXml(region: Region, edits: Edit[], source: Source): void {
  const { kind, end } = region;
  const change = (fit: (mask: string) => string): void => {
    for (const edit of edits) edit.text = fit(edit.text);
  };
  change((mask) => mask.replace(CONTROLS, ' '));
  if (kind === 'comment') {
    if (/--|-$/.test(edited(region, edits, source))) change((mask) => mask.replaceAll('-', '*') || '*');
  } else if (kind === 'instruction') {
    if (edited(region, edits, source).includes('?>')) change((mask) => mask.replace(/[?>]/g, '*') || '*');
  } else if (kind === 'cdata') {
    if (edited(region, edits, source).includes(']]>')) change((mask) => `]]>${escaped(mask, /[<>\]]/g)}<![CDATA[`);
  } else {
    takeWholeEscapes(region, edits, source, REFERENCE);
    if (kind === 'uri') change((mask) => mask.replace(/^\[|\]$/g, '').replace(/[^\w.:/-]/gu, '_') || '_');
    else if (kind === 'attribute')
      change((mask) => escaped(mask, bytesIn(source, end, end + 1) === '"' ? /[<"]/g : /[<']/g));
    else {
      change((mask) => escaped(mask, /</g));
      if (edited(region, edits, source).includes(']]>')) change((mask) => escaped(mask, /[>\]]/g) || ' ');
    }
  }
}
