// Works out which readings a dictionary needs, and how far around an escape they must read.
import type { Tables } from '../automaton/tables.js';
import { fillByteOf } from '../decode/base64-masks.js';
import type { Decoding } from '../decode/decoding.js';
import { type EntryList, entryAt } from '../dictionary/entry.js';
import { digitsOfNumber } from '../dictionary/variants.js';
import type { Charsets } from '../kernel/charsets.js';
import {
  BASE64,
  CODE_PAGE,
  ESCAPES,
  FOLD,
  FORM,
  HEX,
  INLINE,
  LITERAL,
  LONGEST_ESCAPE,
  MAIL,
  MARKUP,
  RTF,
  SHORTEST_AMID_BINARY,
  UNFOLD,
  UNGROUP,
  UNWRAP,
} from '../kernel/decode-layout.js';
import type { Kernel } from '../kernel/kernel.js';
import { RANK_ALLOWED, RANK_DISTANCE_SHIFT, RANK_ENTRY_BITS, RANK_RESPELT } from '../kernel/layout.js';
import { LONGEST_CREDENTIAL } from '../match/detect/credentials.js';
import { isMisread, runsIntoNextLine } from '../match/fields/misreadings.js';
import type { Settings } from '../options/table.js';
import type { Folder } from '../text/folder.js';
import { encoder } from '../text/utf8.js';
import type { Matchers } from './matchers.js';

const entryOf = (rank: number): number => rank & ((1 << RANK_ENTRY_BITS) - 1);

/** These characters of base64 begin the lead bytes from 0xC4 to 0xCF, whose characters are few enough to try. */
const TWO_BYTE_OPENERS = 'xyz';
/** A symbol takes no more characters of base64 or hex than this, even as an escape in UTF-16. */
const LONGEST_SYMBOL = 24;
/** A pattern, or a term with typos, fits chance bytes more easily than a term does. */
const SHORTEST_INEXACT = SHORTEST_AMID_BINARY * 2;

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
  { hasCodePage, isWestern }: Charsets,
): Decoding | undefined {
  const [secrets, regexes] = ['secret', 'regex'].map(
    (kind) => new Set(tables.special.filter((index) => entryAt(entries, index).kind === kind)),
  );
  const mostSpaces = Math.max(tables.mostSpaces, matchers.mostSpaces);
  const { needsLines } = matchers.reach;
  // Detectors do not read markup.
  const joinsAnyWords = matchers.readsMarkup ? (1 << FORM) | (1 << MARKUP) : Number(needsLines) << FORM;
  const readings = [
    ...(settings.decode ? [ESCAPES, MAIL, LITERAL, FORM, MARKUP, INLINE, UNFOLD, RTF, BASE64, HEX] : []),
    ...(settings.decode && hasCodePage ? [CODE_PAGE] : []),
    ...(secrets.size > 0 ? [UNWRAP] : []),
    ...(settings.detect.length > 0 ? [FOLD] : []),
    ...(tables.hasNumbers ? [UNGROUP] : []),
  ].reduce((bits, reading) => bits | (1 << reading), 0);
  if (readings === 0) return undefined;
  const longestMatch = matchers.reach.symbols * LONGEST_SYMBOL + (mostSpaces + 1) * LONGEST_ESCAPE * 2;
  kernel.setUpDecoding({
    readings,
    mostSpaces,
    longestInRun: longestMatch + (needsLines ? LONGEST_CREDENTIAL : matchers.reach.bytes) * 3,
    needsLines: Number(needsLines),
    mindsEveryEscape: Number(matchers.hasAny),
    joinsAnyWords,
    expectsWestern: Number(isWestern),
  });
  const isPattern = (rank: number): boolean =>
    rank !== RANK_ALLOWED && (entryOf(rank) >= entries.length || regexes.has(entryOf(rank)));
  const openers = new Map<number, boolean>();
  const isSecret = (rank: number): boolean => secrets.has(entryOf(rank));
  return {
    kernel,
    folder,
    readings,
    fillByte: fillByteOf(settings.maskChar),
    newMatchers: matchers.forReading,
    isSecret,
    isPattern,
    isMisread(rank: number, context: number, start: number, end: number): boolean {
      if (rank === RANK_ALLOWED || entryOf(rank) < entries.length) return false;
      const check = matchers.fields?.entries.has(entryOf(rank)) ? isMisread : runsIntoNextLine;
      return check(kernel.memory.bytes, context, start, end);
    },
    isBeyondChance(rank: number, length: number): boolean {
      if (rank === RANK_ALLOWED) return true;
      const entry = isPattern(rank) ? undefined : entryAt(entries, entryOf(rank));
      const isExact = entry !== undefined && entry.kind !== 'glob' && rank >> RANK_DISTANCE_SHIFT === 0;
      return isExact
        ? Math.min(length, encoder.encode(entry.term).length) >= SHORTEST_AMID_BINARY
        : length >= SHORTEST_INEXACT;
    },
    rankIn(reading: number, rank: number, text: () => string): number | undefined {
      if (reading === FOLD) return rank !== RANK_ALLOWED && entryOf(rank) >= entries.length ? rank : undefined;
      if (reading === UNWRAP) return isSecret(rank) ? rank : undefined;
      if (reading !== UNGROUP) return rank;
      const digits = rank === RANK_ALLOWED ? undefined : digitsOfNumber(entryAt(entries, entryOf(rank)).term);
      return digits !== undefined && text().includes('\u200b') ? rank | RANK_RESPELT : undefined;
    },
    mayOpenMatch(character: number): boolean {
      if (!openers.has(character))
        openers.set(
          character,
          matchers.hasAny ||
            settings.people ||
            hasCodePage ||
            isWestern ||
            tables.shape.termSlotCount > 0 ||
            opensMatch(kernel, character),
        );
      return openers.get(character) as boolean;
    },
  };
}
