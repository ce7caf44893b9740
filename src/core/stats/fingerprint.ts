import { platform } from '../platform.js';
import { toHex } from '../text/hex.js';

/** Sidecars are merged by it, across releases, so it must not change. */
export const fingerprintOfValue = (value: unknown): string =>
  `sha256:${toHex(platform.crypto.hash().update(JSON.stringify(value)).digest())}`;
