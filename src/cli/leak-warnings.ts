// Warnings that terms may be missed. Each names its file, goes into the sidecar, and is an error under --strict.
import { figure } from '../core/dictionary/limits.js';
import { kindOf, strictFailure, type Warn } from '../core/errors.js';
import { warn } from './terminal.js';

const MOST_NAMED = 20;

/** Those that bear on every file of the run. */
export const listWarnings: string[] = [];

export const runWarner =
  (isStrict: boolean | undefined): Warn =>
  (message: string): void => {
    if (isStrict) throw strictFailure(message);
    listWarnings.push(message);
    warn(message);
  };

export class FileWarnings {
  /** How many files have had each kind of warning. */
  private readonly kinds: Map<string, number> = new Map();

  add(file: string, message: string): void {
    const kind = kindOf(message);
    const count = (this.kinds.get(kind) ?? 0) + 1;
    this.kinds.set(kind, count);
    if (count <= MOST_NAMED) warn(`${file}: ${message}`);
  }

  sumUp(): void {
    for (const [message, count] of this.kinds)
      if (count > MOST_NAMED) warn(`${figure(count - MOST_NAMED)} more files, which the sidecar names: ${message}`);
  }
}
