// Warnings that terms may be missed. Each names its file, goes into the sidecar, and is an error under `strict`.
import { figure } from '../../core/dictionary/limits.js';
import { kindOf, strictFailure, type Warn } from '../../core/errors.js';

const MOST_NAMED = 20;

/** Takes the warnings that bear on every file of a run. */
export interface RunWarnings {
  readonly warn: Warn;
  /** Kept for the sidecar. */
  readonly runWarnings: string[];
}

export const runWarner =
  ({ warn, runWarnings }: RunWarnings, isStrict: boolean | undefined): Warn =>
  (message: string): void => {
    if (isStrict) throw strictFailure(message);
    runWarnings.push(message);
    warn(message);
  };

export class FileWarnings {
  /** How many files have had each kind of warning. */
  private readonly kinds: Map<string, number> = new Map();
  private readonly warn: Warn;

  constructor(warn: Warn) {
    this.warn = warn;
  }

  add(file: string, message: string): void {
    const kind = kindOf(message);
    const count = (this.kinds.get(kind) ?? 0) + 1;
    this.kinds.set(kind, count);
    if (count <= MOST_NAMED) this.warn(`${file}: ${message}`);
  }

  sumUp(): void {
    for (const [message, count] of this.kinds)
      if (count > MOST_NAMED)
        this.warn(`${figure(count - MOST_NAMED)} more files, which the sidecar names: ${message}`);
  }
}
