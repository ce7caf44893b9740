// The options of `maskFile`.
import { MaskpipeError, type Warn } from '../../core/errors.js';
import { checked, invalid } from '../../core/options/kinds.js';
import { OPTIONS } from '../../core/options/table.js';

type Strings = string | readonly string[] | undefined;

export interface FileOptions {
  /** In a folder or an archive, only files that match these gitignore patterns. */
  include?: Strings;
  /** Leaves out what matches these patterns. */
  exclude?: Strings;
  /** Files of such patterns. */
  excludeFrom?: Strings;
  /** Masks the names of the files and folders in a folder too. */
  maskNames?: boolean | undefined;
  /** Allows the output to be the input. */
  inPlace?: boolean | undefined;
  /** Where to write the sidecar, or true for beside the output. By default there is none. */
  stats?: string | boolean | undefined;
  /** For this call, in place of the masker's. */
  strict?: boolean | undefined;
  /** For this call, in place of the masker's. */
  onWarning?: Warn | undefined;
  signal?: AbortSignal | undefined;
}

export const isPath = (value: unknown): boolean => typeof value === 'string' && /^[^\0]+$/.test(value);

const strings = checked(
  (value) => [value].flat().every((each) => typeof each === 'string'),
  'a string or an array of them',
);
const truth = checked((value) => typeof value === 'boolean', 'true or false');

const CHECKS: Record<keyof FileOptions, { read(value: never, name: string): unknown }> = {
  include: strings,
  exclude: strings,
  excludeFrom: strings,
  maskNames: truth,
  inPlace: truth,
  stats: checked((value) => typeof value === 'boolean' || isPath(value), 'a path, true or false'),
  strict: truth,
  onWarning: OPTIONS.onWarning,
  signal: checked((value) => typeof (value as AbortSignal | null)?.throwIfAborted === 'function', 'an AbortSignal'),
};

export function checkFileOptions(options: FileOptions): void {
  if (typeof options !== 'object' || options === null)
    throw new MaskpipeError('INVALID_OPTION', 'the options must be an object');
  for (const [name, value] of Object.entries(options)) {
    if (Object.hasOwn(CHECKS, name)) CHECKS[name as keyof FileOptions].read(value as never, name);
    else if (Object.hasOwn(OPTIONS, name)) throw invalid(name, 'belongs to the masker; give it to compile');
    else
      throw new MaskpipeError(
        'INVALID_OPTION',
        `maskFile has no option "${name}"; use ${Object.keys(CHECKS).join(', ')}`,
      );
  }
}
