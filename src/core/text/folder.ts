import { type Character, describeCharacter, type Folding } from './character.js';
import { ESC, SPACE } from './constants.js';
import { markGroupsOf } from './spellings.js';

const CSI_AFTER_ESC = /\[[0-?]*[ -/]*[@-~]/y;
const CSI = new RegExp(String.fromCharCode(ESC) + CSI_AFTER_ESC.source, 'g');

export const withoutCsi = (text: string): string => text.replace(CSI, '');

/** Folds strings to the code points they are compared as. The kernel does the same to bytes. */
export class Folder {
  /** The result of the last `fold`. */
  codes: Int32Array = new Int32Array(256);
  private ranks: Uint8Array = new Uint8Array(256);
  private readonly ascii: Uint8Array;
  private readonly known: Map<number, Character> = new Map();
  private readonly folding: Folding;

  constructor(folding: Folding) {
    this.folding = folding;
    this.ascii = new Uint8Array(0x80).map((_, code) => describeCharacter(code, folding).folded[0]);
  }

  character(code: number): Character {
    let character = this.known.get(code);
    if (character === undefined) {
      character = describeCharacter(code, this.folding);
      this.known.set(code, character);
    }
    return character;
  }

  /** The code points beyond ASCII that it has met. */
  wideCodes(): number[] {
    return [...this.known.keys()].filter((code) => code >= 0x80);
  }

  /** Folds into `codes` and returns their number. What cannot start or end a match is left out. */
  fold(text: string): number {
    let length = 0;
    let characterStart = 0;
    for (let index = 0; index < text.length; index++) {
      // No code point folds to more than 18.
      if (length + 18 > this.codes.length) this.grow();
      const code = text.codePointAt(index) as number;
      if (code > SPACE && code < 0x80) {
        characterStart = length;
        this.ranks[length] = 0;
        this.codes[length++] = this.ascii[code];
        continue;
      }
      if (code > 0xffff) index++;
      CSI_AFTER_ESC.lastIndex = index + 1;
      const isCsi = code === ESC && CSI_AFTER_ESC.test(text);
      if (isCsi) index = CSI_AFTER_ESC.lastIndex - 1;
      // Encoders write a lone surrogate as U+FFFD.
      const { role, folded, ranks, groups } = this.character(code >= 0xd800 && code <= 0xdfff ? 0xfffd : code);
      if (role !== 'mark') characterStart = length;
      if (isCsi || (role !== 'base' && length === 0)) continue;
      if (role === 'space' && this.codes[length - 1] === SPACE) continue;
      for (let part = 0; part < folded.length; part++) {
        length = this.append(folded[part], ranks[part], groups[part], characterStart, length);
      }
    }
    return length > 0 && this.codes[length - 1] === SPACE ? length - 1 : length;
  }

  foldToString(text: string): string {
    const length = this.fold(text);
    let folded = '';
    for (let index = 0; index < length; index++) folded += String.fromCodePoint(this.codes[index]);
    return folded;
  }

  /** Appends in canonical order, unless it is a mark that its base drops. */
  private append(code: number, rank: number, group: number, characterStart: number, length: number): number {
    const { codes, ranks } = this;
    if (rank !== 0 && group !== 0) {
      const { caseSensitive, isStrict = false } = this.folding;
      let base = length - 1;
      while (base >= characterStart && ranks[base] !== 0) base--;
      if (base >= characterStart && (markGroupsOf(codes[base], caseSensitive, isStrict) & group) !== 0) return length;
    }
    let at = length;
    for (; rank !== 0 && at > characterStart && ranks[at - 1] > rank; at--) {
      codes[at] = codes[at - 1];
      ranks[at] = ranks[at - 1];
    }
    codes[at] = code;
    ranks[at] = rank;
    return length + 1;
  }

  private grow(): void {
    const { codes, ranks } = this;
    this.codes = new Int32Array(codes.length * 2);
    this.ranks = new Uint8Array(codes.length * 2);
    this.codes.set(codes);
    this.ranks.set(ranks);
  }
}
