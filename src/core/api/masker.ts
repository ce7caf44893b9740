import { buildCompilation, type Compilation } from '../compile/compilation.js';
import type { Dictionary } from '../compile/entries.js';
import { withVault } from '../compile/sharing.js';
import { snifferFor } from '../encoding/by-name.js';
import type { Match } from '../mask/masks.js';
import { settingsOf } from '../options/settings.js';
import type { MaskOptions } from '../options/table.js';
import type { Stats } from '../stats/stats.js';
import { summarize } from '../stats/summarize.js';
import { newTally } from '../stats/tally.js';
import { StreamMasker } from '../stream/scanner.js';
import { Strings } from '../stream/strings.js';
import { TextMasker } from '../stream/text-masker.js';
import type { Masked } from '../values/masked.js';
import type { VaultHandle } from '../vault/store.js';
import type { Layout } from '../view/formats.js';
import {
  type Counted,
  checkedText,
  type MaskTextStream,
  type MaskWebStream,
  newBytes,
  type Scanner,
  toScanner,
  toTextStream,
  toWebStream,
} from './streams.js';
import { Usage, usages } from './usage.js';
import { copyValue, valueMasksOf } from './values.js';

/** A compiled dictionary with its options. It serves any number of strings and streams at once. */
export interface Masker {
  mask(text: string): string;
  maskWithStats(text: string): { text: string; stats: Stats };
  /** A masked copy. A number that holds a term becomes a string, as in JSON. */
  maskValue<T>(value: T): Masked<T>;
  find(text: string): Match[];
  webStream(): MaskWebStream;
  textStream(): MaskTextStream;
  scanner(): Scanner;
  /** A masker on the same tables that writes this vault's pseudonyms, with its key, and counts apart. It is cheap. */
  withVault(vault: VaultHandle): Masker;
  /** The counts of all that this masker has masked. */
  stats(): Stats;
}

/** Makes a counted stream of bytes with this cover. */
export type OpenStream = <T extends object>(cover: (masker: StreamMasker) => T) => T & Counted;

type Extended<More> = Omit<Masker, keyof More | 'withVault'> & More & { withVault(vault: VaultHandle): Extended<More> };

const TEXT: Layout = { format: 'text' };

/** The methods are closures, so that `lines.map(masker.mask)` works. `extend` adds those of a platform. */
export function maskerOf<More>(
  compilation: Compilation,
  extend: (open: OpenStream, compilation: Compilation, usage: Usage) => More,
): Extended<More> {
  const { engine, settings, catalog } = compilation;
  const { columns, keepKeys, lineBuffered } = settings;
  const layout: Layout = {
    format: settings.format ?? (columns.length > 0 ? 'csv' : 'text'),
    columns,
    keepKeys,
    lineBuffered,
  };
  const [strings, plain] = [new Strings(engine, layout), new Strings(engine, TEXT)];
  const sniff = snifferFor(settings.encoding, false);
  const usage = new Usage(compilation);

  const open: OpenStream = (cover) => {
    const masker = new StreamMasker(engine, layout, sniff, newTally());
    return usage.track(masker, cover(masker));
  };

  const valueMasks = valueMasksOf(engine, plain, sniff, usage, keepKeys);

  const masker: Omit<Masker, 'withVault'> = {
    mask: (text: string): string => strings.mask(checkedText(text), usage.tally),
    maskWithStats(text: string): { text: string; stats: Stats } {
      const tally = newTally();
      const masked = strings.mask(checkedText(text), tally);
      usage.add(tally);
      return { text: masked, stats: summarize(catalog, tally, true) };
    },
    maskValue: <T>(value: T): Masked<T> => copyValue(valueMasks, value) as Masked<T>,
    find: (text: string): Match[] => strings.find(checkedText(text)),
    webStream: (): MaskWebStream => open(toWebStream),
    textStream(): MaskTextStream {
      const stream = new TextMasker(engine, layout, newTally());
      return usage.track(stream, toTextStream(stream));
    },
    scanner: (): Scanner => open((stream) => toScanner(stream, newBytes)),
    stats: (): Stats => usage.stats(),
  };
  const forVault = (vault: VaultHandle): Extended<More> => maskerOf(withVault(compilation, vault), extend);
  const whole = { ...masker, ...extend(open, compilation, usage), withVault: forVault };
  usages.set(whole, usage);
  return whole as Extended<More>;
}

/** Builds a masker. Build one for a dictionary and keep it: this is the costly step. */
export function compile(dictionary: Dictionary, options: MaskOptions = {}): Masker {
  return maskerOf(buildCompilation(dictionary, settingsOf(options)), () => ({}));
}
