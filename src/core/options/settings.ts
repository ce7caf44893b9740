import { type Entry, MATCH_MODES, type MatchMode } from '../dictionary/entry.js';
import { figure, LONGEST_REPLACEMENT } from '../dictionary/limits.js';
import { MaskpipeError, type Warn } from '../errors.js';
import type { Replacer } from '../mask/masks.js';
import { DETECTOR_NAMES, type DetectorName } from '../match/detect/names.js';

/** The command's flags, in camelCase. docs/library.md describes each. */
export interface MaskOptions {
  match?: MatchMode;
  overlap?: 'cover' | 'longest';
  caseSensitive?: boolean;
  ignoreAccents?: boolean;
  lineBuffered?: boolean;
  fuzzy?: boolean;
  /** Also finds a term inside identifiers, joined, reordered or without its accents. */
  variants?: boolean;
  /** False finds terms only as they are written, not in escapes or base64. */
  decode?: boolean;
  /** Phrases inside which nothing is masked. */
  allow?: Iterable<string | Entry> & object;
  /** Names of environment variables that hold secrets. */
  secretEnv?: string | readonly string[];
  /** The same, for variables that may be unset or empty. */
  optionalSecretEnv?: string | readonly string[];
  detect?: string | readonly (DetectorName | 'all')[];
  mask?: 'fill' | 'label' | 'pseudonym';
  maskChar?: string;
  keepFirst?: number;
  keepLast?: number;
  replacement?: string | Replacer;
  /** For pseudonyms. Without it, `keyFile` or MASKPIPE_KEY is read. */
  key?: string | Uint8Array;
  keyFile?: string;
  /** The file that records what each pseudonym stands for. */
  vault?: string;
  encoding?: string;
  format?: 'text' | 'json' | 'csv';
  columns?: string | readonly string[];
  /** JSON keys, CSV columns and `key=value` pairs whose whole value is masked. */
  fields?: string | readonly string[];
  /** Leaves JSON keys and the header of CSV as they are. */
  keepKeys?: boolean;
  /** What would be a warning that terms may be missed is an error. */
  strict?: boolean;
  hideTerms?: boolean;
  /** By default warnings go to `process.emitWarning`. */
  onWarning?: (message: string) => void;
}

type Given = Pick<MaskOptions, 'allow' | 'key' | 'keyFile' | 'vault' | 'encoding' | 'format'>;
type Defaulted = Required<
  Omit<
    MaskOptions,
    keyof Given | 'replacement' | 'secretEnv' | 'optionalSecretEnv' | 'detect' | 'columns' | 'fields' | 'onWarning'
  >
>;

/** Checked options, with their defaults. */
export interface Settings extends Given, Defaulted {
  replacement: string | Replacer | undefined;
  secretEnv: string[];
  optionalSecretEnv: string[];
  detect: DetectorName[];
  columns: string[];
  fields: string[];
  onWarning: Warn;
}

type Name = keyof MaskOptions;

export const flagOf = (name: string): string => `--${name.replace(/[A-Z]/g, '-$&').toLowerCase()}`;

function invalid(name: string, problem: string): MaskpipeError {
  return new MaskpipeError('INVALID_OPTION', `${flagOf(name)}${/[A-Z]/.test(name) ? ` (${name})` : ''} ${problem}`);
}

class Reader {
  private readonly options: MaskOptions;

  constructor(options: MaskOptions) {
    this.options = options;
  }

  checked<N extends Name>(name: N, isValid: (value: unknown) => boolean, expected: string): MaskOptions[N] {
    const value = this.options[name];
    if (value === undefined || isValid(value)) return value;
    throw invalid(name, `must be ${expected}`);
  }

  oneOf<N extends Name>(name: N, values: readonly string[]): MaskOptions[N] {
    return this.checked(
      name,
      (value) => values.includes(value as string),
      `one of ${values.join(', ')}, not "${String(this.options[name])}"`,
    );
  }

  flag(name: Name): boolean {
    return this.checked(name, (value) => typeof value === 'boolean', 'true or false') === true;
  }

  count(name: 'keepFirst' | 'keepLast'): number {
    return (
      this.checked(
        name,
        (value) => Number.isSafeInteger(value) && (value as number) >= 0,
        'a whole number, 0 or more',
      ) ?? 0
    );
  }

  text(name: 'keyFile' | 'vault' | 'encoding'): string | undefined {
    return this.checked(name, (value) => typeof value === 'string' && value !== '', 'a name');
  }

  /** An array, or a string with commas. */
  list(name: 'secretEnv' | 'optionalSecretEnv' | 'detect' | 'columns' | 'fields'): string[] {
    const items = (value: unknown): unknown[] =>
      typeof value === 'string' ? value.split(',') : Array.isArray(value) ? value : [0];
    const isValid = (value: unknown): boolean =>
      items(value).every((item) => typeof item === 'string' && item.trim() !== '');
    return (items(this.checked(name, isValid, 'a list of names') ?? []) as string[]).map((item) => item.trim());
  }
}

function detectorsOf(names: string[]): DetectorName[] {
  const unknown = names.find((name) => name !== 'all' && !DETECTOR_NAMES.includes(name as DetectorName));
  if (unknown !== undefined)
    throw invalid('detect', `has no pattern "${unknown}"; use all, or some of ${DETECTOR_NAMES.join(', ')}`);
  return DETECTOR_NAMES.filter((name) => names.includes(name) || names.includes('all'));
}

const isOneCharacter = (value: unknown): boolean =>
  typeof value === 'string' && /^[^\0\r\n\ud800-\udfff]$/u.test(value);
const isReplacement = (value: unknown): boolean =>
  typeof value === 'function' || (typeof value === 'string' && value.length <= LONGEST_REPLACEMENT);
export const isList = (value: unknown): boolean =>
  typeof value === 'object' && value !== null && Symbol.iterator in value;

export const emitWarning: Warn = (message: string): void => process.emitWarning(message, 'MaskpipeWarning');

export function settingsOf(options: MaskOptions): Settings {
  if (typeof options !== 'object' || options === null)
    throw new MaskpipeError('INVALID_OPTION', 'the options must be an object');
  const read = new Reader(options);
  const settings: Settings = {
    match: read.oneOf('match', MATCH_MODES) ?? 'word',
    overlap: read.oneOf('overlap', ['cover', 'longest']) ?? 'cover',
    caseSensitive: read.flag('caseSensitive'),
    ignoreAccents: read.flag('ignoreAccents'),
    lineBuffered: read.flag('lineBuffered'),
    fuzzy: read.flag('fuzzy'),
    variants: read.flag('variants'),
    decode: options.decode === undefined || read.flag('decode'),
    allow: read.checked('allow', isList, 'an array of phrases; loadDictionary reads one from a file'),
    secretEnv: read.list('secretEnv'),
    optionalSecretEnv: read.list('optionalSecretEnv'),
    detect: detectorsOf(read.list('detect')),
    mask: read.oneOf('mask', ['fill', 'label', 'pseudonym']) ?? 'fill',
    maskChar: read.checked('maskChar', isOneCharacter, 'one character; for longer text use --replacement') ?? '-',
    keepFirst: read.count('keepFirst'),
    keepLast: read.count('keepLast'),
    replacement: read.checked(
      'replacement',
      isReplacement,
      `a function, or text of up to ${figure(LONGEST_REPLACEMENT)} characters`,
    ),
    key: read.checked('key', (value) => typeof value === 'string' || value instanceof Uint8Array, 'a string or bytes'),
    keyFile: read.text('keyFile'),
    vault: read.text('vault'),
    encoding: read.text('encoding'),
    format: read.oneOf('format', ['text', 'json', 'csv']),
    columns: read.list('columns'),
    fields: read.list('fields'),
    keepKeys: read.flag('keepKeys'),
    strict: read.flag('strict'),
    hideTerms: read.flag('hideTerms'),
    onWarning: read.checked('onWarning', (value) => typeof value === 'function', 'a function') ?? emitWarning,
  };
  // A misspelt option would silently mask less than was meant.
  const unknown = Object.keys(options).find((name) => !Object.hasOwn(settings, name));
  if (unknown !== undefined) {
    throw new MaskpipeError(
      'INVALID_OPTION',
      `there is no option "${unknown}"; use ${Object.keys(settings).join(', ')}`,
    );
  }
  if (settings.columns.length > 0 && (settings.format ?? 'csv') !== 'csv')
    throw invalid('columns', 'needs --format csv');
  if (settings.vault !== undefined && (settings.mask !== 'pseudonym' || settings.replacement !== undefined)) {
    throw invalid('vault', 'needs --mask pseudonym, without --replacement');
  }
  return settings;
}
