import { buildTables, USUAL_SIZES } from '../automaton/build.js';
import type { Unescape } from '../automaton/patterns.js';
import { unescapeRounds } from '../decode/unescape.js';
import { charsetsFor } from '../kernel/charsets.js';
import { ESCAPES } from '../kernel/decode-layout.js';
import { Kernel } from '../kernel/kernel.js';
import { once } from '../once.js';
import { settingsOf } from '../options/settings.js';
import { platform } from '../platform.js';

/** The code point of an entity with a name such as `eacute`; -1 if there is none, or it stands for two. */
export function entityCode(name: string): number {
  const [first, second] = name === 'amp' ? '&' : platform.decodeEntity(`&${name};`);
  return second === undefined ? (first.codePointAt(0) as number) : -1;
}

/** Terms are decoded before their own kernel can be made, so by one that has no terms. */
const bareKernel: () => Kernel = once(() => {
  const settings = settingsOf({});
  const nothing = (): undefined => undefined;
  const kernel = new Kernel(buildTables([], settings, { ...USUAL_SIZES, denseBytes: 0 }, unescapeTerm, nothing), {
    ...settings,
    entryCount: 0,
    leftmostLongest: false,
    strategy: 0,
    sliceLength: 1,
    isSpeltAs: (): boolean => false,
    entityCode,
    charsets: charsetsFor(undefined),
    maskOf: nothing,
  });
  kernel.setUpDecoding({ readings: 1 << ESCAPES });
  return kernel;
});

const MAY_HOLD_ESCAPE =
  /[%&\\=]|#0|\^\[|['"]{2}|'"|[\u00c2-\u00f4][\u0080-\u00bf\u0152-\u0192\u02c6-\u02dc\u2013-\u2122]/;

export const unescapeTerm: Unescape = (text: string): string[] =>
  MAY_HOLD_ESCAPE.test(text) ? unescapeRounds(bareKernel(), text) : [];
