import type { Region, Source } from '../piece.js';
import type { Column } from './schema.js';

export interface NumberedSource extends Source {
  /** That of its first byte. */
  readonly line: number;
}

/** It leaves out its quotes, and the marks of a comment. A `cell` is a value in the rows after `COPY`. */
export interface Token extends Region {
  readonly kind: 'word' | 'quoted name' | 'number' | 'hex' | 'string' | 'cell' | 'comment';
  readonly source: NumberedSource;
  /** What ends it, such as its quote. A word has the quote that it would take. */
  readonly closer: string;
  /** It was too long to hold, and this is a part of it. */
  readonly isPart: boolean;
  /** Of a value. */
  column: Column | undefined;
  /** What the statement needs it to be: a role that exists, the size of a type, a sequence's value, or a function's code. */
  use: 'role' | 'size' | 'sequence' | 'code' | undefined;
}

export const newToken = (
  kind: Token['kind'],
  source: NumberedSource,
  from: number,
  to: number,
  closer: string,
  isPart = false,
): Token => ({
  start: source.start + from,
  end: source.start + to,
  kind,
  isVerbatim: true,
  source,
  closer,
  isPart,
  column: undefined,
  use: undefined,
});

export function countLines(bytes: string, end: number): number {
  let count = 0;
  for (let at = bytes.indexOf('\n'); at >= 0 && at < end; at = bytes.indexOf('\n', at + 1)) count++;
  return count;
}

export const lineOf = ({ source, start }: Token): number =>
  source.line + countLines(source.bytes, start - source.start);
