import fs from 'node:fs';
import path from 'node:path';
import type { Zlib } from 'node:zlib';
import { visit } from 'jsonc-parser';
import { withRoom } from '../core/automaton/growable.js';
import { openDictionary, SIGNATURE } from '../core/automaton/saved.js';
import { type Entry, validEntry } from '../core/dictionary/entry.js';
import { readJsonFormat } from '../core/dictionary/json-format.js';
import { figure, LARGEST_COMPILED, LARGEST_FILE, MOST_ENTRIES } from '../core/dictionary/limits.js';
import type { Source } from '../core/dictionary/source.js';
import { readTableFormat } from '../core/dictionary/table-format.js';
import { looksLikeTable } from '../core/dictionary/table-rows.js';
import { readTextFormat } from '../core/dictionary/text-format.js';
import { containerOf, GZIP, ZIP } from '../core/encoding/containers.js';
import { MaskpipeError, type Warn } from '../core/errors.js';
import { emitWarning } from '../core/options/table.js';
import { dictionaryText } from './dictionary-text.js';
import { fileError } from './files/file-error.js';
import { crc32, loadCsvParse, loadZlib } from './libraries.js';
import { BUILTIN_LISTS } from './lists.generated.js';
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

const BUILTIN = 'builtin:';

function builtinList(name: string): Buffer {
  const text = BUILTIN_LISTS.get(name.slice(BUILTIN.length).toLowerCase());
  if (text !== undefined) return Buffer.from(text);
  const known = Array.from(BUILTIN_LISTS.keys(), (each) => BUILTIN + each).join(', ');
  throw new MaskpipeError('INVALID_DICTIONARY', `${name}: there is no such list; use one of ${known}`);
}

function tooLarge(name: string, limit: string): MaskpipeError {
  return new MaskpipeError('LIMIT_EXCEEDED', `${name}: a dictionary may have up to ${limit}; split it`);
}

/** Half of the signature, or the name, is enough: a damaged file must not be read as a list of terms. */
function isCompiled(name: string, bytes: Uint8Array): boolean {
  return /\.mpd$/i.test(name) || SIGNATURE.slice(0, 4).every((byte, index) => bytes[index] === byte);
}

/** Reads to the end, but not for ever if the file is a device or a pipe. */
function readAtMost(file: string, most: number): Buffer | undefined {
  const fd = fs.openSync(file, 'r');
  try {
    const stat = fs.fstatSync(fd);
    // Under some hypervisors, fresh memory costs twice as much when the system fills it, so all goes through one chunk.
    const chunk = Buffer.allocUnsafe(256 * 1024);
    let length = fs.readSync(fd, chunk);
    const limit = stat.isFile() && isCompiled(file, chunk.subarray(0, length)) ? LARGEST_COMPILED : most;
    if (stat.size > limit) return undefined;
    let bytes = new Uint8Array(stat.size);
    let total = 0;
    for (; length > 0; length = fs.readSync(fd, chunk)) {
      if (total + length > limit) return undefined;
      bytes = withRoom(bytes, total + length);
      total += chunk.copy(bytes, total, 0, length);
    }
    return Buffer.from(bytes.buffer, 0, total);
  } finally {
    fs.closeSync(fd);
  }
}

function gunzip(packed: Buffer): Buffer {
  const options = { maxOutputLength: LARGEST_FILE, info: true };
  const { buffer, engine } = loadZlib().gunzipSync(packed, options) as unknown as { buffer: Buffer; engine: Zlib };
  // zlib stops without a word at a zero after a member, whatever follows it.
  if (packed.subarray(engine.bytesWritten).some((byte) => byte !== 0))
    throw new Error('other data follows the gzip data; separate the two');
  return buffer;
}

function readBytes(name: string): Buffer {
  let bytes: Buffer | undefined;
  try {
    bytes = name.startsWith(BUILTIN) ? builtinList(name) : readAtMost(name, LARGEST_FILE);
    if (bytes !== undefined && containerOf(bytes, true) === GZIP) bytes = gunzip(bytes);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ERR_BUFFER_TOO_LARGE') throw fileError('READ_FAILED', name, error);
    bytes = undefined;
  }
  if (bytes === undefined) throw tooLarge(name, `${LARGEST_FILE / 1e6} MB, or 2 GB when compiled`);
  return bytes;
}

function entriesIn(source: Source): Iterable<Entry> {
  if (source.delimiter !== undefined) return readTableFormat(source, source.delimiter, loadCsvParse().parse);
  const extension = source.name.startsWith(BUILTIN)
    ? '.json'
    : path.extname(source.name.replace(/\.gz$/i, '')).toLowerCase();
  const isTable = extension === '.csv' || extension === '.tsv' || extension === '.tab';
  const opensAsJson = /^\s*(\[\s*("|\{\s*")|\{\s*"[^"\n]*"\s*:\s*\[)/.test(source.text.slice(0, 1024));
  if (extension === '.json' || (!isTable && opensAsJson)) return readJsonFormat(source, visit);
  if (isTable || looksLikeTable(source))
    return readTableFormat(source, extension.startsWith('.t') ? '\t' : ',', loadCsvParse().parse);
  return readTextFormat(source);
}

export function parseDictionary(
  name: string,
  bytes: Uint8Array,
  { termColumn = [], encoding, onWarning }: LoadOptions,
  usedColumns: Set<string> = new Set(),
): Entry[] {
  const warn: Warn = onWarning ?? emitWarning;
  const entries: Entry[] = [];
  const sheet = containerOf(bytes, true) === ZIP ? workbookAsCsv(name, bytes, warn) : undefined;
  for (const entry of entriesIn({
    name,
    text: sheet?.replace(/\r\n?/g, '\n') ?? dictionaryText(name, bytes, encoding, warn),
    delimiter: sheet && ',',
    termColumns: [termColumn].flat(),
    usedColumns,
    warn,
  })) {
    if (entries.push(validEntry(entry, entries.length)) > MOST_ENTRIES)
      throw tooLarge(name, `${figure(MOST_ENTRIES)} entries`);
  }
  return entries;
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

/** Reads a text, CSV, TSV, JSON or compiled dictionary, or `builtin:NAME`. */
export async function loadDictionary(name: string, options: LoadOptions = {}): Promise<LoadedDictionary> {
  if (typeof name !== 'string') throw new MaskpipeError('INVALID_OPTION', 'loadDictionary takes a path, as a string');
  const usedColumns = new Set<string>();
  const entries = readDictionary(name, options, usedColumns);
  warnOfUnusedColumns(name, options, usedColumns);
  return entries;
}
