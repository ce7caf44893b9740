import path from 'node:path';
import type { Compilation } from '../../core/compile/compilation.js';
import { option } from '../../core/errors.js';
import { newTally, type Tally } from '../../core/stats/tally.js';
import { Strings } from '../../core/stream/strings.js';
import { MaskedNames, ShortTexts } from '../files/masked-names.js';

export const NAME_HOLDS_TERM = `the file's name holds a term, and names are not masked; use ${option('maskNames')}, or rename it`;

/** Paths on disk can hold terms too. */
export class Names {
  /** The matches in the names that have been masked. */
  tally: Tally = newTally();
  private readonly given: MaskedNames = new MaskedNames();
  private readonly compilation: Compilation;
  private readonly strings: Strings;

  constructor(compilation: Compilation) {
    this.compilation = compilation;
    this.strings = new Strings(compilation.engine, { format: 'text' });
  }

  /** Each name in the path that is new is counted, into `tally` if one is given. */
  masked(relative: string, tally: Tally = this.tally, onMatch?: (entry: number) => void): string {
    return this.given.pathOf(relative.replaceAll(path.sep, '/'), new ShortTexts(this.compilation, tally, onMatch));
  }

  holdsTerm(name: string): boolean {
    return name !== '' && this.strings.locate(name).length > 0;
  }

  forSidecar(file: string): string {
    const text = this.compilation.withoutSecrets(file);
    if (!this.compilation.settings.hideTerms) return text;
    let shown = '';
    let copied = 0;
    for (const { start, end } of this.strings.locate(text)) {
      shown += `${text.slice(copied, Math.max(copied, start))}[REDACTED]`;
      copied = end;
    }
    return shown + text.slice(copied);
  }
}
