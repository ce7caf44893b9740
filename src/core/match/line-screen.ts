// Lets the kernel say which lines can match which expressions.
import type { Kernel } from '../kernel/kernel.js';
import { TRIGGER_FOLLOWERS } from '../kernel/layout.js';
import { ANY } from './detect/detector.js';
import { Triggers } from './detect/triggers.js';
import type { Expression } from './expression.js';

/** The bit that stands for every expression. The others share the fifteen below it. */
const ALL = 15;
/** What may begin a character that is skipped, or that is `k` or `s` in another case. */
const UNSURE: readonly (readonly RegExp[])[] = [
  [ANY, /[^ -\xac\xae-\xcc\xce-\xe0\xe4-\xee\0-\cZ]/],
  [/\xc5/, /\xbf/],
  [/\xd8/, /\x9c/],
];

function triggerOf(literal: string): RegExp[] | undefined {
  const longest = literal.split(/[^ -~]/).reduce((best, each) => (each.length > best.length ? each : best));
  const classes = Array.from(
    longest.slice(0, TRIGGER_FOLLOWERS + 2),
    (char) => new RegExp(`\\x${char.charCodeAt(0).toString(16)}`, 'i'),
  );
  return classes.length < 2 ? undefined : classes;
}

export class LineScreen {
  /** For each expression, the bits of which a line must have one; 0 if it is always tried. */
  readonly needs: readonly number[];
  readonly triggers: Triggers;

  constructor(expressions: readonly Expression[], kernel: Kernel) {
    const own = expressions.map(({ literals }) => literals?.map(triggerOf));
    const usable = own.map((triggers) => (triggers?.every((each) => each !== undefined) ? triggers : undefined));
    this.needs = usable.map((triggers, index) => (triggers === undefined ? 0 : (1 << (index % ALL)) | (1 << ALL)));
    const numbered = usable.flatMap((triggers = [], index) =>
      triggers.map((classes): [number, RegExp[]] => [index % ALL, classes as RegExp[]]),
    );
    this.triggers = new Triggers(kernel, [
      ...numbered,
      ...UNSURE.map((classes): [number, readonly RegExp[]] => [ALL, classes]),
    ]);
  }
}
