// The one table of flags. Commands take the groups they need.
import { type Command, Option } from 'commander';
import { MaskpipeError } from '../core/errors.js';
import { DETECTOR_NAMES } from '../core/match/detect/names.js';
import { flagOf, type MaskOptions } from '../core/options/settings.js';
import { warn } from './terminal.js';

/** `-d` and `-t`, in the order given, since the earlier entry wins. */
export type TermSource = { file: string } | { term: string };

export interface Flags extends Omit<MaskOptions, 'allow'> {
  dictionary?: TermSource[];
  allow?: string[];
  termColumn?: string[];
  dictionaryEncoding?: string;
  output?: string;
  outDir?: string;
  inPlace?: boolean;
  stats?: string | false;
  check?: boolean;
  preview?: boolean;
  json?: boolean;
  jobs?: number;
  part?: { index: number; of: number };
  quiet?: boolean;
}

type Parse = (value: string, earlier: never) => unknown;
type Flag = readonly [syntax: string, help: string, parse?: Parse];

const repeated = (value: string, earlier: string[] = []): string[] => [...earlier, value];
const list = (value: string, earlier: string[] = []): string[] => [...earlier, ...value.split(',')];
const count = (value: string): number => (/^\d+$/.test(value) ? Number(value) : Number.NaN);

function jobs(value: string): number {
  if (count(value) >= 1 && count(value) <= 256) return count(value);
  throw new MaskpipeError('INVALID_OPTION', '--jobs must be a whole number from 1 to 256');
}

function part(value: string): Flags['part'] {
  const [index, of, ...more] = value.split('/').map(count);
  if (index >= 1 && index <= of && of <= 1e6 && more.length === 0) return { index, of };
  throw new MaskpipeError(
    'INVALID_OPTION',
    '--part must be K/N with K from 1 to N and N up to 1,000,000, as in --part 2/8',
  );
}

export const GROUPS = {
  Dictionaries: [
    [
      '-d, --dictionary <file>',
      'terms in text, CSV, TSV or JSON, a compiled file, or builtin:NAME (repeats)',
      (file: string, earlier: TermSource[] = []) => [...earlier, { file }],
    ],
    [
      '-t, --term <text>',
      'one literal term (repeats)',
      (term: string, earlier: TermSource[] = []) => [...earlier, { term }],
    ],
    ['--term-column <name>', 'the column of the terms, or CATEGORY=COLUMN+COLUMN to join cells (repeats)', repeated],
    ['--dictionary-encoding <name>', 'for a dictionary that is not UTF-8, UTF-16 or Windows-1252'],
    ['--allow <file>', 'phrases inside which nothing is masked (repeats)', repeated],
  ],
  Patterns: [
    ['--secret-env <name>', 'mask the value of this variable, encoded forms too (repeats)', list],
    ['--optional-secret-env <name>', 'the same, for a variable that may be unset or empty (repeats)', list],
    ['--detect <list>', `all, or some of ${DETECTOR_NAMES.join(', ')}`, list],
    ['--fields <list>', 'mask the whole value of these JSON keys, CSV columns and key=value pairs', list],
  ],
  Matching: [
    ['--match <mode>', 'word (default), prefix, containing or substring'],
    ['--case-sensitive', 'tell upper from lower case'],
    ['--ignore-accents', 'read é as e'],
    ['--fuzzy', 'also match terms with a typo or two'],
    ['--variants', 'also match getKestrelToken, mira.vossberg, Mueller and the like'],
    ['--no-decode', 'do not look inside escapes, base64 or markup'],
    ['--line-buffered', 'no match spans a line break'],
  ],
  Masks: [
    ['--mask <style>', 'fill (default), label or pseudonym'],
    ['--mask-char <char>', 'the fill character (default -)'],
    ['--keep-first <n>', 'leave the first characters of a fill readable', count],
    ['--keep-last <n>', 'leave the last characters of a fill readable', count],
    ['--replacement <text>', 'write this in place of each match'],
    ['--overlap <rule>', 'cover (default) masks every occurrence; longest is find-and-replace'],
  ],
  Pseudonyms: [
    ['--key-file <file>', 'the key, in place of MASKPIPE_KEY'],
    ['--vault <file>', 'the encrypted record of what each pseudonym stands for'],
  ],
  Input: [
    ['--encoding <name>', 'such as windows-1251 or shift_jis (default: UTF-8 or UTF-16)'],
    ['--format <name>', 'text, json or csv (default: by extension, else text)'],
  ],
  Output: [
    ['-o, --output <file>', 'write here, not to standard output; gzipped if it ends in .gz'],
    ['--out-dir <folder>', 'mirror the inputs into this folder'],
    ['--in-place', 'replace each input that has a match'],
    ['-q, --quiet', 'no progress bar or summary'],
  ],
  Statistics: [
    ['--stats <file>', 'write the counts here (default: beside -o or --out-dir)'],
    ['--no-stats', 'write no counts'],
    ['--hide-terms', 'name each term by its file:line'],
  ],
  Scope: [
    ['--columns <list>', 'mask only these columns of CSV', list],
    ['--keep-keys', 'leave JSON keys and the header of CSV as they are'],
    ['--strict', 'fail a file in which terms may be missed, in place of a warning'],
    ['--check', 'list where matches are, and exit 1 if there are any'],
    ['--json', 'with --check, print JSON Lines'],
    ['--preview', 'show the matching lines, and write nothing'],
    ['-j, --jobs <n>', 'threads (default: all cores, if the work is large)', jobs],
    ['--part <k/n>', 'mask only the kth of n parts of one file', part],
  ],
} satisfies Record<string, readonly Flag[]>;

export function addFlags(command: Command, groups: readonly (keyof typeof GROUPS)[]): Command {
  for (const group of groups) {
    for (const [syntax, help, parse] of GROUPS[group] as readonly Flag[]) {
      const option = new Option(syntax, help).helpGroup(`${group}:`);
      // Terms and dictionaries share one list, which keeps their order.
      if (option.long === '--term') option.attributeName = (): string => 'dictionary';
      const read = (value: string, earlier: unknown): unknown => {
        const result = parse === undefined ? value : parse(value, earlier as never);
        if (earlier !== undefined && !Array.isArray(result) && JSON.stringify(result) !== JSON.stringify(earlier))
          warn(`${option.long} is given twice, and only the last holds, for the whole run`);
        return result;
      };
      command.addOption(option.required ? option.argParser(read) : option);
    }
  }
  return command;
}

/** Refuses more than one of these flags. */
export function refuseTogether(flags: Flags, names: readonly (keyof Flags)[]): void {
  const given = names.filter((name) => flags[name] !== undefined).map(flagOf);
  if (given.length > 1)
    throw new MaskpipeError('INVALID_OPTION', `${given.join(' and ')} do not go together; choose one`);
}
