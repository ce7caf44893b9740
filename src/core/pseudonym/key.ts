import { MaskpipeError, option, type Warn } from '../errors.js';
import { platform } from '../platform.js';
import { encoder } from '../text/utf8.js';

export interface KeyOptions {
  /** Without it, `keyFile` or MASKPIPE_KEY is read. */
  key?: string | Uint8Array | undefined;
  keyFile?: string | undefined;
}

const SHORTEST_KEY = 32;
const FEWEST_DISTINCT_BYTES = 8;
const MAKE_ONE = 'make one with: openssl rand -hex 32';

export function readKey({ key, keyFile }: KeyOptions, warn: Warn): Uint8Array {
  const given =
    key ??
    (keyFile === undefined
      ? platform.environment.MASKPIPE_KEY?.replace(/[\r\n]+$/, '') || undefined
      : platform.readKeyFile(keyFile));
  if (given === undefined)
    throw new MaskpipeError(
      'INVALID_KEY',
      `pseudonyms need a key in MASKPIPE_KEY or ${option('keyFile')}; give the one that you used before, or ${MAKE_ONE}`,
    );
  const bytes = typeof given === 'string' ? encoder.encode(given) : Uint8Array.from(given);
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
