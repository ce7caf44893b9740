import type { Compilation } from '../core/compile/compilation.js';
import { entryAt } from '../core/dictionary/entry.js';
import type { Sniffer } from '../core/encoding/sniff.js';
import { isSecretEntry } from '../core/mask/masks.js';
import { type Inspecting, StreamMasker } from '../core/stream/scanner.js';
import { Strings } from '../core/stream/strings.js';
import { type Layout, newFinder } from '../core/view/formats.js';
import type { TextWork, Viewer } from '../node/files/context.js';
import { displayName } from '../node/files/input.js';
import { layoutOf } from '../node/files/layout.js';
import type { Output } from '../node/files/output.js';
import type { Job } from '../node/files/plan.js';
import { pump } from '../node/files/pump.js';
import type { Flags } from './flags.js';
import { checkVisitor, findingOf } from './inspect/check.js';
import { Locator, type Visitor } from './inspect/locator.js';
import { Preview } from './inspect/preview.js';
import { viewerOf } from './inspect/viewer.js';
import { isTerminal, usesColour } from './terminal.js';

export interface Inspector {
  transfer(work: TextWork): Promise<void>;
  noteInName(path: string, entry: number): void;
  viewerFor(work: Pick<TextWork, 'job' | 'tally'>): Viewer;
}

/** Reads the files in place of a preview, and prints nothing meanwhile. */
export interface Surveyor {
  readName(job: Job): void;
  visitorFor(work: Pick<TextWork, 'job' | 'tally'>, layout: Layout, isBinary: boolean): Visitor;
}

/** For --check and --preview, which print findings in place of the masked text. */
export function inspectorOf(
  compilation: Compilation,
  sniff: Sniffer,
  flags: Flags,
  stream: Output,
  surveyor?: Surveyor,
): Inspector {
  const { engine, withoutSecrets, settings } = compilation;
  const strings = new Strings(engine, { format: 'text' });
  const asJson = flags.json === true;
  // The findings of a check are safe to show anywhere, so their paths are masked.
  const shown = (path: string): string =>
    withoutSecrets(flags.check ? strings.mask(displayName(path)) : displayName(path));
  // In a pipe, a row of dashes would tell nobody anything.
  const isPlainFill = settings.mask === 'fill' && settings.replacement === undefined && engine.masks.suitsKernel;
  const showsFill = !isPlainFill || isTerminal('stdout');

  function visitorFor(path: string, isBinary: boolean): Visitor {
    if (flags.check) return checkVisitor(shown(path), engine.entries, asJson);
    return new Preview({
      file: shown(path),
      usesColour: usesColour('stdout'),
      isSecret: (entry) => isSecretEntry(entryAt(engine.entries, entry)),
      showsMask: (entry) => !isBinary && (showsFill || engine.masks.fixed(entry) !== undefined),
      isBinary,
      withoutSecrets,
    });
  }

  return {
    async transfer({ job, chunks, output, tally }: TextWork): Promise<void> {
      const layout = layoutOf(job, compilation);
      const visitor = (isBinary: boolean): Visitor =>
        surveyor?.visitorFor({ job, tally }, layout, isBinary) ?? visitorFor(job.path, isBinary);
      surveyor?.readName(job);
      const inspecting: Inspecting = {
        takesKeyStores: surveyor !== undefined,
        text({ view, warn }): Locator {
          const finder = newFinder(engine, layout, { tally, warn, onlyLocates: flags.check || surveyor !== undefined });
          return new Locator(finder, view, visitor(false));
        },
        binary: (finder) => new Locator(finder, undefined, visitor(true)),
      };
      try {
        await pump(chunks, new StreamMasker(engine, layout, sniff, tally, { isFile: true, inspecting }), output);
      } finally {
        // Findings are not masked text.
        tally.bytesOut = 0;
      }
    },
    viewerFor: (work): Viewer =>
      viewerOf(surveyor?.visitorFor(work, { format: 'text' }, false) ?? visitorFor(work.job.path, false), stream),
    noteInName(path: string, entry: number): void {
      if (surveyor === undefined)
        stream.write(Buffer.from(findingOf(shown(path), undefined, engine.entries, entry, asJson)));
    },
  };
}
