import type { Compilation } from '../core/compile/compilation.js';
import { Strings } from '../core/stream/strings.js';

export const NAME_HOLDS_TERM = "the file's name holds a term, and names are not masked; rename it before you share it";

/** Paths can hold terms too, and are not masked. */
export class Names {
  private readonly compilation: Compilation;
  private readonly strings: Strings;

  constructor(compilation: Compilation) {
    this.compilation = compilation;
    this.strings = new Strings(compilation.engine, { format: 'text' });
  }

  holdsTerm(name: string): boolean {
    return name !== '' && this.strings.locate(name).length > 0;
  }

  forSidecar(path: string): string {
    const text = this.compilation.withoutSecrets(path);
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
