// The kinds of option. Each knows how to check a value, and how it is written as a flag.
import { MaskpipeError, option } from '../errors.js';

/** The headings of the command's help. */
export const GROUPS = [
  'Dictionaries',
  'Patterns',
  'Matching',
  'Masks',
  'Pseudonyms',
  'Input',
  'Scope',
  'Trees and archives',
  'Output',
  'Statistics',
  'Scale',
] as const;
export type Group = (typeof GROUPS)[number];

export interface Flag {
  readonly group: Group;
  readonly help: string;
  /** What the value is called in the help. A switch has none. A `file` or a `folder` is a path. */
  readonly argument?: string;
  readonly short?: string;
  /** `list` adds values that commas part; `repeated` adds each as it is; `negated` is a switch that is on by default. */
  readonly form?: 'count' | 'list' | 'repeated' | 'negated';
  readonly choices?: readonly string[];
}

export interface Option<Given, Setting> {
  /** Checks what was given under this name, and gives the setting or its default. */
  read(value: Given | undefined, name: string): Setting;
  /** Without one it is only for the library. */
  readonly flag?: Flag | undefined;
}

export const flagOf = (name: string): string => `--${name.replace(/[A-Z]/g, '-$&').toLowerCase()}`;

export const invalid = (name: string, problem: string): MaskpipeError =>
  new MaskpipeError('INVALID_OPTION', `${option(name)} ${problem}`);

export function checked<Given>(
  isValid: (value: unknown) => boolean,
  expected: string,
  flag?: Flag,
): Option<Given, Given | undefined> {
  return {
    flag,
    read(value: Given | undefined, name: string): Given | undefined {
      if (value === undefined || isValid(value)) return value;
      throw invalid(name, `must be ${expected}`);
    },
  };
}

export function orElse<Given>(inner: Option<Given, Given | undefined>, usual: Given): Option<Given, Given> {
  return { flag: inner.flag, read: (value, name): Given => inner.read(value, name) ?? usual };
}

export const toggle = (group: Group, help: string, isOn = false): Option<boolean, boolean> =>
  orElse(
    checked((value) => typeof value === 'boolean', 'true or false', { group, help, ...(isOn && { form: 'negated' }) }),
    isOn,
  );

export const count = (group: Group, help: string): Option<number, number> =>
  orElse(
    checked((value) => Number.isSafeInteger(value) && (value as number) >= 0, 'a whole number, 0 or more', {
      group,
      help,
      argument: 'n',
      form: 'count',
    }),
    0,
  );

export const text = (group: Group, argument: string, help: string): Option<string, string | undefined> =>
  checked((value) => typeof value === 'string' && value !== '', 'a name', { group, help, argument });

export function choice<const Name extends string>(
  choices: readonly Name[],
  group: Group,
  argument: string,
  help: string,
): Option<Name, Name | undefined> {
  return {
    flag: { group, help, argument, choices },
    read(value: Name | undefined, name: string): Name | undefined {
      if (value === undefined || choices.includes(value)) return value;
      throw invalid(name, `must be one of ${choices.join(', ')}, not "${String(value)}"`);
    },
  };
}

/** An array, or a string with commas. */
export function names(group: Group, argument: string, help: string): Option<string | readonly string[], string[]> {
  return {
    flag: { group, help, argument, form: 'list' },
    read(value: string | readonly string[] | undefined, name: string): string[] {
      const items = typeof value === 'string' ? value.split(',') : value === undefined ? [] : value;
      if (Array.isArray(items) && items.every((item) => typeof item === 'string' && item.trim() !== ''))
        return items.map((item) => item.trim());
      throw invalid(name, 'must be a list of names');
    },
  };
}

export const isList = (value: unknown): boolean =>
  typeof value === 'object' && value !== null && Symbol.iterator in value;
