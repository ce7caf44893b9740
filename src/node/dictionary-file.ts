// Gets the bytes of a dictionary.
import fs from 'node:fs';
import type { Zlib } from 'node:zlib';
import { SIGNATURE } from '../core/automaton/saved.js';
import { LARGEST_COMPILED, LARGEST_FILE, LARGEST_TEXT_LIST } from '../core/dictionary/limits.js';
import { containerOf, GZIP } from '../core/encoding/containers.js';
import { MaskpipeError } from '../core/errors.js';
import { withRoom } from '../core/text/growable.js';
import { fileError } from './files/file-error.js';
import { loadZlib } from './libraries.js';
import { BUILTIN_LISTS } from './lists.generated.js';

export const BUILTIN = 'builtin:';

function builtinList(name: string): Buffer {
  const text = BUILTIN_LISTS.get(name.slice(BUILTIN.length).toLowerCase());
  if (text !== undefined) return Buffer.from(text);
  const known = Array.from(BUILTIN_LISTS.keys(), (each) => BUILTIN + each).join(', ');
  throw new MaskpipeError('INVALID_DICTIONARY', `${name}: there is no such list; use one of ${known}`);
}

export function tooLarge(name: string): MaskpipeError {
  const limit = `${LARGEST_FILE / 1e6} MB, or ${LARGEST_TEXT_LIST / 1e9} GB as UTF-8 with one term a line, or 4 GB when compiled`;
  return new MaskpipeError('LIMIT_EXCEEDED', `${name}: a dictionary may have up to ${limit}; split it`);
}

/** Half of the signature, or the name, is enough: a damaged file must not be read as a list of terms. */
export function isCompiled(name: string, bytes: Uint8Array): boolean {
  return /\.mpd$/i.test(name) || SIGNATURE.slice(0, 4).every((byte, index) => bytes[index] === byte);
}

/** Reads to the end, but not for ever if the file is a device or a pipe. */
function readAtMost(file: string): Buffer | undefined {
  const fd = fs.openSync(file, 'r');
  try {
    const stat = fs.fstatSync(fd);
    // Under some hypervisors, fresh memory costs twice as much when the system fills it, so all goes through one chunk.
    const chunk = Buffer.allocUnsafe(256 * 1024);
    let length = fs.readSync(fd, chunk);
    const most = isCompiled(file, chunk.subarray(0, length)) ? LARGEST_COMPILED : LARGEST_TEXT_LIST;
    const limit = stat.isFile() ? most : LARGEST_FILE;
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
  const options = { maxOutputLength: LARGEST_TEXT_LIST, info: true };
  const { buffer, engine } = loadZlib().gunzipSync(packed, options) as unknown as { buffer: Buffer; engine: Zlib };
  // zlib stops without a word at a zero after a member, whatever follows it.
  if (packed.subarray(engine.bytesWritten).some((byte) => byte !== 0))
    throw new Error('other data follows the gzip data; separate the two');
  return buffer;
}

export function readBytes(name: string): Buffer {
  let bytes: Buffer | undefined;
  try {
    bytes = name.startsWith(BUILTIN) ? builtinList(name) : readAtMost(name);
    if (bytes !== undefined && containerOf(bytes, true) === GZIP) bytes = gunzip(bytes);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ERR_BUFFER_TOO_LARGE') throw fileError('READ_FAILED', name, error);
    bytes = undefined;
  }
  if (bytes === undefined) throw tooLarge(name);
  return bytes;
}
