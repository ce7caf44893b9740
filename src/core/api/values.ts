// Makes a masked copy of any value.
import { figure } from '../dictionary/limits.js';
import { MaskpipeError } from '../errors.js';
import { type Place, SPARED } from '../match/fields/fields.js';
import { placesIn } from '../match/fields/siblings.js';

/** Well above real data, and well below what the stack holds. */
const DEEPEST = 1000;

export interface ValueMasks {
  readonly keepsKeys: boolean;
  /** Undefined if there are no fields. */
  readonly root: Place | undefined;
  text(text: string, place: Place | undefined): string;
  bytes(bytes: Uint8Array): Uint8Array;
}

const isPlain = (value: object): boolean => [null, Object.prototype].includes(Object.getPrototypeOf(value));
const isError = (value: object): boolean =>
  value instanceof Error || Object.prototype.toString.call(value) === '[object Error]';
const tagOf = (value: object): unknown => Reflect.get(value, Symbol.toStringTag);

const labelText = (value: unknown): string | undefined =>
  typeof value === 'string' || value === true ? String(value) : undefined;

/** Unlike an assignment, this takes `__proto__` for a key like any other. */
function define(target: object, key: string | symbol, value: unknown, enumerable: boolean): void {
  if (enumerable && !(key in target)) (target as Record<string | symbol, unknown>)[key] = value;
  else Object.defineProperty(target, key, { value, enumerable, writable: true, configurable: true });
}

/** Two keys may mask alike, and neither value may be lost. */
function freeKey(key: string, isTaken: (key: string) => boolean): string {
  let free = key;
  for (let number = 2; isTaken(free); number++) free = `${key} (${number})`;
  return free;
}

export class ValueCopier {
  private readonly masks: ValueMasks;
  /** The copies made so far, for each place: one object may be reached both inside and outside a field. */
  private readonly copies: Map<Place | undefined, Map<object, unknown>> = new Map();

  constructor(masks: ValueMasks) {
    this.masks = masks;
  }

  copy(value: unknown, place: Place | undefined, depth: number): unknown {
    if (typeof value === 'string') return this.masks.text(value, place);
    if (
      typeof value === 'number' ||
      typeof value === 'bigint' ||
      (typeof value === 'boolean' && place?.entry !== undefined)
    )
      return this.viaText(value, String(value), place);
    if (typeof value !== 'object' || value === null) return value;
    if (depth >= DEEPEST)
      throw new MaskpipeError('LIMIT_EXCEEDED', `the value is nested over ${figure(DEEPEST)} deep; flatten it first`);
    const copies = this.copies.get(place) ?? new Map<object, unknown>();
    this.copies.set(place, copies);
    if (copies.has(value)) return copies.get(value);
    const copy = this.emptyLike(value);
    if (copy === undefined) return this.copyOpaque(value, place, depth);
    copies.set(value, copy);
    if (copy instanceof Set) for (const item of value as Set<unknown>) copy.add(this.copy(item, place, depth + 1));
    if (copy instanceof Map) this.fillMap(value as Map<unknown, unknown>, copy, place, depth + 1);
    this.fillProperties(value, copy, place, depth + 1);
    return copy;
  }

  /** What is no string becomes one only if it has something to hide. */
  private viaText(value: unknown, text: string, place: Place | undefined): unknown {
    const masked = this.masks.text(text, place);
    return masked === text ? value : masked;
  }

  /** Undefined for what keeps its contents in private, as a Date or a URL does. */
  private emptyLike(value: object): object | undefined {
    const prototype = Object.getPrototypeOf(value);
    if (Array.isArray(value)) return Array(value.length);
    if (isPlain(value)) return Object.create(prototype);
    if (tagOf(value) === 'Map') return new Map();
    if (tagOf(value) === 'Set') return new Set();
    if (isError(value)) return Object.setPrototypeOf(Object.assign(new Error(), { stack: '' }), prototype);
    const isOpaque =
      ArrayBuffer.isView(value) ||
      value instanceof String ||
      tagOf(value) === 'Promise' ||
      Object.keys(value).length === 0;
    return isOpaque ? undefined : Object.create(prototype);
  }

  private copyOpaque(value: object, place: Place | undefined, depth: number): unknown {
    const isField = place?.entry !== undefined && place.entry !== SPARED;
    if (tagOf(value) === 'Uint8Array')
      return isField ? this.viaText(value, String(value), place) : this.masks.bytes(value as Uint8Array);
    if (value instanceof Date) return isField ? this.masks.text(String(value.toJSON()), place) : new Date(value);
    if (tagOf(value) === 'Headers')
      return this.copy(Object.fromEntries(value as Map<string, string>), place, depth + 1);
    if (
      value instanceof String ||
      value instanceof RegExp ||
      tagOf(value) === 'URL' ||
      tagOf(value) === 'URLSearchParams'
    )
      return this.viaText(value, String(value), place);
    const { toJSON } = value as { toJSON?: unknown };
    return typeof toJSON === 'function' ? this.copy(toJSON.call(value), place, depth + 1) : value;
  }

  private keyOf(key: string, isTaken: (key: string) => boolean): string {
    const masked = this.masks.keepsKeys ? key : this.masks.text(key, undefined);
    return masked === key ? key : freeKey(masked, isTaken);
  }

  private fillMap(
    map: Map<unknown, unknown>,
    copy: Map<unknown, unknown>,
    place: Place | undefined,
    depth: number,
  ): void {
    const names = [...map.keys()].filter((key) => typeof key === 'string');
    const placeOf = place && placesIn(place, names, (key) => labelText(map.get(key)));
    for (const [key, item] of map) {
      const isName = typeof key === 'string';
      const shown = isName ? key : this.masks.keepsKeys ? key : this.copy(key, this.masks.root, depth);
      const isTaken = (each: string): boolean => copy.has(each) || map.has(each);
      const newKey = isName ? this.keyOf(key, isTaken) : typeof shown === 'string' ? freeKey(shown, isTaken) : shown;
      copy.set(newKey, this.copy(item, isName ? placeOf?.(key) : place, depth));
    }
  }

  private fillProperties(value: object, copy: object, place: Place | undefined, depth: number): void {
    const hasHiddenText = !isPlain(value) && isError(value);
    // A DOMException has these on its prototype, as getters that a copy cannot serve.
    const inherited = hasHiddenText
      ? ['message', 'stack', ...(tagOf(value) === 'DOMException' ? ['name', 'code'] : [])]
      : [];
    const placeOf =
      place &&
      placesIn(place, Array.isArray(value) ? [] : Object.keys(value), (key) => labelText(Reflect.get(value, key)));
    for (const key of hasHiddenText ? new Set([...Reflect.ownKeys(value), ...inherited]) : Reflect.ownKeys(value)) {
      const enumerable = Object.prototype.propertyIsEnumerable.call(value, key);
      if (!enumerable && !hasHiddenText) continue;
      const isName = enumerable && typeof key === 'string' && !(Array.isArray(value) && /^\d+$/.test(key));
      const newKey = isName ? this.keyOf(key, (each) => Object.hasOwn(copy, each) || Object.hasOwn(value, each)) : key;
      const before = Array.isArray(value) && typeof key === 'string' ? value[Number(key) - 1] : undefined;
      const itemPlace = typeof before === 'string' ? place?.after(before) : place;
      const item = this.copy(Reflect.get(value, key), isName ? placeOf?.(key) : itemPlace, depth);
      define(copy, newKey, item, enumerable);
    }
  }
}
