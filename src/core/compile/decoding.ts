// Works out which passes a dictionary needs, and how far around an escape they must read.
import type { Tables } from '../automaton/tables.js';
import { fillByteOf } from '../decode/base64-masks.js';
import type { Decoding } from '../decode/decoding.js';
import { type EntryList, entryAt } from '../dictionary/entry.js';
import { digitsOfNumber } from '../dictionary/variants.js';
import {
  PASS_BASE64,
  PASS_ESCAPES,
  PASS_FOLD,
  PASS_FORM,
  PASS_LITERAL,
  PASS_MAIL,
  PASS_MARKUP,
  PASS_UNGROUP,
  PASS_UNWRAP,
} from '../kernel/decode-layout.js';
import type { Kernel } from '../kernel/kernel.js';
import { RANK_ALLOWED, RANK_ENTRY_BITS, RANK_RESPELT } from '../kernel/layout.js';
import type { Settings } from '../options/table.js';
import type { Folder } from '../text/folder.js';
import type { Matchers } from './matchers.js';

const entryOf = (rank: number): number => rank & ((1 << RANK_ENTRY_BITS) - 1);

/** These characters of base64 begin the lead bytes from 0xC4 to 0xDF, whose characters are few enough to try. */
const TWO_BYTE_OPENERS = 'xyz0123';

function opensMatch(kernel: Kernel, opener: number): boolean {
  const index = TWO_BYTE_OPENERS.indexOf(String.fromCharCode(opener));
  if (index < 0) return true;
  // A lead byte may also stand alone, as a letter of Latin-1.
  const codes = [0, 1, 2, 3].map((lead) => 0xc4 + index * 4 + lead);
  for (let code = 0; code < 0x100; code++) codes.push((index + 1) * 0x100 + code);
  return codes.some((code) => kernel.mayBeginPattern(code));
}

export function decodingFor(
  entries: EntryList,
  tables: Omit<Tables, 'sections'>,
  settings: Settings,
  folder: Folder,
  kernel: Kernel,
  matchers: Matchers,
): Decoding | undefined {
  const [secrets, regexes] = ['secret', 'regex'].map(
    (kind) => new Set(tables.special.filter((index) => entryAt(entries, index).kind === kind)),
  );
  const mostSpaces = Math.max(tables.mostSpaces, matchers.mostSpaces);
  const { needsLines } = matchers.reach;
  const joinsAnyWords = needsLines || matchers.mostSpaces > 0;
  const passes = [
    settings.decode && PASS_ESCAPES,
    settings.decode && PASS_BASE64,
    settings.decode && PASS_MAIL,
    settings.decode && PASS_LITERAL,
    settings.decode && PASS_MARKUP,
    settings.decode && (mostSpaces > 0 || joinsAnyWords) && PASS_FORM,
    secrets.size > 0 && PASS_UNWRAP,
    settings.detect.length > 0 && PASS_FOLD,
    tables.hasNumbers && PASS_UNGROUP,
  ].reduce((bits: number, pass) => (pass === false ? bits : bits | (1 << pass)), 0);
  if (passes === 0) return undefined;
  kernel.setUpDecoding({
    passes,
    mostGaps: mostSpaces + 1,
    needsLines: Number(needsLines),
    mindsEveryEscape: Number(matchers.hasAny),
    joinsAnyWords: Number(joinsAnyWords),
  });
  const openers = new Map<number, boolean>();
  const isSecret = (rank: number): boolean => secrets.has(entryOf(rank));
  return {
    kernel,
    folder,
    passes,
    fillByte: fillByteOf(settings.maskChar),
    newMatchers: matchers.forPass,
    isSecret,
    isPattern: (rank: number): boolean =>
      rank !== RANK_ALLOWED && (entryOf(rank) >= entries.length || regexes.has(entryOf(rank))),
    rankIn(pass: number, rank: number, text: () => string): number | undefined {
      if (pass === PASS_FOLD) return rank !== RANK_ALLOWED && entryOf(rank) >= entries.length ? rank : undefined;
      if (pass === PASS_UNWRAP) return isSecret(rank) ? rank : undefined;
      if (pass !== PASS_UNGROUP) return rank;
      const digits = rank === RANK_ALLOWED ? undefined : digitsOfNumber(entryAt(entries, entryOf(rank)).term);
      return digits !== undefined && text().includes('\u200b') ? rank | RANK_RESPELT : undefined;
    },
    mayOpenMatch(character: number): boolean {
      if (!openers.has(character))
        openers.set(character, matchers.hasAny || tables.shape.termSlotCount > 0 || opensMatch(kernel, character));
      return openers.get(character) as boolean;
    },
  };
}
