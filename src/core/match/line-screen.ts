// Lets the kernel say which lines can match which expressions.
import type { Kernel } from '../kernel/kernel.js';
import { TRIGGER_FOLLOWERS } from '../kernel/layout.js';
import { SPACE } from '../text/constants.js';
import { decoder } from '../text/utf8.js';
import { ANY } from './detect/detector.js';
import { Triggers } from './detect/triggers.js';
import type { Expression } from './expression.js';
import type { Window } from './window.js';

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

/** The text within `reach` of `at`. Undefined unless all of it is in hand, and visible ASCII or spaces. */
function plainTextAround({ bytes, context, limit }: Window, at: number, reach: number): string | undefined {
  if (at - reach < context || at + reach > limit) return undefined;
  for (let each = at - reach; each < at + reach; each++)
    if (bytes[each] < SPACE || bytes[each] >= 0x80) return undefined;
  return decoder.decode(bytes.subarray(at - reach, at + reach));
}

export class LineScreen {
  /** For each expression, the bits of which a line must have one; 0 if it is always tried. */
  readonly needs: readonly number[];
  private readonly triggers: Triggers;
  /** For each bit, its expression's `short`, if it has no other expression. */
  private readonly shorts: readonly Expression['short'][];

  constructor(expressions: readonly Expression[], kernel: Kernel) {
    const own = expressions.map(({ literals }) => literals?.map(triggerOf));
    const usable = own.map((triggers) => (triggers?.every((each) => each !== undefined) ? triggers : undefined));
    this.needs = usable.map((triggers, index) => (triggers === undefined ? 0 : (1 << (index % ALL)) | (1 << ALL)));
    this.shorts = expressions
      .slice(0, ALL)
      .map(({ short }, bit) => (bit + ALL < expressions.length ? undefined : short));
    const numbered = usable.flatMap((triggers = [], index) =>
      triggers.map((classes): [number, RegExp[]] => [index % ALL, classes as RegExp[]]),
    );
    this.triggers = new Triggers(kernel, [
      ...numbered,
      ...UNSURE.map((classes): [number, readonly RegExp[]] => [ALL, classes]),
    ]);
  }

  /** As `Triggers.from`, but for the triggers of short expressions that match nowhere near. */
  from(window: Window, first: number): Int32Array {
    const list = this.triggers.from(first);
    let kept = 0;
    for (let item = 0; item < list.length; item += 2) {
      const [at, bits] = [list[item], list[item + 1]];
      const short = (bits & (bits - 1)) === 0 ? this.shorts[31 - Math.clz32(bits)] : undefined;
      const near = short && plainTextAround(window, at, short.longest + 2);
      if (near !== undefined && !short?.isIn(near)) continue;
      list[kept++] = at;
      list[kept++] = bits;
    }
    return list.subarray(0, kept);
  }
}
