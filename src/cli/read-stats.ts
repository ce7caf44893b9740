import fs from 'node:fs';
import { MaskpipeError } from '../core/errors.js';
import type { Stats } from '../core/stats/stats.js';
import { validStats } from '../core/stats/validate.js';
import { dictionaryText } from '../node/dictionary-text.js';
import { attempt } from '../node/files/file-error.js';
import { displayName, STANDARD } from '../node/files/input.js';

export function readStats(path: string): Stats {
  const name = displayName(path);
  const bytes = attempt('READ_FAILED', name, () => fs.readFileSync(path === STANDARD ? 0 : path));
  let value: unknown;
  try {
    // A shell on Windows may have saved it again as UTF-16.
    value = JSON.parse(dictionaryText(name, bytes, undefined, (): void => {}));
  } catch (cause) {
    // The parser's message would quote the file.
    const isTooLong = (cause as NodeJS.ErrnoException).code === 'ERR_STRING_TOO_LONG';
    const problem = isTooLong
      ? 'a sidecar of over 500 MB cannot be read; merge fewer files into one'
      : 'this is not JSON, or it is cut short; give the .stats.json file that a run wrote';
    throw new MaskpipeError('INVALID_STATS', `${name}: ${problem}`, { cause });
  }
  return validStats(value, name);
}
