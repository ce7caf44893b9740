// Teaches commander the table of flags.
import { type Command, Option } from 'commander';
import { flagOf, GROUPS, type Group } from '../core/options/kinds.js';
import { type CommandFlag, FLAGS, wholeNumber } from './flags.js';
import { warn } from './terminal.js';

/** The flags that most people need, which the help shows first. */
const COMMON: readonly string[] = [
  'dictionary',
  'term',
  'detect',
  'mask',
  'output',
  'outDir',
  'preview',
  'check',
  'config',
];

export const longOf = (name: string, { form }: CommandFlag): string =>
  flagOf(name).replace('--', form === 'negated' ? '--no-' : '--');
export const addsUp = ({ form }: CommandFlag): boolean => form === 'list' || form === 'repeated';

export function parseValue({ form, parse }: CommandFlag, text: string): unknown {
  if (parse !== undefined) return parse(text);
  return form === 'list' ? text.split(',') : form === 'repeated' ? [text] : form === 'count' ? wholeNumber(text) : text;
}

function optionOf(name: string, flag: CommandFlag, heading: string): Option {
  const { short, argument, help } = flag;
  const option = new Option(
    `${short ? `-${short}, ` : ''}${longOf(name, flag)}${argument ? ` <${argument}>` : ''}`,
    help,
  );
  // Terms and dictionaries share one list, which keeps their order.
  if (name === 'term') option.attributeName = (): string => 'dictionary';
  const read = (text: string, earlier: unknown): unknown => {
    const value = parseValue(flag, text);
    if (addsUp(flag)) return [...((earlier ?? []) as unknown[]), ...(value as unknown[])];
    if (earlier !== undefined && JSON.stringify(value) !== JSON.stringify(earlier))
      warn(`${option.long} is given twice, and only the last holds, for the whole run`);
    return value;
  };
  return (argument === undefined ? option : option.argParser(read)).helpGroup(`${heading}:`);
}

/** The flags of these groups under their headings, in the order of the help. */
export function flagsByHeading(groups: readonly Group[] = GROUPS): [heading: string, flags: [string, CommandFlag][]][] {
  const common = groups === GROUPS ? COMMON : [];
  const inGroup = (group: Group): [string, CommandFlag][] =>
    [...FLAGS].filter(([name, flag]) => flag.group === group && !common.includes(name));
  return [
    [
      'Most used',
      [...FLAGS]
        .filter(([name]) => common.includes(name))
        .sort(([left], [right]) => common.indexOf(left) - common.indexOf(right)),
    ],
    ...groups.map((group): [string, [string, CommandFlag][]] => [group, inGroup(group)]),
  ];
}

export function addFlags(command: Command, groups?: readonly Group[]): Command {
  for (const [heading, flags] of flagsByHeading(groups))
    for (const [name, flag] of flags) command.addOption(optionOf(name, flag, heading));
  return command;
}
