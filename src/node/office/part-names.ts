// The names of a package's parts, and the relationships that lead from one to the next.
import path from 'node:path';

export function unescapedPath(name: string): string {
  try {
    return decodeURIComponent(name);
  } catch {
    return name;
  }
}

/** Names of parts are compared without case, and with or without their escapes. */
export const keyOf = (name: string): string => unescapedPath(name).replace(/^\//, '').toLowerCase();

/** The name that a target has from the root. */
export const targetOf = (target: string, from: string): string =>
  path.posix.join(target.startsWith('/') ? '/' : `/${from.replace(/[^/]*$/, '')}`, target).slice(1);

/** The last word of a relationship's type, such as `worksheet`, which is the same in strict and transitional files. */
export const kindOfType = (type: string): string => type.slice(type.lastIndexOf('/') + 1);
