import type { Command } from 'commander';
import { buildCompilation } from '../core/compile/compilation.js';
import { MaskpipeError } from '../core/errors.js';
import { checkFolderOf, Guard } from '../node/files/guard.js';
import { writePrivately } from '../node/files/write-result.js';
import { crc32 } from '../node/libraries.js';
import { addFlags } from './add-flags.js';
import { dictionaryFrom, protectSources, settingsFrom } from './dictionaries.js';
import type { Flags } from './flags.js';

export function define(command: Command): void {
  command.description('Saves a dictionary with its tables. Give the same matching flags when you use it.');
  addFlags(command.allowExcessArguments(), ['Dictionaries', 'Matching']).requiredOption(
    '-o, --output <file>',
    'the file to write',
  );
  command.addHelpText('after', '\nExample:\n  maskpipe compile -d huge.txt -o huge.mpd\n  maskpipe -d huge.mpd in.log');
}

export function run(inputs: string[], flags: Flags): number {
  if (inputs.length > 0)
    throw new MaskpipeError('INVALID_OPTION', 'compile takes no inputs; put -d before each dictionary');
  const output = flags.output as string;
  const guard = new Guard();
  protectSources(guard, flags);
  guard.claim(output, 'the compiled dictionary');
  checkFolderOf(output);
  const compilation = buildCompilation(dictionaryFrom(flags), settingsFrom(flags));
  if (compilation.catalog.termsTotal === 0)
    throw new MaskpipeError('EMPTY_DICTIONARY', 'nothing to compile; give -d FILE or -t TERM');
  writePrivately(output, compilation.save(crc32));
  return 0;
}
