// The settings file: JSON with comments, whose keys are the flags in camelCase.
import fs from 'node:fs';
import path from 'node:path';
import { getNodeValue, type Node, type ParseError, parseTree } from 'jsonc-parser';
import { countLineFeeds } from '../core/dictionary/source.js';
import { MaskpipeError } from '../core/errors.js';
import type { Group } from '../core/options/kinds.js';
import { OPTIONS } from '../core/options/table.js';
import { dictionaryText } from '../node/dictionary-text.js';
import { attempt } from '../node/files/file-error.js';
import { addsUp, parseValue } from './add-flags.js';
import { type CommandFlag, FLAGS, type Flags } from './flags.js';
import { warn } from './terminal.js';

type Values = Record<string, unknown>;

/** Each says where the output goes, so a flag among them beats a setting of any. */
const DESTINATIONS: readonly string[] = ['output', 'outDir', 'inPlace', 'check', 'preview'];
/** What the other commands share with masking. An output is not among it, or a report would overwrite the masked file. */
const SHARED: readonly Group[] = ['Dictionaries', 'Matching', 'Pseudonyms'];

function settingOf(file: string, name: string, flag: CommandFlag, value: unknown): unknown {
  if (name === 'stats' && value === false) return value;
  if (flag.argument === undefined) {
    if (typeof value === 'boolean') return value;
    throw new Error('must be true or false');
  }
  const items = addsUp(flag) && Array.isArray(value) ? value : [value];
  if (!items.every((item) => typeof item === 'string' || typeof item === 'number'))
    throw new Error(addsUp(flag) ? 'must be a string or an array of strings' : 'must be a string or a number');
  const isPath = (text: string): boolean =>
    ['file', 'folder'].includes(flag.argument as string) && !/^builtin:|^-$/.test(text) && !path.isAbsolute(text);
  const values = items
    .map(String)
    .map((text) => parseValue(flag, isPath(text) ? path.join(path.dirname(file), text) : text));
  const setting = addsUp(flag) ? values.flat() : values[0];
  const option = OPTIONS[name as keyof typeof OPTIONS];
  // Checking it here lets the error name the line.
  if (option?.flag === flag) option.read(setting as never, name);
  return setting;
}

function readSettings(file: string): Values {
  const text = dictionaryText(
    file,
    attempt('READ_FAILED', file, () => fs.readFileSync(file)),
    undefined,
    warn,
  );
  const refusal = (offset: number, problem: string): MaskpipeError =>
    new MaskpipeError('INVALID_OPTION', `${file}:${countLineFeeds(text.slice(0, offset)) + 1}: ${problem}`);
  const errors: ParseError[] = [];
  const root = parseTree(text, errors, { allowTrailingComma: true });
  if (errors.length > 0)
    throw refusal(errors[0].offset, 'this is not valid JSON; check the quotes, commas and brackets');
  if (root?.type !== 'object')
    throw refusal(0, 'the settings must be an object, such as { "dictionary": ["names.txt"] }');
  const settings: Values = {};
  const seen = new Set<string>();
  for (const { children: [key, value] = [], offset } of root.children as Node[]) {
    const name: string = key.value;
    const flag = name === 'config' ? undefined : FLAGS.get(name);
    if (name === '$schema') continue;
    if (flag === undefined)
      throw refusal(offset, `there is no setting "${name}"; the keys are the flags of maskpipe --help, in camelCase`);
    if (seen.has(name)) throw refusal(offset, `"${name}" is given twice; join the two`);
    seen.add(name);
    try {
      const setting = settingOf(file, name, flag, getNodeValue(value));
      if (name === 'term' || name === 'dictionary')
        settings.dictionary = [...((settings.dictionary ?? []) as unknown[]), ...(setting as unknown[])];
      else if (name === 'noStats') Object.assign(settings, setting && { stats: false });
      else if (setting !== false || flag.form === 'negated' || name === 'stats') settings[name] = setting;
    } catch (error) {
      throw refusal(offset, `"${name}" ${(error as Error).message.replace(/^the option "\w+" |^--\S+ /, '')}`);
    }
  }
  return settings;
}

/** A flag beats a setting, and lists add up. `isGiven` tells a flag from its default, and `takes` whether the command has it. */
export function withSettings(
  file: string,
  flags: Flags,
  isMasking: boolean,
  isGiven: (name: string) => boolean,
  takes: (name: string) => boolean,
): Flags {
  const merged: Values = { ...flags, config: file };
  const overridden = DESTINATIONS.some(isGiven)
    ? [...DESTINATIONS, ...(flags.check || flags.preview ? ['vault'] : []), ...(flags.inPlace ? ['maskNames'] : [])]
    : [];
  for (const [name, setting] of Object.entries(readSettings(file))) {
    const flag = FLAGS.get(name) as CommandFlag;
    if (overridden.includes(name) || !takes(name) || !(isMasking || SHARED.includes(flag.group))) continue;
    if (addsUp(flag)) merged[name] = [...(setting as unknown[]), ...((merged[name] ?? []) as unknown[])];
    else if (!isGiven(name)) merged[name] = setting;
  }
  return merged;
}
