// --term-column [CATEGORY=]COLUMN[+COLUMN…]
import { headerName } from './source.js';

export interface TermColumn {
  /** As it was given. */
  readonly spec: string;
  /** The cells under these names, joined by spaces, are one term. */
  readonly names: readonly string[];
  readonly category?: string;
}

export const DEFAULT_COLUMN: TermColumn = { spec: 'term', names: ['term'] };

/** The readings of a spec, the most literal first, so that a header spelt exactly so wins. */
function readingsOf(spec: string): TermColumn[] {
  const [, category, rest] = /^([^=]+)=(.+)$/s.exec(spec) ?? [];
  const forms = (text: string): string[][] => [[headerName(text)], text.split('+').map(headerName)];
  return [
    ...forms(spec).map((names) => ({ spec, names })),
    ...(rest === undefined ? [] : forms(rest).map((names) => ({ spec, names, category }))),
  ];
}

/** Those of the specs that a header, or the keys of an entry, can serve. */
export function columnsAmong(specs: readonly string[], header: readonly string[]): TermColumn[] {
  const known = new Set(header.map(headerName));
  return specs.flatMap((spec) => readingsOf(spec).find(({ names }) => names.every((name) => known.has(name))) ?? []);
}

export const joinCells = (cells: readonly (string | undefined)[]): string => cells.filter(Boolean).join(' ');
