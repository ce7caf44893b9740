// Where the items of a list and the members of an object stand, for those that hold HTTP headers too.
import type { Place } from '../match/fields/fields.js';

/** Node keeps a message's headers under all these, so a field such as `headers.cookie` must reach each. */
const HEADERS_ALIAS = /^(?:rawHeaders|headersDistinct|k(?:Out)?Headers(?:Distinct)?)$/;
const FLAT_PAIRS = /^raw(?:Headers|Trailers)$/;
const NESTED_PAIRS = /headers$/i;

export const withAliases = (place: Place, key: string): Place =>
  HEADERS_ALIAS.test(key) ? place.under('headers') : place;

/** The key under which an item of the list under `key` is read. Each item of `headers: [[name, value]]` is a flat list. */
export const itemKey = (key: string): string => (NESTED_PAIRS.test(key) ? 'rawHeaders' : '');

/** `key` is that of the list, and `before` is the item before this one. */
export function itemPlace(list: Place, key: string, index: number, before: unknown): Place {
  if (typeof before !== 'string') return list;
  return index % 2 === 1 && FLAT_PAIRS.test(key) ? list.under(before) : list.after(before);
}
