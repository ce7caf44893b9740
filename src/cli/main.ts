// Picks the command, and is the one place where an error becomes a message and an exit code.
import '../node/platform.js';
import fs from 'node:fs';
import { Command, CommanderError } from 'commander';
import { MaskpipeError } from '../core/errors.js';
import { removeTemporaries } from '../node/files/atomic-file.js';
import { isClosedPipe } from '../node/files/file-error.js';
import { writeAll } from '../node/files/output.js';
import { packagePath } from '../node/package-path.js';
import type { Flags } from './flags.js';
import * as maskCommand from './mask-command.js';
import { withOutcome } from './outcome.js';
import { failIfUnfinished } from './signals.js';
import { say } from './terminal.js';

interface CommandModule {
  define(command: Command): void;
  /** Returns the exit code. */
  run(inputs: string[], flags: Flags): Promise<number> | number;
}

const COMMANDS: Map<string, () => Promise<CommandModule>> = new Map<string, () => Promise<CommandModule>>([
  ['suggest', () => import('./suggest-command.js')],
  ['compile', () => import('./compile-command.js')],
  ['report', () => import('./report-command.js')],
  ['merge', () => import('./merge-command.js')],
  ['restore', () => import('./restore-command.js')],
]);

const print = (text: string): void => writeAll('(standard output)', 1, Buffer.from(text));

async function dispatch(args: string[]): Promise<number> {
  // Only the first word names a command, so a file called "report" can follow any flag.
  const load = COMMANDS.get(args[0]);
  const { define, run } = load === undefined ? maskCommand : await load();
  const command = new Command(load === undefined ? 'maskpipe' : `maskpipe ${args[0]}`);
  command.exitOverride().configureOutput({ writeOut: print, outputError(): void {} });
  define(command);
  command.option('-V, --version', 'show the version').parse(args.slice(load === undefined ? 0 : 1), { from: 'user' });
  const { version, completion, man, ...flags } = command.opts();
  if (version) print(`${JSON.parse(fs.readFileSync(packagePath('package.json'), 'utf8')).version}\n`);
  else if (completion) print((await import('./shell-help.js')).completionFor(completion));
  else if (man) print((await import('./shell-help.js')).manualPage(command.description(), maskCommand.MORE_HELP));
  else return run(command.args, await withConfig(command, flags, load === undefined || args[0] === 'suggest'));
  return 0;
}

async function withConfig(command: Command, flags: Flags, isMasking: boolean): Promise<Flags> {
  const takes = (name: string): boolean => command.options.some((option) => option.attributeName() === name);
  const file = flags.config ?? process.env.MASKPIPE_CONFIG;
  if (!file || !takes('config')) return flags;
  const isGiven = (name: string): boolean => command.getOptionValueSource(name) === 'cli';
  return (await import('./config.js')).withSettings(file, flags, isMasking, isGiven, takes);
}

function messageOf(error: unknown): string {
  if (error instanceof MaskpipeError) return error.message;
  if (!(error instanceof CommanderError))
    return `unexpected failure: ${(error as Error | undefined)?.message ?? error}`;
  // The value of a mistyped flag may be a secret.
  return `${error.message
    .replace(/^error: /, '')
    .replace(/(unknown option '[^=]*)=.*'/s, "$1'")
    .replaceAll('\n', ' ')}; see --help`;
}

const report = (error: unknown): void => say(withOutcome(messageOf(error)));

export async function main(args: string[]): Promise<number> {
  const finish = failIfUnfinished(report);
  try {
    return await dispatch(args);
  } catch (error) {
    if ((error instanceof CommanderError && error.exitCode === 0) || isClosedPipe(error)) return 0;
    report(error);
    return 2;
  } finally {
    finish();
    removeTemporaries();
  }
}
