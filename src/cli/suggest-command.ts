import type { Command } from 'commander';
import { buildCompilation } from '../core/compile/compilation.js';
import { snifferFor } from '../core/encoding/by-name.js';
import { MaskpipeError } from '../core/errors.js';
import { Guard } from '../node/files/guard.js';
import { writeAll } from '../node/files/output.js';
import { addFlags } from './add-flags.js';
import { counted } from './counted.js';
import { dictionaryFrom, settingsFrom } from './dictionaries.js';
import { type Flags, wholeNumber } from './flags.js';
import { closingLine, expectNoOutput } from './outcome.js';
import { runOverFiles } from './run.js';
import { listingOf } from './suggest/listing.js';
import { Survey, UNSHOWN } from './suggest/survey.js';
import { say, warningsGiven } from './terminal.js';

const USUAL_LIMIT = 100;

function limitOf(text: string): number {
  if (wholeNumber(text) >= 1) return wholeNumber(text);
  throw new MaskpipeError('INVALID_OPTION', '--limit must be a whole number from 1');
}

export function define(command: Command): void {
  command.description('Lists what would remain and looks sensitive, as a dictionary to review. It proves nothing.');
  command.argument('[inputs...]', 'files and folders (default: standard input)');
  addFlags(command, ['Dictionaries', 'Patterns', 'Matching', 'Input', 'Trees and archives'])
    .option('--limit <n>', `the most terms of each kind (default ${USUAL_LIMIT})`, limitOf)
    .option('--strict', 'fail a file in which terms may be missed')
    .option('-q, --quiet', 'no progress bar');
  command.addHelpText(
    'after',
    '\nExample:\n  maskpipe suggest -d names.txt logs/ > more.txt\n  maskpipe -d names.txt -d more.txt logs/ --out-dir clean',
  );
}

export async function run(inputs: string[], { limit, ...flags }: Flags & { limit?: number }): Promise<number> {
  const given = settingsFrom(flags);
  snifferFor(given.encoding, true);
  // A credential in a field that is spared must not be shown either.
  const settings = settingsFrom({ ...flags, detect: [...given.detect, ...UNSHOWN], exceptFields: undefined });
  const compilation = buildCompilation(dictionaryFrom(flags), settings);
  const survey = new Survey(compilation, given);
  expectNoOutput();
  // It is a preview, which the survey reads in place of the user.
  const code = await runOverFiles(compilation, inputs, { ...flags, preview: true }, new Guard(), 'found', survey);
  const gaps = [
    ...(code === 2 ? ['Not read: some of the input. The errors on stderr name it.'] : []),
    ...(warningsGiven() > 0 ? [`Something may be missed: see ${counted(warningsGiven(), 'warning')} on stderr.`] : []),
  ];
  writeAll('(standard output)', 1, Buffer.from(listingOf(survey, gaps, limit, USUAL_LIMIT)));
  const closing = code === 2 ? closingLine() : undefined;
  if (closing !== undefined) say(closing);
  return code;
}
