// The command's own flags. With those of the library's options they make the one table of flags.
import { MaskpipeError } from '../core/errors.js';
import { type Flag, flagOf } from '../core/options/kinds.js';
import { type MaskOptions, OPTIONS } from '../core/options/table.js';

/** `-d` and `-t`, in the order given, since the earlier entry wins. */
export type TermSource = { file: string } | { term: string };

export interface Share {
  index: number;
  of: number;
}

export interface CommandFlag<Value = unknown> extends Flag {
  /** Makes the value of the text, where the form does not say how. */
  parse?(text: string): Value;
}

const flag = <Value>(row: CommandFlag<Value>): CommandFlag<Value> => row;

export const wholeNumber = (text: string): number => (/^\d+$/.test(text) ? Number(text) : Number.NaN);

function jobs(text: string): number {
  if (wholeNumber(text) >= 1 && wholeNumber(text) <= 256) return wholeNumber(text);
  throw new MaskpipeError('INVALID_OPTION', '--jobs must be a whole number from 1 to 256');
}

export function shareOf(name: string, text: string): Share {
  const [index, of, ...more] = text.split('/').map(wholeNumber);
  if (index >= 1 && index <= of && of <= 1e6 && more.length === 0) return { index, of };
  throw new MaskpipeError(
    'INVALID_OPTION',
    `${name} must be K/N with K from 1 to N and N up to 1,000,000, as in ${name} 2/8`,
  );
}

const OWN_FLAGS = {
  dictionary: flag<TermSource[]>({
    group: 'Dictionaries',
    short: 'd',
    argument: 'file',
    form: 'repeated',
    help: 'terms in text, CSV, JSON or a workbook, a compiled file, or builtin:NAME (repeats)',
    parse: (file) => [{ file }],
  }),
  term: flag<TermSource[]>({
    group: 'Dictionaries',
    short: 't',
    argument: 'text',
    form: 'repeated',
    help: 'one literal term (repeats)',
    parse: (term) => [{ term }],
  }),
  termColumn: flag<string[]>({
    group: 'Dictionaries',
    argument: 'name',
    form: 'repeated',
    help: 'the column of the terms, or CATEGORY=COLUMN+COLUMN to join cells (repeats)',
  }),
  dictionaryEncoding: flag<string>({
    group: 'Dictionaries',
    argument: 'name',
    help: 'for a dictionary that is not UTF-8, UTF-16 or Windows-1252',
  }),
  allow: flag<string[]>({
    group: 'Dictionaries',
    argument: 'file',
    form: 'repeated',
    help: 'phrases inside which nothing is masked (repeats)',
  }),
  config: flag<string>({
    group: 'Dictionaries',
    argument: 'file',
    help: 'settings in JSON, whose keys are these flags in camelCase',
  }),
  maskNames: flag<boolean>({
    group: 'Trees and archives',
    help: 'with --out-dir, mask the names of files and folders too',
  }),
  include: flag<string[]>({
    group: 'Trees and archives',
    argument: 'pattern',
    form: 'repeated',
    help: 'only files that match this gitignore pattern (repeats)',
  }),
  exclude: flag<string[]>({
    group: 'Trees and archives',
    argument: 'pattern',
    form: 'repeated',
    help: 'leave out what matches this pattern (repeats)',
  }),
  excludeFrom: flag<string[]>({
    group: 'Trees and archives',
    argument: 'file',
    form: 'repeated',
    help: 'leave out what a file of such patterns names (repeats)',
  }),
  output: flag<string>({
    group: 'Output',
    short: 'o',
    argument: 'file',
    help: 'write here, not to standard output; compressed as its name says',
  }),
  outDir: flag<string>({ group: 'Output', argument: 'folder', help: 'mirror the inputs into this folder' }),
  inPlace: flag<boolean>({ group: 'Output', help: 'replace each input that has a match' }),
  quiet: flag<boolean>({ group: 'Output', short: 'q', help: 'no progress bar or summary' }),
  stats: flag<string | false>({
    group: 'Statistics',
    argument: 'file',
    help: 'write the counts here (default: beside -o or --out-dir)',
  }),
  noStats: flag<never>({ group: 'Statistics', help: 'write no counts' }),
  check: flag<boolean>({ group: 'Scope', help: 'list where matches are, and exit 1 if there are any' }),
  json: flag<boolean>({ group: 'Scope', help: 'with --check, print JSON Lines' }),
  preview: flag<boolean>({
    group: 'Scope',
    help: 'show the matching lines and what each match becomes, and write nothing',
  }),
  jobs: flag({
    group: 'Scale',
    short: 'j',
    argument: 'n',
    help: 'threads (default: all cores up to 8, if the work is large)',
    parse: jobs,
  }),
  shard: flag<string>({
    group: 'Scale',
    argument: 'k/n',
    help: 'with --out-dir, do the kth of n shares of the tree; auto asks the scheduler',
  }),
  part: flag({
    group: 'Scale',
    argument: 'k/n',
    help: 'mask only the kth of n parts of one file',
    parse: (text) => shareOf('--part', text),
  }),
};

type Own = {
  [Name in keyof typeof OWN_FLAGS]?: (typeof OWN_FLAGS)[Name] extends CommandFlag<infer Value> ? Value : never;
};

export interface Flags extends Omit<MaskOptions, 'allow' | 'vault'>, Own {
  vault?: string;
  /** Of merge. */
  mixed?: boolean;
}

export const FLAGS: ReadonlyMap<string, CommandFlag> = new Map<string, CommandFlag>([
  ...Object.entries(OWN_FLAGS),
  ...Object.entries(OPTIONS).flatMap(([name, row]): [string, Flag][] => (row.flag ? [[name, row.flag]] : [])),
]);

/** Refuses more than one of these flags. */
export function refuseTogether(flags: Flags, names: readonly (keyof Flags)[]): void {
  const given = names.filter((name) => flags[name] !== undefined).map(flagOf);
  if (given.length > 1)
    throw new MaskpipeError('INVALID_OPTION', `${given.join(' and ')} do not go together; choose one`);
}
