import { MaskpipeError } from '../errors.js';
import { asciiKind, type Character, type Folding } from '../text/character.js';
import { ESC, SPACE } from '../text/constants.js';
import { Folder } from '../text/folder.js';

/** No match crosses it. */
export const BARRIER = 0;
export const SPACE_UNIT = 1;
/** Every character that is in no term. */
const OTHER_UNIT = 2;
/** An id must fit a UTF-16 code unit, as fuzzy terms are kept as strings of ids. */
const MOST_IDS = 0x10000;

interface Named extends Character {
  readonly ids: readonly number[];
}

/** Numbers the units of the terms. A unit is a folded base with its marks. */
export class UnitNames {
  /** BARRIER for the bytes that need the general path. */
  readonly asciiIds: Int32Array;
  readonly asciiKinds: Uint8Array = new Uint8Array(0x80).map((_, code) => asciiKind(code));
  private readonly folder: Folder;
  private readonly ids: Map<string, number> = new Map([[' ', SPACE_UNIT]]);
  private readonly known: (Named | undefined)[] = [];

  constructor(folding: Folding) {
    this.folder = new Folder(folding);
    this.asciiIds = new Int32Array(0x80).map((_, code) =>
      code <= SPACE || code === ESC ? BARRIER : this.learn(String.fromCharCode(code))[0],
    );
  }

  /** The ids of a term. Every term is learnt before any text is read. */
  learn(term: string): number[] {
    return this.split(term).map((unit) => {
      if (!this.ids.has(unit)) this.ids.set(unit, OTHER_UNIT + this.ids.size);
      if (this.ids.size + OTHER_UNIT < MOST_IDS) return this.ids.get(unit) as number;
      throw new MaskpipeError(
        'LIMIT_EXCEEDED',
        'the globs and fuzzy terms use too many different characters; split the dictionary',
      );
    });
  }

  ofText(text: string): number[] {
    // Folding drops a mark that comes first, so something is put before it.
    return this.split(`. ${text}`)
      .slice(2)
      .map((unit) => this.ids.get(unit) ?? OTHER_UNIT);
  }

  ofCode(code: number): Named {
    let named = this.known[code];
    if (named === undefined) {
      named = { ...this.folder.character(code), ids: this.ofText(String.fromCodePoint(code)) };
      this.known[code] = named;
    }
    return named;
  }

  hasUnspaced(term: string): boolean {
    return [...term].some((char) => this.folder.character(char.codePointAt(0) as number).unspaced);
  }

  split(text: string): string[] {
    const { folder } = this;
    const length = folder.fold(text);
    const units: string[] = [];
    for (let index = 0; index < length; index++) {
      const code = folder.codes[index];
      const joins = code >= 0x80 && folder.character(code).role === 'mark' && units.length > 0 && units.at(-1) !== ' ';
      units.push((joins ? units.pop() : '') + String.fromCodePoint(code));
    }
    return units;
  }
}
