import type { Command } from 'commander';
import { buildCompilation } from '../core/compile/compilation.js';
import { snifferFor } from '../core/encoding/by-name.js';
import { MaskpipeError } from '../core/errors.js';
import { flagOf } from '../core/options/kinds.js';
import { Guard } from '../node/files/guard.js';
import { STANDARD } from '../node/files/input.js';
import { statIfThere } from '../node/files/output.js';
import { addFlags } from './add-flags.js';
import { dictionaryFrom, nothingToLookFor, protectSources, settingsFrom } from './dictionaries.js';
import { type Flags, refuseTogether } from './flags.js';
import { closingLine, expectNoOutput } from './outcome.js';
import { runOverFiles } from './run.js';
import { say, warn } from './terminal.js';

export const MORE_HELP = `
Other commands (each has --help):
  maskpipe suggest    list what would remain and looks sensitive
  maskpipe compile    save a large dictionary, to start faster
  maskpipe report     show a sidecar as a table, CSV or HTML
  maskpipe merge      combine sidecars or vaults, and finish a run in shards
  maskpipe restore    turn pseudonyms back into names

Examples:
  maskpipe -d names.txt app.log -o clean.log     also writes clean.log.stats.json
  tail -f app.log | maskpipe -d names.txt --line-buffered
  maskpipe -d customers.csv --term-column name logs/ --out-dir clean
  maskpipe --config team.json bundle.tar.gz -o clean.tar.gz
  maskpipe -d names.txt --people contract.docx -o clean.docx
  maskpipe -d builtin:given-names --detect email,phone --mask label notes.txt
  ./deploy.sh 2>&1 | maskpipe --secret-env API_TOKEN
  maskpipe -d names.txt --check src/

Exit code: 0 done, 1 --check found something, 2 an error.
What still gets through is listed in docs/limits.md, in the package.`;

export function define(command: Command): void {
  command.description('Masks the terms of a dictionary in text, and counts what it hid.');
  command.argument('[inputs...]', 'files and folders (default: standard input)').addHelpText('after', MORE_HELP);
  addFlags(command);
  command
    .option('--completion <shell>', 'print completions for bash, zsh or fish')
    .option('--man', 'print the manual page');
}

function warnOfUnused(flags: Flags): void {
  const mask = flags.replacement === undefined ? (flags.mask ?? 'fill') : undefined;
  const needs = { keyFile: 'pseudonym', keepFirst: 'fill', keepLast: 'fill', maskChar: 'fill' } as const;
  for (const [name, wanted] of Object.entries(needs))
    if (flags[name as keyof Flags] !== undefined && mask !== wanted)
      warn(`${flagOf(name)} has no effect; it goes with --mask ${wanted}, without --replacement`);
}

export async function run(inputs: string[], flags: Flags): Promise<number> {
  if (['check', 'preview'].includes(inputs[0]) && statIfThere(inputs[0]) === undefined)
    throw new MaskpipeError('INVALID_OPTION', `${inputs[0]}: there is no such file or command; use --${inputs[0]}`);
  refuseTogether(flags, ['output', 'outDir', 'inPlace', 'check', 'preview']);
  refuseTogether(flags, ['part', 'outDir', 'inPlace', 'check', 'preview']);
  refuseTogether(flags, ['vault', 'check', 'preview']);
  if (flags.json && !flags.check)
    throw new MaskpipeError('INVALID_OPTION', '--json goes with --check; for JSON input use --format json');
  if (flags.part !== undefined && (inputs.length !== 1 || inputs[0] === STANDARD))
    throw new MaskpipeError('INVALID_OPTION', '--part needs one file, named as an argument');
  if (flags.shard !== undefined && flags.outDir === undefined)
    throw new MaskpipeError('INVALID_OPTION', '--shard needs --out-dir');
  refuseTogether(flags, ['maskNames', 'inPlace']);
  const settings = settingsFrom(flags);
  warnOfUnused(flags);
  snifferFor(settings.encoding, true);
  const compilation = buildCompilation(dictionaryFrom(flags), settings);
  if (compilation.catalog.termsTotal === 0 && flags.optionalSecretEnv === undefined) throw nothingToLookFor(flags);
  const guard = new Guard('--out-dir');
  protectSources(guard, flags);
  if (flags.vault !== undefined) guard.claimVault(flags.vault);
  const onlyReads = flags.check || flags.preview;
  if (onlyReads) expectNoOutput();
  const code = await runOverFiles(compilation, inputs, flags, guard, onlyReads ? 'found' : 'masked');
  const closing = code === 2 ? closingLine() : undefined;
  if (closing !== undefined) say(closing);
  return code;
}
