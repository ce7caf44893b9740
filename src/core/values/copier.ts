// Makes a masked copy of any value: one that prints as the value would, and whose printing cannot throw.
import { MaskpipeError } from '../errors.js';
import type { Place } from '../match/fields/fields.js';
import { placesIn } from '../match/fields/siblings.js';
import { markedPlace } from '../match/fields/terraform.js';
import { isSealed, readerOf, tagOf, unreadable } from './built-ins.js';
import {
  define,
  defineLazily,
  inheritedFrom,
  isBare,
  isPrinter,
  isRoot,
  type Key,
  namedClass,
  standInFor,
} from './classes.js';
import { maskString } from './json-text.js';
import { ObjectMarks } from './marks.js';
import { DEEPEST, freeKey, type ValueMasks } from './masks.js';
import { bytesOfBufferJson } from './numbered-bytes.js';
import { itemKey, itemPlace, withAliases } from './places.js';

/** Getters can make a tree without end. After so many deep branches, only a few levels are followed. */
const MOST_CUTS = 1000;
const FEW_LEVELS = 6;
/** The stack holds fewer levels than a value may have, so at each multiple of this the rest is put off. */
const LEVELS_AT_ONCE = 200;

/** What an Error is read by. They are neither keys to mask nor fields. */
const ERROR_KEYS = ['message', 'stack', 'name', 'cause', 'errors'];

type Where = Place | undefined;
type Code = (...args: unknown[]) => unknown;

const isObject = (value: unknown): value is object =>
  typeof value === 'function' || (typeof value === 'object' && value !== null);
const nameOf = (key: Key): string => (typeof key === 'string' ? key : (key.description ?? ''));
const labelText = (value: unknown): string | undefined =>
  typeof value === 'string' || value === true ? String(value) : undefined;

/** What was thrown may hold anything, so it is not shown. */
function read(value: object, key: Key): unknown {
  try {
    return Reflect.get(value, key);
  } catch {
    return unreadable();
  }
}

function call(code: unknown, value: object, args: unknown[]): unknown {
  try {
    return Reflect.apply(code as Code, value, args);
  } catch {
    return unreadable();
  }
}

export class ValueCopier {
  private readonly masks: ValueMasks;
  /** The copies made so far, for each place: one object may be reached both inside and outside a field. */
  private readonly copies: Map<Where, Map<object, unknown>> = new Map();
  private readonly inherited: Map<object, Map<Key, PropertyDescriptor>> = new Map();
  /** What a `toJSON` has just returned, if it has that same `toJSON`, which would be followed without end. */
  private followed: unknown;
  private readonly putOff: (() => void)[] = [];
  private readonly marks: ObjectMarks | undefined;
  private cuts = 0;

  constructor(masks: ValueMasks) {
    this.masks = masks;
    this.marks = masks.secrets && new ObjectMarks();
  }

  /** `key` is the one that the value is under. */
  copyAll(value: unknown, place: Where, depth: number, key = ''): unknown {
    const earlier = this.putOff.length;
    const copy = this.copy(value, place, depth, key);
    while (this.putOff.length > earlier) this.putOff.pop()?.();
    return copy;
  }

  private copy(value: unknown, place: Where, depth: number, key = ''): unknown {
    if (typeof value === 'string') return maskString(this.masks, value, place);
    if (isObject(value)) return this.copyOnce(value, place, depth, key);
    if (typeof value === 'symbol') return this.symbolOf(value, place);
    if (value == null || this.masks.restores || (typeof value === 'boolean' && place?.entry === undefined))
      return value;
    // What is no string becomes one only if it has something to hide.
    const masked = this.masks.text(String(value), place);
    return masked === String(value) ? value : masked;
  }

  private symbolOf(symbol: symbol, place: Where): symbol {
    const masked = this.masks.text(nameOf(symbol), place);
    return masked === nameOf(symbol) ? symbol : Symbol(masked);
  }

  private copyOnce(value: object, place: Where, depth: number, key: string): unknown {
    const copies = this.copies.get(place) ?? new Map<object, unknown>();
    this.copies.set(place, copies);
    if (copies.has(value)) return copies.get(value);
    if (depth >= (this.cuts < MOST_CUTS ? DEEPEST : FEW_LEVELS)) {
      this.cuts++;
      return this.masks.restores ? value : unreadable('nesting');
    }
    try {
      return this.copyObject(value, place, depth + 1, key, copies);
    } catch (error) {
      // The masker's own failures are the caller's to see. Any other comes from a proxy, or an object that only looks built in.
      if (error instanceof MaskpipeError) throw error;
      if (error instanceof RangeError) this.cuts++;
      copies.set(value, this.masks.restores ? value : unreadable());
      return copies.get(value);
    }
  }

  private copyObject(value: object, place: Where, depth: number, key: string, copies: Map<object, unknown>): unknown {
    const { masks } = this;
    const prototype = Object.getPrototypeOf(value);
    const isPlain = isRoot(prototype);
    const tag = isPlain ? 'Object' : tagOf(value);
    const reader = isPlain ? undefined : readerOf(value, tag, masks.restores);
    if (reader)
      return reader(value as never, { masks, place, copy: (inner) => this.copyAll(inner, place, depth, key) });
    const isFollowed = value === this.followed;
    const toJSON = masks.restores || isFollowed ? undefined : read(value, 'toJSON');
    const isError = tag === 'Error' || value instanceof Error || tag === 'DOMException';
    let copy = this.emptyContainer(value, tag);
    if (copy === value) return value;
    const isContainer = copy !== undefined;
    if (!isContainer && !isError && (!isPlain || typeof toJSON === 'function')) {
      const hasKeys = Object.keys(value).some((each) => each !== 'toJSON');
      if (!hasKeys && typeof toJSON === 'function') {
        // While it is being followed, an object that leads back to itself has no copy to give.
        copies.set(value, '[Circular]');
        copies.set(value, this.followJson(toJSON, value, place, depth, key));
        return copies.get(value);
      }
      if (masks.restores && (!hasKeys || isSealed(tag))) return value;
      if (isSealed(tag) || (!hasKeys && tag !== 'Object')) return unreadable(masks.text(tag, undefined));
    }
    copy ??= isError
      ? Object.setPrototypeOf(Object.assign(new Error(), { stack: '' }), prototype)
      : Object.create(prototype);
    const target = copy as object;
    copies.set(value, target);
    const fill = (): void => {
      if (!isContainer && !isPlain) this.shadowClass(value, target, place, depth);
      if (target instanceof Set) for (const item of value as Set<unknown>) target.add(this.copy(item, place, depth));
      if (target instanceof Map) this.fillMap(value as Map<unknown, unknown>, target, place, depth);
      this.fillProperties(value, target, isError, place, depth, key);
      if (isFollowed) define(target, 'toJSON', undefined, false);
      if (typeof toJSON === 'function') {
        const json = this.followJson(toJSON, value, place, depth, key);
        define(target, 'toJSON', () => json, Object.prototype.propertyIsEnumerable.call(value, 'toJSON'));
      }
    };
    if (depth % LEVELS_AT_ONCE === 0) this.fillLater(target, fill);
    else fill();
    return target;
  }

  private fillLater(copy: object, fill: () => void): void {
    this.cuts++;
    this.putOff.push(() => {
      try {
        fill();
      } catch (error) {
        if (error instanceof MaskpipeError) throw error;
        // It is too late for a placeholder, and the class's code may not have been shadowed.
        Object.setPrototypeOf(copy, Object.prototype);
      }
    });
  }

  private followJson(toJSON: unknown, value: object, place: Where, depth: number, key: string): unknown {
    const json = call(toJSON, value, [key]);
    this.followed = isObject(json) && read(json, 'toJSON') === toJSON ? json : undefined;
    const copy = this.copy(json, place, depth, key);
    this.followed = undefined;
    return copy;
  }

  /** Undefined for other objects. A function that has nothing to hide is its own copy. */
  private emptyContainer(value: object, tag: string): object | undefined {
    if (Array.isArray(value)) return Array(value.length);
    if (tag === 'Map' || value instanceof Map) return new Map();
    if (tag === 'Set' || value instanceof Set) return new Set();
    if (typeof value !== 'function') return undefined;
    if (this.masks.restores) return value;
    const name = String(read(value, 'name'));
    const masked = this.masks.text(name, undefined);
    const base = Object.getPrototypeOf(value);
    const hasCleanBase = typeof base !== 'function' || (!('toJSON' in base) && this.masks.locate(base.name).length < 1);
    return masked === name && isBare(value) && hasCleanBase ? value : standInFor(value as Code, masked);
  }

  private printerOf(code: unknown, value: object, place: Where, depth: number): Code {
    return (...args) => this.copyAll(call(code, value, args), place, depth);
  }

  private shadowClass(value: object, copy: object, place: Where, depth: number): void {
    const prototype = Object.getPrototypeOf(value);
    const inherited = this.inherited.get(prototype) ?? inheritedFrom(prototype);
    this.inherited.set(prototype, inherited);
    for (const [key, { value: item, get, enumerable }] of inherited) {
      const isShown = enumerable && get === undefined;
      // Such a prototype is data, and no class.
      if (isShown && this.keyOf(key, () => false) !== key) Object.setPrototypeOf(copy, Object.prototype);
      else if (Object.hasOwn(value, key)) continue;
      else if (typeof item === 'function') define(copy, key, this.printerOf(item, value, place, depth), false);
      else if (get !== undefined || isObject(item))
        defineLazily(copy, key, () => this.copyAll(read(value, key), place?.under(nameOf(key)), depth, nameOf(key)));
      else {
        const masked = this.copy(item, isShown ? place?.under(nameOf(key)) : undefined, depth);
        if (masked !== item) define(copy, key, masked, false);
      }
    }
    const name = prototype.constructor?.name;
    const masked = typeof name === 'string' ? this.masks.text(name, undefined) : name;
    if (masked !== name) define(copy, 'constructor', namedClass(masked), false);
  }

  private keyOf(key: Key, isTaken: (key: string) => boolean): Key {
    if (this.masks.keepsKeys) return key;
    if (typeof key === 'symbol') return this.symbolOf(key, undefined);
    const masked = maskString(this.masks, key, undefined);
    return masked === key ? key : freeKey(masked, isTaken);
  }

  private fillMap(map: Map<unknown, unknown>, copy: Map<unknown, unknown>, place: Where, depth: number): void {
    const names = [...map.keys()].filter((key) => typeof key === 'string');
    const placeOf = place && placesIn(place, names, (key) => labelText(map.get(key)));
    const isTaken = (each: string): boolean => copy.has(each) || map.has(each);
    for (const [key, item] of map) {
      if (typeof key === 'string') {
        copy.set(this.keyOf(key, isTaken), this.copy(item, placeOf?.(key), depth, key));
        continue;
      }
      const shown = this.masks.keepsKeys && !isObject(key) ? key : this.copy(key, this.masks.root, depth);
      copy.set(typeof shown === 'string' ? freeKey(shown, isTaken) : shown, this.copy(item, place, depth));
    }
  }

  private fillProperties(
    value: object,
    copy: object,
    isError: boolean,
    place: Where,
    depth: number,
    under: string,
  ): void {
    const isList = Array.isArray(value);
    const own = Reflect.ownKeys(value);
    const names = place === undefined || isList ? [] : Object.keys(value);
    const placeOf = place && placesIn(place, names, (key) => labelText(read(value, key)));
    const verdicts = this.marks?.verdictsOn(value, names);
    const isTaken = (each: string): boolean => Object.hasOwn(copy, each) || Object.hasOwn(value, each);
    let before: unknown;
    for (const key of isError ? new Set([...own, 'message', 'stack']) : own) {
      const enumerable = Object.prototype.propertyIsEnumerable.call(value, key);
      const name = nameOf(key);
      // A hidden property is dropped, unless that would lay bare what it hid of the class.
      if (!enumerable && !isError && (typeof value === 'function' || isList || !(key in copy))) continue;
      const item = read(value, key);
      if (isList && typeof key === 'string' && /^\d+$/.test(key)) {
        const at = this.marked(place && itemPlace(place, under, Number(key), before), verdicts?.get(key));
        define(copy, key, this.copy(item, at, depth, itemKey(under)), enumerable);
        before = item;
        continue;
      }
      const isName = enumerable || !ERROR_KEYS.includes(name);
      const at = isName && typeof key === 'string' ? this.marked(placeOf?.(key), verdicts?.get(key)) : place;
      const masked = isPrinter(key, item)
        ? this.printerOf(item, value, place, depth)
        : ((key === 'data' ? this.bufferDataOf(value, at, depth) : undefined) ??
          this.copy(item, at && withAliases(at, name), depth, name));
      define(copy, isName ? this.keyOf(key, isTaken) : key, masked, enumerable);
    }
  }

  private marked(place: Where, verdict: boolean | undefined): Where {
    return markedPlace(place, verdict, this.masks.secrets as Place);
  }

  /** Undefined unless the object is a Buffer that has been through JSON. */
  private bufferDataOf(value: object, place: Where, depth: number): unknown {
    const bytes = place?.entry === undefined && read(value, 'type') === 'Buffer' && bytesOfBufferJson(value);
    return bytes ? this.copy([...this.masks.bytes(bytes)], place, depth) : undefined;
  }
}
