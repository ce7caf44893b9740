import { MaskpipeError, option } from '../errors.js';
import type { Stats } from '../stats/stats.js';
import { invalid, type Option } from './kinds.js';
import { type MaskOptions, OPTIONS, type Settings, SHAPING_OPTIONS } from './table.js';

export function settingsOf(options: MaskOptions): Settings {
  if (typeof options !== 'object' || options === null)
    throw new MaskpipeError('INVALID_OPTION', 'the options must be an object');
  // A misspelt option would silently mask less than was meant.
  const unknown = Object.keys(options).find((name) => !Object.hasOwn(OPTIONS, name));
  if (unknown !== undefined)
    throw new MaskpipeError(
      'INVALID_OPTION',
      `there is no option "${unknown}"; use ${Object.keys(OPTIONS).join(', ')}`,
    );
  const rows = Object.entries(OPTIONS) as [keyof MaskOptions, Option<unknown, unknown>][];
  const settings = Object.fromEntries(rows.map(([name, { read }]) => [name, read(options[name], name)])) as Settings;
  if (settings.columns.length > 0 && !['csv', 'mail'].includes(settings.format ?? 'csv'))
    throw invalid('columns', `needs ${option('format', 'csv')}`);
  if (settings.vault !== undefined && (settings.mask !== 'pseudonym' || settings.replacement !== undefined))
    throw invalid('vault', `needs ${option('mask', 'pseudonym')}, without ${option('replacement')}`);
  return settings;
}

/** The options that shape the output and differ from their defaults, for people to read; undefined if none does. */
export function shapingOptions(settings: Settings, conceal: (text: string) => string): Stats['settings'] {
  const defaults = settingsOf({});
  const names = Object.keys(SHAPING_OPTIONS) as (keyof Settings)[];
  const changed = names.filter((name) => String(settings[name]) !== String(defaults[name]));
  const shown = (value: unknown): unknown => (typeof value === 'string' ? conceal(value) : value);
  return changed.length === 0
    ? undefined
    : (Object.fromEntries(changed.map((name) => [name, shown(settings[name])])) as Stats['settings']);
}
