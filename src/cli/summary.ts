// What the command says of a run over files, as it goes and at its end.
import type { Compilation } from '../core/compile/compilation.js';
import type { MaskpipeError, Warn } from '../core/errors.js';
import { underPeople } from '../core/stats/name-parts.js';
import { totalsOf } from '../core/stats/summarize.js';
import { formatBytes } from '../core/text/printable.js';
import type { Account, Ledger, Listener } from '../node/run/ledger.js';
import { counted } from './counted.js';
import { withFate } from './outcome.js';
import { runWarnings, say, warn, warningsGiven, withFlags } from './terminal.js';

export class TerminalListener implements Listener {
  readonly warn: Warn = warn;
  readonly runWarnings: string[] = runWarnings;
  readonly reword: Listener['reword'] = withFlags;
  /** The lines that have told of files' warnings, which may be fewer than those. */
  private fileWarningLines = 0;

  readonly warnOfFile: Warn = (message: string): void => {
    const before = warningsGiven();
    warn(message);
    this.fileWarningLines += warningsGiven() - before;
  };

  fail(error: MaskpipeError, account: Account): void {
    say(withFate(error.message, account));
  }

  summary({ catalog }: Compilation, ledger: Ledger, verb: string, seconds: number): string {
    const { counts, bytesIn } = totalsOf(catalog, ledger.total());
    const matches = counts.reduce((sum, count, index) => sum + count * (index % 2), 0);
    const terms = catalog.hasPeople ? underPeople(catalog.entries, counts, catalog.hidesTerm).pairs : counts;
    const accounts = [...ledger.accounts.values()];
    const files = accounts.length > 1 ? `${counted(accounts.length, 'file')}, ` : '';
    const size = `${files}${formatBytes(bytesIn)}, ${seconds.toFixed(1)} s`;
    const leftOut = accounts.filter(({ error }) => error !== undefined).length;
    const warnings = accounts.reduce(
      (sum, { tally }) => sum + tally.warnings.length,
      warningsGiven() - this.fileWarningLines,
    );
    return [
      `${verb} ${counted(matches, 'match', 'matches')} of ${counted(terms.length / 2, 'term')} (${size})`,
      ...(leftOut === 0 ? [] : [`${counted(leftOut, 'file')} left out`]),
      ...(warnings === 0 ? [] : [counted(warnings, 'warning')]),
    ].join('; ');
  }
}
