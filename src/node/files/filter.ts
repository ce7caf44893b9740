// --include and --exclude, whose patterns are those of gitignore.
import type { Ignore } from 'ignore';
import { loadIgnore } from '../libraries.js';

/** An archive may hold what is to be included. */
export const ARCHIVE_NAME: RegExp = /\.(?:zip|tar|tgz|txz|tzst|tbz2?|tar\.(?:gz|xz|zst|bz2))$/i;

export interface Filter {
  /** Takes a path below a folder that was named, or in an archive. */
  keeps(path: string, isFolder: boolean): boolean;
  /** Takes the name of an input, which only --exclude can drop. */
  keepsNamed(name: string): boolean;
}

export function filterOf(include: readonly string[], exclude: readonly string[]): Filter {
  if (include.length + exclude.length === 0) return { keeps: () => true, keepsNamed: () => true };
  const ignore = loadIgnore();
  const [included, excluded] = [include, exclude].map(
    (patterns): Ignore => ignore({ ignorecase: false, allowRelativePaths: true }).add([...patterns]),
  );
  return {
    keeps(given: string, isFolder: boolean): boolean {
      const path = given.replace(/^(?:\.{0,2}\/)+|\/+$/g, '');
      if (path === '' || path === '.') return true;
      if (excluded.ignores(isFolder ? `${path}/` : path)) return false;
      return isFolder || include.length === 0 || ARCHIVE_NAME.test(path) || included.ignores(path);
    },
    keepsNamed: (name: string): boolean => name === '' || !excluded.ignores(name),
  };
}
