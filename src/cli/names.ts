import type { Program } from '../api/program.js';
import type { Job } from '../files/plan.js';
import { Strings } from '../stream/strings.js';
import { warn } from './terminal.js';

const MOST_WARNINGS = 20;

/** Paths can hold terms too, and are not masked. */
export class Names {
  private readonly program: Program;
  private readonly strings: Strings;
  private warnings = 0;

  constructor(program: Program) {
    this.program = program;
    this.strings = new Strings(program.engine, { format: 'text' });
  }

  check({ path, ownName }: Job): void {
    if (ownName === '' || this.strings.locate(ownName).length === 0) return;
    if (++this.warnings <= MOST_WARNINGS)
      warn(`${path}: the file's name holds a term, and names are not masked; rename it before you share it`);
    else if (this.warnings === MOST_WARNINGS + 1)
      warn('more file names hold terms; to list them, run: find FOLDER | maskpipe ... --preview');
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
