import { isUtf8 } from 'node:buffer';
import path from 'node:path';
import { visit } from 'jsonc-parser';
import { openDictionary } from '../core/automaton/saved.js';
import { listOf } from '../core/automaton/saved-entries.js';
import { type Entry, type ValidEntry, validEntry } from '../core/dictionary/entry.js';
import { readJsonFormat } from '../core/dictionary/json-format.js';
import { LARGEST_FILE } from '../core/dictionary/limits.js';
import { countLineFeeds, type Source } from '../core/dictionary/source.js';
import { readTableFormat } from '../core/dictionary/table-format.js';
import { looksLikeTable } from '../core/dictionary/table-rows.js';
import { readTextFormat } from '../core/dictionary/text-format.js';
import { containerOf, ZIP } from '../core/encoding/containers.js';
import { MaskpipeError } from '../core/errors.js';
import { emitWarning } from '../core/options/table.js';
import { LF } from '../core/text/constants.js';
import { decoder } from '../core/text/utf8.js';
import { BUILTIN, isCompiled, readBytes, tooLarge } from './dictionary-file.js';
import { dictionaryText } from './dictionary-text.js';
import { crc32, loadCsvParse } from './libraries.js';
import { workbookAsCsv } from './workbook.js';

export interface LoadOptions {
  /** The column of a table, or the key of a JSON entry, that holds the terms. */
  termColumn?: string | readonly string[] | undefined;
  /** For a file that is not UTF-8, UTF-16 or Windows-1252. */
  encoding?: string | undefined;
  onWarning?: ((message: string) => void) | undefined;
}

/** An array of entries or, from a compiled file, a list that decodes them on demand. */
export interface LoadedDictionary extends Iterable<Entry> {
  readonly length: number;
  at(index: number): Entry | undefined;
}

/** Returns the reader for a source's format, if that is not one term a line. */
function structuredReader(source: Source): (() => Iterable<Entry>) | undefined {
  const asTable = (delimiter: string) => (): Iterable<Entry> =>
    readTableFormat(source, delimiter, loadCsvParse().parse);
  if (source.delimiter !== undefined) return asTable(source.delimiter);
  const extension = source.name.startsWith(BUILTIN)
    ? '.json'
    : path.extname(source.name.replace(/\.gz$/i, '')).toLowerCase();
  const isTable = extension === '.csv' || extension === '.tsv' || extension === '.tab';
  const opensAsJson = /^\s*(\[\s*("|\{\s*")|\{\s*"[^"\n]*"\s*:\s*\[)/.test(source.text.slice(0, 1024));
  if (extension === '.json' || (!isTable && opensAsJson)) return (): Iterable<Entry> => readJsonFormat(source, visit);
  return isTable || looksLikeTable(source) ? asTable(extension.startsWith('.t') ? '\t' : ',') : undefined;
}

/** A list that is too long for one string is read a piece at a time. */
function* entriesInPieces(bytes: Uint8Array, source: Omit<Source, 'text'>, pieceBytes: number): Generator<Entry> {
  for (let [start, line] = [0, 1]; start < bytes.length; ) {
    const end = bytes.indexOf(LF, start + pieceBytes) + 1 || bytes.length;
    const piece = bytes.subarray(start, end);
    if (piece.length > LARGEST_FILE || !isUtf8(piece) || piece.includes(0)) throw tooLarge(source.name);
    const text = decoder
      .decode(piece)
      .replace(/^\ufeff/, '')
      .replace(/\r\n?/g, '\n');
    if (start === 0 && structuredReader({ ...source, text }) !== undefined) throw tooLarge(source.name);
    yield* readTextFormat({ ...source, text }, line);
    [start, line] = [end, line + countLineFeeds(text)];
  }
}

function* checked(entries: Iterable<Entry>): Generator<ValidEntry> {
  let index = 0;
  for (const entry of entries) yield validEntry(entry, index++);
}

export function parseDictionary(
  name: string,
  bytes: Uint8Array,
  { termColumn = [], encoding, onWarning: warn = emitWarning }: LoadOptions,
  usedColumns: Set<string> = new Set(),
  largestWhole: number = LARGEST_FILE,
): LoadedDictionary {
  const known = { name, termColumns: [termColumn].flat(), usedColumns, warn };
  if (bytes.length > largestWhole) return listOf(checked(entriesInPieces(bytes, known, largestWhole >> 4)));
  const sheet = containerOf(bytes, true) === ZIP ? workbookAsCsv(name, bytes, warn) : undefined;
  const text = sheet?.replace(/\r\n?/g, '\n') ?? dictionaryText(name, bytes, encoding, warn);
  const source: Source = { ...known, text, delimiter: sheet && ',' };
  return listOf(checked(structuredReader(source)?.() ?? readTextFormat(source)));
}

export function readDictionary(name: string, options: LoadOptions, usedColumns?: Set<string>): LoadedDictionary {
  const bytes = readBytes(name);
  return isCompiled(name, bytes)
    ? openDictionary(name, bytes, crc32)
    : parseDictionary(name, bytes, options, usedColumns);
}

export function warnOfUnusedColumns(
  name: string,
  { termColumn = [], onWarning = emitWarning }: LoadOptions,
  used: Set<string>,
): void {
  for (const spec of [termColumn].flat())
    if (!used.has(spec)) onWarning(`${name}: there is no column "${spec}", so its terms are missed; check the header`);
}

/** The paths that `loadDictionary` has read, which `maskFile` neither overwrites nor copies. */
export const loadedLists: Set<string> = new Set();

/** Reads a text, CSV, TSV, JSON or compiled dictionary, or `builtin:NAME`. */
export async function loadDictionary(name: string, options: LoadOptions = {}): Promise<LoadedDictionary> {
  if (typeof name !== 'string') throw new MaskpipeError('INVALID_OPTION', 'loadDictionary takes a path, as a string');
  const usedColumns = new Set<string>();
  const entries = readDictionary(name, options, usedColumns);
  loadedLists.add(path.resolve(name));
  warnOfUnusedColumns(name, options, usedColumns);
  return entries;
}
