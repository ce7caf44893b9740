import fs from 'node:fs';
import path from 'node:path';

/** A path inside this package. The code runs from dist/ when built and from deeper in src/ under test. */
export function packagePath(name: string): string {
  let folder = path.dirname(import.meta.filename);
  while (!fs.existsSync(path.join(folder, 'package.json')) && path.dirname(folder) !== folder)
    folder = path.dirname(folder);
  return path.join(folder, name);
}
