// Each option, once. Its type, check, default, flag, help and key in a settings file all follow from its row.

import { type Entry, MATCH_MODES } from '../dictionary/entry.js';
import { figure, LONGEST_REPLACEMENT } from '../dictionary/limits.js';
import { option, type Warn } from '../errors.js';
import type { Replacer } from '../mask/masks.js';
import { DETECTOR_NAMES, type DetectorName } from '../match/detect/names.js';
import { platform } from '../platform.js';
import { storeOf, type VaultHandle } from '../vault/store.js';
import { FORMAT_HELP, FORMAT_NAMES } from '../view/formats.js';
import { checked, choice, count, invalid, isList, names, type Option, orElse, text, toggle } from './kinds.js';

const detectorList = names('Patterns', 'list', `all, or some of ${DETECTOR_NAMES.join(', ')}`);
const detectors: Option<string | readonly (DetectorName | 'all')[], DetectorName[]> = {
  flag: detectorList.flag && { ...detectorList.flag, choices: ['all', ...DETECTOR_NAMES] },
  read(value, name): DetectorName[] {
    const given = detectorList.read(value, name);
    const unknown = given.find((each) => each !== 'all' && !DETECTOR_NAMES.includes(each as DetectorName));
    if (unknown !== undefined)
      throw invalid(name, `has no pattern "${unknown}"; use all, or some of ${DETECTOR_NAMES.join(', ')}`);
    return DETECTOR_NAMES.filter((each) => given.includes(each) || given.includes('all'));
  },
};

const isOneCharacter = (value: unknown): boolean =>
  typeof value === 'string' && /^[^\0\r\n\ud800-\udfff]$/u.test(value);
const isReplacement = (value: unknown): boolean =>
  typeof value === 'function' || (typeof value === 'string' && value.length <= LONGEST_REPLACEMENT);

export const emitWarning: Warn = (message: string): void => platform.warn(message);

/** These shape the output, so a report shows them. */
export const SHAPING_OPTIONS = {
  detect: detectors,
  fields: names('Patterns', 'list', 'mask the whole value of these fields: names, globs or paths such as team.name'),
  exceptFields: names('Patterns', 'list', 'mask nothing in the values of these fields, such as trace ids'),
  match: orElse(choice(MATCH_MODES, 'Matching', 'mode', 'word (default), prefix, containing or substring'), 'word'),
  caseSensitive: toggle('Matching', 'tell upper from lower case'),
  ignoreAccents: toggle('Matching', 'read é as e'),
  fuzzy: toggle('Matching', 'also match terms with a typo or two'),
  variants: toggle('Matching', 'also match getKestrelToken, mira.vossberg, Mueller and the like'),
  people: toggle('Matching', 'also match each name of a person alone, and with an ending'),
  decode: toggle('Matching', 'do not look inside escapes, base64 or markup', true),
  lineBuffered: toggle('Matching', 'no match spans a line break, so each line comes out at once'),
  mask: orElse(choice(['fill', 'label', 'pseudonym'], 'Masks', 'style', 'fill (default), label or pseudonym'), 'fill'),
  brackets: toggle('Masks', 'write PERSON, not [PERSON], as suits TOML, INI, SQL and host names', true),
  keepShape: toggle('Masks', 'with pseudonyms, turn an IP, hardware or email address into another'),
  maskChar: orElse(
    checked<string>(isOneCharacter, `one character; for longer text use ${option('replacement')}`, {
      group: 'Masks',
      argument: 'char',
      help: 'the fill character (default -)',
    }),
    '-',
  ),
  keepFirst: count('Masks', 'leave the first characters of a fill readable'),
  keepLast: count('Masks', 'leave the last characters of a fill readable'),
  replacement: checked<string | Replacer>(
    isReplacement,
    `a function, or text of up to ${figure(LONGEST_REPLACEMENT)} characters`,
    { group: 'Masks', argument: 'text', help: 'write this in place of each match' },
  ),
  overlap: orElse(
    choice(
      ['cover', 'longest'],
      'Masks',
      'rule',
      'cover (default) masks every occurrence; longest is find-and-replace',
    ),
    'cover',
  ),
  encoding: text('Input', 'name', 'such as windows-1251 or shift_jis (default: UTF-8 or UTF-16)'),
  format: choice(FORMAT_NAMES, 'Input', 'name', FORMAT_HELP),
  columns: names('Scope', 'list', 'mask only these columns of CSV or a spreadsheet'),
  keepKeys: toggle('Scope', 'leave JSON keys and the header of CSV as they are'),
};

export const OPTIONS = {
  ...SHAPING_OPTIONS,
  /** Phrases inside which nothing is masked. */
  allow: checked<Iterable<string | Entry> & object>(
    isList,
    'an array of phrases; loadDictionary reads one from a file',
  ),
  secretEnv: names('Patterns', 'name', 'mask the value of this variable, encoded forms too (repeats)'),
  optionalSecretEnv: names('Patterns', 'name', 'the same, for a variable that may be unset or empty (repeats)'),
  /** For pseudonyms. Without it, the vault's key, `keyFile` or MASKPIPE_KEY is read. */
  key: checked<string | Uint8Array>(
    (value) => typeof value === 'string' || value instanceof Uint8Array,
    'a string or bytes',
  ),
  keyFile: text('Pseudonyms', 'file', 'the key, in place of MASKPIPE_KEY'),
  /** A path, or what `createVault` returns. */
  vault: checked<string | VaultHandle>(
    (value) => (typeof value === 'string' ? value !== '' : storeOf(value) !== undefined),
    'a path, or a vault from createVault',
    { group: 'Pseudonyms', argument: 'file', help: 'the encrypted record of what each pseudonym stands for' },
  ),
  strict: toggle('Scope', 'fail a file in which terms may be missed, in place of a warning'),
  hideTerms: toggle('Statistics', 'name each term by its file:line'),
  /** By default warnings go to `process.emitWarning`, or in a browser to the console. */
  onWarning: orElse(
    checked<Warn>((value) => typeof value === 'function', 'a function'),
    emitWarning,
  ),
};

type Table = typeof OPTIONS;

/** The command's flags, in camelCase. docs/library.md describes each. */
export type MaskOptions = { -readonly [Name in keyof Table]?: Parameters<Table[Name]['read']>[0] };

/** Checked options, with their defaults. */
export type Settings = { -readonly [Name in keyof Table]: ReturnType<Table[Name]['read']> };
