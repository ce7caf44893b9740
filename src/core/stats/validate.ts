import { MaskpipeError } from '../errors.js';
import { STATS_VERSION, type Stats } from './stats.js';

type Check = (value: unknown) => boolean;

const isText: Check = (value) => typeof value === 'string';
const isCount: Check = (value) => Number.isSafeInteger(value) && (value as number) >= 0;
const isObject: Check = (value) => typeof value === 'object' && value !== null;
const optional =
  (check: Check): Check =>
  (value) =>
    value === undefined || check(value);
const listOf =
  (check: Check): Check =>
  (value) =>
    Array.isArray(value) && value.every(check);

function faultIn(value: unknown, fields: Record<string, Check>): string | undefined {
  for (const name in fields) if (!fields[name]((value as Record<string, unknown>)[name])) return name;
  return undefined;
}
const shaped =
  (fields: Record<string, Check>): Check =>
  (value) =>
    isObject(value) && faultIn(value, fields) === undefined;

const parts: Check = optional(listOf(shaped({ term: isText, count: isCount })));
const terms: Check = listOf(
  shaped({ term: isText, category: optional(isText), count: isCount, parts, sharedBy: optional(isCount) }),
);
const isPart: Check = (value) => {
  const { index, of } = Object(value);
  return isCount(index) && isCount(of) && index >= 1 && index <= of && of <= 1e6;
};

const FIELDS: Record<string, Check> = {
  complete: (value) => typeof value === 'boolean',
  fingerprint: isText,
  bytesIn: isCount,
  bytesOut: isCount,
  invalidBytes: isCount,
  replacements: isCount,
  termsTotal: isCount,
  termsMatched: isCount,
  terms,
  categories: (value) => isObject(value) && Object.values(value as object).every(isCount),
  files: listOf(
    shaped({
      path: isText,
      bytesIn: isCount,
      replacements: isCount,
      terms,
      bytesOut: optional(isCount),
      invalidBytes: optional(isCount),
      part: optional(isPart),
      error: optional(isText),
      warnings: optional(listOf(isText)),
    }),
  ),
  warnings: optional(listOf(isText)),
  excluded: optional(listOf(isText)),
  settings: optional(isObject),
  termIndexes: optional(listOf(isCount)),
};

/** Checks statistics that come from outside. `name` says whose they are. */
export function validStats(value: unknown, name: string): Stats {
  const refusal = (problem: string): MaskpipeError => new MaskpipeError('INVALID_STATS', `${name}: ${problem}`);
  const { version } = Object(value);
  if (isCount(version) && version > STATS_VERSION)
    throw refusal('these statistics are from a later version; upgrade maskpipe');
  const fault = version === STATS_VERSION ? faultIn(value, FIELDS) : 'version';
  if (fault !== undefined) throw refusal(`"${fault}" is missing or wrong; give the .stats.json file that a run wrote`);
  return value as Stats;
}
