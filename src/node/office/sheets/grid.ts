// Masks a part that is mostly rows or strings. Those take a quick way, and what is around them takes the general one.
import { StringDecoder } from 'node:string_decoder';
import { writeTo } from '../../archive/member.js';
import { asBuffer } from '../../files/byte-reader.js';
import type { Chunks } from '../../files/input.js';
import type { Output } from '../../files/output.js';
import type { OfficeDocument, PartRules } from '../kind.js';
import { PartMasker } from '../part-masker.js';
import { damagedPart, unreadPart } from '../xml-scanner.js';
import { ATTRIBUTES, NS } from './markup.js';
import { Cutter } from './pieces.js';

/** Small enough for the young generation of the heap. */
const BATCH_BYTES = 48 * 1024;
const LONGEST_HELD = 256 * 2 ** 20;
const ROOT = new RegExp(`<([^\\s?!>/]+)${ATTRIBUTES}>`);

interface Grid {
  /** The element that holds the items, which may be the root. */
  readonly holder: string;
  readonly item: string;
  /** Takes whole items. */
  mask(xml: string): string;
}

export async function* textsOf(chunks: Chunks): AsyncGenerator<string> {
  const decoder = new StringDecoder();
  for await (const chunk of chunks)
    for (let at = 0; at < chunk.length; at += BATCH_BYTES)
      yield decoder.write(asBuffer(chunk).subarray(at, at + BATCH_BYTES));
}

export function gridRules(document: OfficeDocument, name: string, around: PartRules, grid: Grid): PartRules {
  const path = `${document.package.name}!${name}`;
  const opening = new RegExp(`<(${NS}${grid.holder})${ATTRIBUTES}>`);
  const whole = async (chunks: Chunks, output: Output | undefined): Promise<boolean> => {
    let hasChanged = false;
    const write = (before: string, after: string): Promise<void> => {
      hasChanged ||= after !== before;
      return writeTo(output, output ? [Buffer.from(after)] : []);
    };
    const generally = async (xml: string): Promise<string> => {
      const pieces: Buffer[] = [];
      const done = async (): Promise<void> => {};
      const sink = {
        write: (bytes: Uint8Array) => void pieces.push(Buffer.from(bytes)),
        drain: done,
        commit: done,
        discard: done,
      };
      await new PartMasker(document, name, around, sink).run([Buffer.from(xml)] as unknown as Chunks);
      return Buffer.concat(pieces).toString();
    };
    const afterOpening = (xml: string): number => {
      const found = opening.exec(xml);
      return found ? found.index + found[0].length : -1;
    };
    const cutter = new Cutter(grid.item);
    /** The text before the items, and then that after them. */
    let [held, starts, closing] = ['', '', ''];
    let stage: 'before' | 'items' | 'after' = 'before';
    for await (let text of textsOf(chunks)) {
      if (held.length + cutter.heldLength > LONGEST_HELD)
        throw unreadPart(path, `a row, or what is not rows, spans over ${LONGEST_HELD / 2 ** 20} MiB`);
      if (stage !== 'items') held += text;
      if (stage === 'before' && held.slice(-text.length - BATCH_BYTES).includes(grid.holder) && opening.test(held)) {
        const [tag, holder] = opening.exec(held) as RegExpExecArray;
        const [rootTag, root] = ROOT.exec(held) as RegExpExecArray;
        const head = held.slice(0, afterOpening(held));
        [starts, closing, text] = [root === holder ? tag : rootTag + tag, `</${holder}`, held.slice(head.length)];
        const masked = await generally(`${head}${closing}>${root === holder ? '' : `</${root}>`}`);
        await write(head, masked.slice(0, afterOpening(masked)));
        [stage, held] = ['items', ''];
      }
      if (stage !== 'items') continue;
      const items = cutter.push(text, false);
      // A control's anchor, which follows the rows, has a `row` of its own.
      if (!items.includes(closing) && !cutter.holds(closing)) {
        if (items !== '') await write(items, grid.mask(items));
        continue;
      }
      const rest = items + cutter.push('', true);
      const last = rest.slice(0, rest.indexOf(closing));
      await write(last, grid.mask(last));
      [stage, held] = ['after', rest.slice(last.length)];
    }
    if (stage === 'items') throw damagedPart(path);
    const masked = await generally(starts + held);
    await write(held, stage === 'after' ? masked.slice(afterOpening(masked)) : masked);
    return hasChanged;
  };
  return { whole };
}
