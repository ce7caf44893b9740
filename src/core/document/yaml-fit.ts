// Makes a mask legal where it stands in YAML, for readers of versions 1.1 and 1.2 alike.
import type { Edit } from '../engine/finder.js';
import { isSecretKind, labelOf } from '../match/fields/siblings.js';
import { BASE64_KEYS, type Base64Fitter } from './base64-fit.js';
import { type BrokenMask, brokenMasks, keepBlanksAfter } from './line-breaks.js';
import { asName, DistinctNames } from './names.js';
import { bytesIn, edited, enclose, type Region, repair, type Source, takeWholeEscapes, textIn } from './piece.js';
import type { Collection, Node, Scalar } from './yaml-parse.js';

export const NOT_IN_ANCHOR: RegExp = /[^\w-]/gu;
const ESCAPE = /\\(?:x\w{2}|u\w{4}|U\w{8}|[^\r\n])/g;
const CONTROLS = /[^\P{Cc}\t]|[\u2028\u2029]/gu;
const NOT_PLAIN = /^$|^[\s,[\]{}#&*!|>'"%@`]|^[-?:](?:\s|$)|:(?:\s|$)|\s#|\s$/;
const NOT_PLAIN_IN_FLOW = /[,[\]{}?]|^:/;
const NOT_A_STRING =
  /^(?:~|=|<<|null|true|false|yes|no|on|off|y|n|[-+]?(?:\.inf|\.nan|0[xob][\da-f_]+|\.?\d[\d_:]*(?:\.[\d_]*)?(?:e[-+]?\d+)?)|\d{4}-\d\d?-\d\d?(?:[T ].*)?)$/i;
const WHOLE_NUMBER = /^\d+$/;
const BINARY_TAG = /^!(?:!?binary|<tag:yaml\.org,2002:binary>)$/;
const TYPE_TAG = /^!!(?:int|float|bool|null|timestamp|binary)$/;

const isLineStart = (source: Source, at: number): boolean =>
  /(?:^|[\r\n]|\xef\xbb\xbf)$/.test(bytesIn(source, at - 3, at));

function needsQuotes(scalar: Scalar, text: string, source: Source): boolean {
  if (NOT_PLAIN.test(text) || (scalar.isInFlow && NOT_PLAIN_IN_FLOW.test(text))) return true;
  if (/^(?:---|\.\.\.)/.test(text) && isLineStart(source, scalar.start)) return true;
  return NOT_A_STRING.test(text) && !WHOLE_NUMBER.test(text + bytesIn(source, scalar.start, scalar.end));
}

function keepKeyApart(key: Scalar, edits: Edit[], source: Source): void {
  const { mapping } = key;
  if (mapping === undefined) return;
  if (mapping.keys === undefined) {
    mapping.keys = new DistinctNames();
    for (const [index, item] of mapping.items.entries())
      if (index % 2 === 0 && 'event' in item) mapping.keys.add(textIn(source, item.start, item.end));
  }
  const text = edited(key, edits, source);
  const suffix = text === textIn(source, key.start, key.end) ? '' : mapping.keys.suffixFor(text);
  if (suffix !== '') edits.push(repair(key.end, key.end, suffix));
}

/** A match that was found by decoding may have taken the indentation of its later lines. */
function keepIndentation({ start }: Scalar, edits: Edit[], source: Source): void {
  for (const edit of edits) {
    if (edit.entry >= 0 || edit.start === start || !isLineStart(source, edit.start)) continue;
    const [indent] = /^ */.exec(bytesIn(source, edit.start, edit.end)) as RegExpExecArray;
    edit.start += indent.length;
    edit.text = [...edit.text].slice(indent.length).join('');
  }
}

/** The first line sets the indentation, so it must not come to begin with a blank. */
function fitBlock({ start, event }: Scalar, edits: Edit[]): void {
  const indent = ' '.repeat(event.indent);
  for (const edit of edits)
    edit.text = edit.text.replace(new RegExp(`(\\r\\n?|\\n)(?:${indent})?`, 'g'), `$1${indent}`);
  if (edits[0].start === start) edits[0].text = edits[0].text.trimStart() || '-';
}

/** A mask that is put back by a vault may hold the escapes that it was written with. */
function escapeIn(quote: string, mask: string, restores: boolean): string {
  if (quote === "'") return mask.replace(restores ? /''?/g : /'/g, "''");
  const special = restores ? /\\[\\"/nrtxuU]|[\\"\p{Cc}]/gu : /[\\"\p{Cc}]/gu;
  return mask.replace(special, (found) => (found.length > 1 ? found : JSON.stringify(found).slice(1, -1)));
}

/** Puts a plain scalar in the quotes that change least of it. */
function quote(scalar: Scalar, edits: Edit[], source: Source): void {
  const { start, end } = scalar;
  const bytes = bytesIn(source, start, end);
  const mark = /["\\]/.test(bytes) ? "'" : '"';
  const isKept = (at: number): boolean => !edits.some((edit) => edit.start <= at && at < edit.end);
  const inner = mark === '"' ? [] : [...bytes.matchAll(/'/g)].map(({ index }) => start + index).filter(isKept);
  for (const edit of edits) edit.text = escapeIn(mark, edit.text, false);
  enclose(scalar, edits, mark);
  for (const at of inner) edits.push(repair(at, at + 1, "''"));
}

function mustBeBase64({ tag, key, parent }: Scalar, source: Source): boolean {
  const textOf = (node: Node | Region | undefined): string =>
    node !== undefined && 'start' in node ? bytesIn(source, node.start, node.end) : '';
  const isSecret = (object: Collection): boolean => {
    const { items } = object;
    object.isSecret ??= items.some(
      (item, index) => index % 2 === 0 && labelOf(textOf(item)) === 'kind' && isSecretKind(textOf(items[index + 1])),
    );
    return object.isSecret;
  };
  if (BINARY_TAG.test(textOf(tag)) || BASE64_KEYS.includes(textOf(key))) return true;
  const around = key && textOf(parent.key);
  return around === 'binaryData' || (around === 'data' && isSecret(parent.parent as Collection));
}

/**
 * Keeps the value around a mask as it was, where line breaks are folded. If they cannot stay in the match, they are
 * taken out and returned, to be written after the scalar.
 */
function keepFolding({ kind, end }: Scalar, broken: BrokenMask): string {
  const { edits, gaps, after } = broken;
  const standsForBlank = gaps.length === 1 && /^(?:\r\n?|\n)[ \t]*$/.test(gaps[0]) && /^ [^\s]/.test(after);
  if (kind === 'block' ? edits[edits.length - 1].end === end : standsForBlank) return '';
  if (kind === 'double') {
    keepBlanksAfter({ ...broken, gaps: ['\\'] });
    for (const [index, gap] of gaps.entries()) {
      if (gap[0] === '\\') continue;
      edits[index].text += '\\';
      edits[index].end += gap.search(/[\r\n]/);
    }
    return '';
  }
  for (const [index, edit] of edits.slice(1).entries()) edit.start = edits[index].end;
  return gaps.join('');
}

export function fitYaml(region: Region, edits: Edit[], source: Source, restores: boolean, base64: Base64Fitter): void {
  const { kind, start, end } = region;
  if (kind !== 'double' && kind !== 'block') for (const edit of edits) edit.text = edit.text.replace(CONTROLS, ' ');
  if (kind === 'comment') return;
  if (kind === 'tag') {
    for (const edit of edits) edit.text = (edit.start === region.start ? '!' : '') + asName(edit.text, NOT_IN_ANCHOR);
    return;
  }
  const scalar = region as Scalar;
  keepIndentation(scalar, edits, source);
  if (mustBeBase64(scalar, source) && base64.fit({ start, bytes: bytesIn(source, start, end) }, edits)) {
    if (kind === 'plain' && edits[0].text.trim() === '') edits[0].text = `""${edits[0].text}`;
    return;
  }
  if (kind === 'block') fitBlock(scalar, edits);
  else if (kind !== 'plain') {
    takeWholeEscapes(scalar, edits, source, kind === 'double' ? ESCAPE : /''/g);
    for (const edit of edits) edit.text = escapeIn(kind === 'double' ? '"' : "'", edit.text, restores);
  }
  const breaks = scalar.isLiteral ? [] : brokenMasks(edits, source).map((broken) => keepFolding(scalar, broken));
  keepKeyApart(scalar, edits, source);
  // Dashes that begin a line would begin a document.
  for (const edit of edits)
    if (edit.start > scalar.start && /^[-.]/.test(edit.text) && isLineStart(source, edit.start))
      edit.text = ` ${edit.text}`;
  const text = edited(scalar, edits, source);
  if (kind === 'plain' && needsQuotes(scalar, text, source)) quote(scalar, edits, source);
  const after = end + Number(kind === 'single');
  if (breaks.some(Boolean)) edits.push(repair(after, after, breaks.join('')));
  const { tag } = scalar;
  const type = tag && TYPE_TAG.exec(bytesIn(source, tag.start, tag.end))?.[0];
  const keepsType = type === '!!binary' ? /^[A-Za-z\d+/=\s]*$/.test(text) : NOT_A_STRING.test(text);
  if (tag && type && !keepsType) edits.push(repair(tag.start, tag.end, '!!str'));
}
