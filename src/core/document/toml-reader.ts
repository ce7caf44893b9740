import type { Engine } from '../engine/engine.js';
import type { Edit } from '../engine/finder.js';
import { option, type WarnAt } from '../errors.js';
import { once } from '../once.js';
import { DistinctNames } from './names.js';
import {
  type DocumentReader,
  edited,
  enclose,
  LONGEST_PIECE,
  type Piece,
  type Region,
  repair,
  type Source,
  takeWholeEscapes,
  textIn,
  unparsed,
} from './piece.js';
import { BARE_KEY, parseToml, type Token } from './toml-parse.js';

const TOO_LONG = `this TOML is over ${LONGEST_PIECE / 2 ** 20} MiB, so it is read as text, where a mask may not fit; split it, or use ${option('format', 'text')}`;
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
  private readonly engine: Engine;
  private readonly warn: WarnAt;
  private isText = false;

  constructor(engine: Engine, warn: WarnAt) {
    this.engine = engine;
    this.warn = warn;
  }

  next(source: Source, isLast: boolean): Piece | undefined {
    const { start, bytes } = source;
    if (!this.isText && bytes.length > LONGEST_PIECE) {
      this.warn(TOO_LONG, start);
      this.isText = true;
    }
    if (this.isText) return unparsed(start, bytes);
    if (!isLast) return undefined;
    const { fields } = this.engine;
    const parse = once(() => parseToml(source, fields?.root));
    const regions = once(() => parse()?.tokens ?? unparsed(start, bytes).regions());
    return { start, bytes, regions, values: (fields && parse()?.values) ?? [] };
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
