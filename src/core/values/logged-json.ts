// Two things in a logger's JSON hide from a reader of keys and values: bytes that are written as numbers, and Node's
// `rawHeaders`, where a name and its value are items of one list.
import type { Place } from '../match/fields/fields.js';
import { JSON_STRING } from '../text/json-string.js';
import { maskNumberedBytes, NUMBERED_BYTES, parsed } from './numbered-bytes.js';
import { itemPlace, withAliases } from './places.js';

const STRINGS = new RegExp(JSON_STRING, 'g');
const SIGN = /"(?:Buffer|0|rawHeaders|rawTrailers)"/;
const HIDDEN = new RegExp(
  String.raw`${NUMBERED_BYTES}|"(rawHeaders|rawTrailers)"\s*:\s*(\[(?:\s*${JSON_STRING}\s*,?)*\s*\])`,
  'g',
);

interface LoggedMasks {
  readonly root: Place | undefined;
  text(text: string, place: Place): string;
  bytes(bytes: Uint8Array): Uint8Array;
}

export const mayHideValues = (json: string): boolean => SIGN.test(json);

function maskPairs(key: string, list: string, { root, text }: LoggedMasks): string {
  if (root === undefined) return list;
  const listPlace = withAliases(root.under(key), key);
  let index = 0;
  let before: unknown;
  return list.replace(STRINGS, (literal) => {
    const item = parsed(literal);
    const place = itemPlace(listPlace, key, index++, before);
    before = item;
    // What is no field's value is left to the reader of JSON.
    if (typeof item !== 'string' || place.entry === undefined || listPlace.entry !== undefined) return literal;
    const masked = text(item, place);
    return masked === item ? literal : JSON.stringify(masked);
  });
}

export const maskHiddenValues = (json: string, masks: LoggedMasks): string =>
  json.replace(HIDDEN, (all, key?: string, list = '') =>
    key === undefined
      ? (maskNumberedBytes(all, masks.bytes) ?? all)
      : all.slice(0, -list.length) + maskPairs(key, list, masks),
  );
