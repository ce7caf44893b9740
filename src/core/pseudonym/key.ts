import fs from 'node:fs';
import { attempt } from '../../node/files/file-error.js';
import { MaskpipeError, type Warn } from '../errors.js';

export interface KeyOptions {
  /** Without it, `keyFile` or MASKPIPE_KEY is read. */
  key?: string | Uint8Array;
  keyFile?: string;
}

const SHORTEST_KEY = 32;
const FEWEST_DISTINCT_BYTES = 8;
const MAKE_ONE = 'make one with: openssl rand -hex 32';

/** An editor or a shell adds a line end, and may add a BOM. The key is the same with or without them. */
function fromFile(file: string): Buffer {
  const bytes = attempt('READ_FAILED', file, () => fs.readFileSync(file));
  const text = bytes.toString('latin1');
  const isUtf16 = text.startsWith('\xff\xfe') && text[3] === '\0';
  if (isUtf16) return Buffer.from(bytes.toString('utf16le', 2).replace(/[\r\n]+$/, ''));
  return Buffer.from(text.replace(/^\xef\xbb\xbf|[\r\n]+$/g, ''), 'latin1');
}

export function readKey({ key, keyFile }: KeyOptions, warn: Warn): Buffer {
  const given =
    key ?? (keyFile === undefined ? process.env.MASKPIPE_KEY?.replace(/[\r\n]+$/, '') || undefined : fromFile(keyFile));
  if (given === undefined)
    throw new MaskpipeError('INVALID_KEY', `pseudonyms need a key in MASKPIPE_KEY or --key-file; ${MAKE_ONE}`);
  const bytes = Buffer.from(given);
  const place = key === undefined ? (keyFile ?? 'MASKPIPE_KEY') : 'key';
  if (bytes.length < SHORTEST_KEY)
    throw new MaskpipeError(
      'INVALID_KEY',
      `${place}: the key is too weak, at under ${SHORTEST_KEY} bytes; ${MAKE_ONE}`,
    );
  if (new Set(bytes).size < FEWEST_DISTINCT_BYTES)
    warn(`${place}: the key has few different characters and may be easy to guess; ${MAKE_ONE}`);
  return bytes;
}
