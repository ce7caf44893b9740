import { entryAt } from '../core/dictionary/entry.js';
import { isSecretEntry } from '../core/mask/masks.js';
import { StreamMasker } from '../core/stream/scanner.js';
import { displayName } from '../node/files/input.js';
import { type FileContext, layoutOf, pump, type Transfer, type Work } from '../node/files/mask-file.js';
import type { Flags } from './flags.js';
import { checkVisitor } from './inspect/check.js';
import { Locator, type Visitor } from './inspect/locator.js';
import { Preview } from './inspect/preview.js';
import { usesColour } from './terminal.js';

/** For --check and --preview, which print findings in place of the masked text. */
export function inspectingTransfer({ compilation, sniff }: FileContext, flags: Flags): Transfer {
  const { engine, withoutSecrets } = compilation;

  function visitorFor(path: string): Visitor {
    const file = withoutSecrets(displayName(path));
    if (flags.check) return checkVisitor(file, engine.entries, flags.json === true);
    const isSecret = (entry: number): boolean => isSecretEntry(entryAt(engine.entries, entry));
    return new Preview({ file, usesColour: usesColour('stdout'), isSecret, withoutSecrets });
  }

  return async ({ job, chunks, output, tally }: Work): Promise<void> => {
    const layout = layoutOf(job, compilation);
    const scanner = new StreamMasker(
      engine,
      layout,
      sniff,
      tally,
      (codec) => new Locator(engine, layout, codec, tally, visitorFor(job.path)),
    );
    try {
      await pump(chunks, scanner, output);
    } finally {
      // Findings are not masked text.
      tally.bytesOut = 0;
    }
  };
}
