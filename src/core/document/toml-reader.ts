import type { Engine } from '../engine/engine.js';
import type { Edit } from '../engine/finder.js';
import type { WarnAt } from '../errors.js';
import { once } from '../once.js';
import { brokenMasks, keepBlanksAfter } from './line-breaks.js';
import { DistinctNames } from './names.js';
import {
  type DocumentReader,
  edited,
  enclose,
  type Region,
  repair,
  type Source,
  takeWholeEscapes,
  textIn,
  unparsed,
} from './piece.js';
import { BARE_KEY, parseToml, type Token } from './toml-parse.js';
import { readingWhole } from './whole-file.js';

const ESCAPE = /\\(?:x\w{2}|u\w{4}|U\w{8}|[^\r\n])/g;
const CONTROLS = /[^\P{Cc}\t]/gu;
const WHOLE_NUMBER = /^[-+]?(?:0|[1-9]\d*)$/;

/** Escapes that the mask has stay, and so do the line breaks of its match. */
function inQuotes(mask: string, quote: string): string {
  const text = mask.replace(CONTROLS, (char) => (quote.length > 1 && /[\r\n]/.test(char) ? char : ' '));
  // A literal string has no escapes.
  if (quote[0] === "'") return text.replaceAll("'", '’');
  return text.replace(/\\(?:[\\"btnfr]|u[\da-fA-F]{4})|[\\"]/g, (found) => (found.length > 1 ? found : `\\${found}`));
}

/** Reads the file whole. With no fields to find, it is parsed only if it holds a match. */
export class TomlReader implements DocumentReader {
  readonly next: DocumentReader['next'];

  constructor({ fields }: Engine, warn: WarnAt) {
    this.next = readingWhole('TOML', warn, (source) => {
      const parse = once(() => parseToml(source, fields?.root));
      const regions = once(() => parse()?.tokens ?? unparsed(source.start, source.bytes).regions());
      return { ...source, regions, values: (fields && parse()?.values) ?? [] };
    });
  }

  fit(region: Region, edits: Edit[], source: Source): void {
    const token = region as Token;
    const { kind, quote, start, end } = token;
    if (kind === 'comment') {
      for (const edit of edits) edit.text = edit.text.replace(CONTROLS, ' ');
      return;
    }
    if (quote[0] === '"') takeWholeEscapes(token, edits, source, ESCAPE);
    for (const edit of edits) edit.text = inQuotes(edit.text, quote || '"');
    if (quote === '"""') brokenMasks(edits, source).forEach(keepBlanksAfter);
    const text = edited(token, edits, source);
    if (text === textIn(source, start, end)) return;
    if (token.key !== undefined) {
      const { key } = token;
      if (key.table.taken === undefined) {
        key.table.taken = new DistinctNames();
        for (const name of key.table.keys.keys()) key.table.taken.add(name);
      }
      key.suffix ??= key.table.taken.suffixFor(text);
      if (key.suffix !== '') edits.push(repair(end, end, key.suffix));
    }
    if (quote === '' && !(kind === 'key' ? BARE_KEY : WHOLE_NUMBER).test(text)) enclose(token, edits, '"');
  }
}
