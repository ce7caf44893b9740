import { MaskpipeError, type Warn } from '../errors.js';

/** A dictionary file's text, and what its reader needs to speak of it. */
export interface Source {
  readonly name: string;
  readonly text: string;
  /** The columns, or the keys of an entry object, that hold the terms in place of `term`. */
  readonly termColumns: readonly string[];
  /** Of a table, if it is known. */
  readonly delimiter?: string | undefined;
  /** Gathers those of them that the file has. */
  readonly usedColumns: Set<string>;
  readonly warn: Warn;
}

export function sourceError({ name }: Pick<Source, 'name'>, line: number, problem: string): MaskpipeError {
  return new MaskpipeError('INVALID_DICTIONARY', `${name}:${line}: ${problem}`);
}

/** Passes on the first warning of each kind, so that a million odd rows make one line. */
export function warnOncePerKind(source: Source): (line: number, problem: string) => void {
  const given = new Set<string>();
  return (line: number, problem: string): void => {
    if (!given.has(problem)) source.warn(`${source.name}:${line}: ${problem}`);
    given.add(problem);
  };
}

export function countLineFeeds(text: string): number {
  let count = 0;
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) count++;
  return count;
}

/** The form in which headers and keys are compared. */
export const headerName = (text: string): string =>
  /^[!-~]*$/.test(text) ? text.toLowerCase() : text.trim().normalize('NFC').replace(/\s+/g, ' ').toLowerCase();

export const withLineFeeds = (text: string): string => (text.includes('\r') ? text.replace(/\r\n?/g, '\n') : text);
