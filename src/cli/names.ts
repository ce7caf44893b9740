import type { Program } from '../api/program.js';
import { Strings } from '../stream/strings.js';

export const NAME_HOLDS_TERM = "the file's name holds a term, and names are not masked; rename it before you share it";

/** Paths can hold terms too, and are not masked. */
export class Names {
  private readonly program: Program;
  private readonly strings: Strings;

  constructor(program: Program) {
    this.program = program;
    this.strings = new Strings(program.engine, { format: 'text' });
  }

  holdsTerm(name: string): boolean {
    return name !== '' && this.strings.locate(name).length > 0;
  }

  forSidecar(path: string): string {
    const text = this.program.withoutSecrets(path);
    if (!this.program.settings.hideTerms) return text;
    let shown = '';
    let copied = 0;
    for (const { start, end } of this.strings.locate(text)) {
      shown += `${text.slice(copied, Math.max(copied, start))}[REDACTED]`;
      copied = end;
    }
    return shown + text.slice(copied);
  }
}
