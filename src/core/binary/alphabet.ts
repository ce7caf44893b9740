import { entryAt } from '../dictionary/entry.js';
import type { Engine } from '../engine/engine.js';

/** A longer list is taken to use every letter, as reading it through would take too long. */
const MOST_READ = 1_000_000;
const [UNKNOWN, USED, UNUSED] = [0, 1, 2];

/** The units of UTF-16 that a match may hold. Nearly any two bytes are some letter, and this tells text from chance. */
export class Alphabet {
  private readonly engine: Engine;
  private readonly units: Uint8Array = new Uint8Array(0x10000).fill(UNUSED, 0, 0x20).fill(USED, 0x20, 0x7f);
  private readonly folded: Set<number> | undefined;

  constructor(engine: Engine) {
    const { entries, folder } = engine;
    this.engine = engine;
    for (const space of [0x09, 0x0a, 0x0d]) this.units[space] = USED;
    // The ending of a name may have letters that no term has.
    if (entries.length > MOST_READ || engine.hasPeople) return;
    this.folded = new Set();
    for (let index = 0; index < entries.length; index++) {
      const { term } = entryAt(entries, index);
      if (/^[ -~]*$/.test(term)) continue;
      const length = folder.fold(term);
      for (const code of folder.codes.subarray(0, length)) this.folded.add(code);
    }
  }

  has(unit: number): boolean {
    if (this.units[unit] === UNKNOWN) this.units[unit] = this.isUsed(unit) ? USED : UNUSED;
    return this.units[unit] === USED;
  }

  private isUsed(unit: number): boolean {
    if (unit >= 0xd800 && unit < 0xf900) return false;
    // Han and Hangul are most of the units, and asking about each would take longer than a small file does.
    if (unit >= 0x3400 && unit < 0xa000) return this.folded?.has(unit) ?? true;
    const parts = unit >= 0xac00 && unit < 0xd7a4 ? this.hangulParts(unit) : this.engine.folder.character(unit).folded;
    return parts.every((code) => code < 0x80 || (this.folded?.has(code) ?? true));
  }

  private hangulParts(unit: number): readonly number[] {
    if (this.folded?.has(unit)) return [unit];
    return Array.from(String.fromCharCode(unit).normalize('NFD'), (jamo) => jamo.charCodeAt(0));
  }
}

const alphabets: WeakMap<Engine, Alphabet> = new WeakMap();

export function alphabetOf(engine: Engine): Alphabet {
  if (!alphabets.has(engine)) alphabets.set(engine, new Alphabet(engine));
  return alphabets.get(engine) as Alphabet;
}
