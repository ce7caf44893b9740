// Cuts edits to the regions that they lie in, so that the punctuation and indentation within a match stay.
import type { Edit } from '../engine/finder.js';
import { bytesIn, type Region, regionAfter, type Source, textIn } from './piece.js';

const LINE_BREAK = /\r\n?|\n/g;

/** A mask holds the line breaks of its match, last of all if it is no fill. */
function linesOf(edit: Edit, source: Source): Edit[] {
  const bytes = bytesIn(source, edit.start, edit.end);
  if (!/[\r\n]/.test(bytes)) return [edit];
  const breaks = [...bytes.matchAll(/(?:\r\n?|\n)[ \t]*/g)];
  const texts = edit.text.split(LINE_BREAK);
  texts.unshift(texts.splice(0, Math.max(1, texts.length - breaks.length)).join('\n'));
  return [undefined, ...breaks].map((before, line) => {
    const indent = before?.[0].replace(LINE_BREAK, '').length ?? 0;
    return {
      ...edit,
      start: edit.start + (before === undefined ? 0 : before.index + before[0].length),
      end: edit.start + (breaks[line]?.index ?? bytes.length),
      text: [...(texts[line] ?? '')].slice(indent).join(''),
      entry: line === 0 ? edit.entry : -1,
    };
  });
}

/** An edit that touches no region gets one of the kind `syntax`. */
export function shareOut(
  edits: readonly Edit[],
  regions: readonly Region[],
  source: Source,
  maskChar: string,
): Map<Region, Edit[]> {
  const editsIn = new Map<Region, Edit[]>();
  const add = (region: Region, edit: Edit): void =>
    void (editsIn.get(region)?.push(edit) ?? editsIn.set(region, [edit]));
  for (const edit of edits) {
    const first: Region | undefined = regions[regionAfter(regions, edit.start)];
    if (first === undefined || first.start >= edit.end) {
      add({ start: edit.start, end: edit.end, kind: edit.start < edit.end ? 'syntax' : 'text' }, edit);
      continue;
    }
    const isInside = first.start <= edit.start && edit.end <= first.end;
    if (isInside && (first.kind === 'text' || first.isVerbatim || !/[\r\n]/.test(edit.text))) {
      add(first, edit);
      continue;
    }
    const isFill = edit.text.includes(maskChar) && edit.text.replaceAll(maskChar, '').trim() === '';
    let { entry } = edit;
    let mask = '';
    for (const line of linesOf(edit, source)) {
      mask += line.text;
      for (let index = regionAfter(regions, line.start); regions[index]?.start < line.end; index++) {
        const [start, end] = [Math.max(line.start, regions[index].start), Math.min(line.end, regions[index].end)];
        if (start >= end) continue;
        const text = isFill
          ? textIn(source, start, end).replace(/[^\t\p{M}]|(\p{M})/gu, (_, mark) => (mark ? '' : maskChar))
          : mask;
        add(regions[index], { ...line, start, end, text, entry });
        [entry, mask] = [-1, ''];
      }
    }
    // A match of white space alone still counts.
    if (entry >= 0) add({ start: edit.start, end: edit.start, kind: 'text' }, { ...edit, end: edit.start, text: '' });
  }
  return editsIn;
}
