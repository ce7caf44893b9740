export const STATS_VERSION = 1;

export interface PartCount {
  term: string;
  count: number;
}

export interface TermCount {
  term: string;
  category?: string;
  count: number;
  /** With `people`, the matches among `count` that were one of the person's names alone. */
  parts?: PartCount[];
  /** With `people`, set on a name that this many people share. */
  sharedBy?: number;
}

export interface FileStats {
  path: string;
  bytesIn: number;
  replacements: number;
  terms: TermCount[];
  bytesOut?: number;
  invalidBytes?: number;
  /** Set by `--part K/N`. */
  part?: { index: number; of: number };
  /** Why the file was not finished. */
  error?: string;
  /** Why terms may have been missed in it. */
  warnings?: string[];
}

/** What a run hid. docs/stats.schema.json is its JSON Schema. */
export interface Stats {
  version: 1;
  complete: boolean;
  fingerprint: string;
  bytesIn: number;
  bytesOut: number;
  invalidBytes: number;
  replacements: number;
  termsTotal: number;
  termsMatched: number;
  /** By falling count, then in dictionary order. */
  terms: TermCount[];
  categories: Record<string, number>;
  files: FileStats[];
  /** The place in the dictionary of each of `terms`, by which a merge joins and orders them. */
  termIndexes?: number[];
  /** Set on a merge that is incomplete only for want of parts, which a later merge may bring. */
  awaitsParts?: true;
  /** Why terms may have been missed: in a stream, or for the command, in all files because of a list. */
  warnings?: string[];
  /** What --include and --exclude have left out. */
  excluded?: string[];
  /** The options of the command's run that differ from the defaults and shape the output. */
  settings?: Record<string, string | number | boolean | string[]>;
}

/** The field `warnings`, each once and in a fixed order, or no field if there are none. */
export function withWarnings(warnings: readonly string[]): { warnings?: string[] } {
  return warnings.length === 0 ? {} : { warnings: [...new Set(warnings)].sort() };
}

export function sumOfCounts(terms: readonly TermCount[]): number {
  return terms.reduce((sum, { count }) => sum + count, 0);
}

export function categoriesOf(terms: readonly TermCount[]): Record<string, number> {
  const totals = new Map<string, number>();
  for (const { category, count } of terms)
    if (category !== undefined) totals.set(category, (totals.get(category) ?? 0) + count);
  // This makes an own property even of "__proto__".
  return Object.fromEntries([...totals].sort((left, right) => right[1] - left[1]));
}
