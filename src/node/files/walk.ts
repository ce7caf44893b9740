import fs from 'node:fs';
import path from 'node:path';
import type { Warn } from '../../core/errors.js';
import { isTemporaryName } from './atomic-file.js';
import { fileError } from './file-error.js';

export interface Found {
  readonly path: string;
  /** Its path below the folder that was walked. */
  readonly relative: string;
  /** Without it there is an error. */
  readonly stat?: fs.Stats;
  readonly error?: Error;
}

function look(root: string, relative: string): Found {
  const place = { path: path.join(root, relative), relative };
  try {
    return { ...place, stat: fs.lstatSync(place.path) };
  } catch (error) {
    const cause = relative.includes('\ufffd') ? new Error('its name is not UTF-8; rename it') : error;
    return { ...place, error: fileError('READ_FAILED', place.path, cause) };
  }
}

/** Every file and folder below `root`, hidden ones too, in the order of their names. Links are not followed. */
export function* walk(root: string, warn: Warn, keeps?: (found: Found) => boolean, below = ''): Generator<Found> {
  const folder = path.join(root, below);
  let names: string[];
  try {
    names = fs.readdirSync(folder).sort();
  } catch (error) {
    yield { path: folder, relative: below, error: fileError('READ_FAILED', folder, error) };
    return;
  }
  for (const name of names) {
    const found = look(root, path.join(below, name));
    const { stat } = found;
    if (keeps?.(found) === false) continue;
    if (isTemporaryName(name))
      warn(`${found.path}: skipped: it is the unfinished output of another run; delete it if that run is over`);
    else if (stat?.isSymbolicLink())
      warn(`${found.path}: skipped: a symbolic link is not followed; name it as an input to read it`);
    else if (stat !== undefined && !stat.isFile() && !stat.isDirectory())
      warn(`${found.path}: skipped: it is not a regular file`);
    else yield found;
    if (stat?.isDirectory()) yield* walk(root, warn, keeps, found.relative);
  }
}
