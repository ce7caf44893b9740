// A copy keeps its class, but not the private fields and closures that the class's code reads. So whatever a logger
// may ask of the class is answered by the original, and masked.

export type Key = string | symbol;

const PRINTERS: ReadonlySet<Key> = new Set<Key>([
  'toString',
  'toLocaleString',
  'valueOf',
  Symbol.toPrimitive,
  Symbol.for('nodejs.util.inspect.custom'),
  Symbol.for('Deno.customInspect'),
]);

export const isPrinter = (key: Key, item: unknown): boolean =>
  typeof item === 'function' && PRINTERS.has(key) && item !== Error.prototype.toString;

/** Null, or the Object.prototype of any realm. */
export const isRoot = (prototype: object | null): boolean =>
  prototype === Object.prototype ||
  prototype === null ||
  (Object.getPrototypeOf(prototype) === null && Object.hasOwn(prototype, 'isPrototypeOf'));

/** Unlike an assignment, this takes `__proto__` for a key like any other, and calls no setter. */
export function define(target: object, key: Key, value: unknown, enumerable: boolean): void {
  if (enumerable && !(key in target)) (target as Record<Key, unknown>)[key] = value;
  else Object.defineProperty(target, key, { value, enumerable, writable: true, configurable: true });
}

/** A getter may be costly or have effects, so it runs only if it is asked for. */
export function defineLazily(target: object, key: Key, get: () => unknown): void {
  const set = (value: unknown): void => define(target, key, value, true);
  Object.defineProperty(target, key, { get, set, configurable: true });
}

/** The data, getters and printing methods that an object has from its prototypes. */
export function inheritedFrom(prototype: object): Map<Key, PropertyDescriptor> {
  const all = new Map<Key, PropertyDescriptor>();
  for (let level = prototype; !isRoot(level); level = Object.getPrototypeOf(level))
    for (const key of Reflect.ownKeys(level))
      if (!all.has(key)) all.set(key, Object.getOwnPropertyDescriptor(level, key) ?? {});
  for (const [key, { value }] of all) if (typeof value === 'function' && !isPrinter(key, value)) all.delete(key);
  return all;
}

/** As the `constructor` of an object, it gives the name that a console prints. */
export const namedClass = (name: string): object =>
  Object.defineProperties(() => {}, { name: { value: name }, [Symbol.hasInstance]: { value: () => true } });

const FUNCTION_KEYS: ReadonlySet<Key> = new Set(['length', 'name', 'prototype', 'arguments', 'caller']);

/** Whether a function has no more to print than its name. */
export const isBare = (code: object): boolean => Reflect.ownKeys(code).every((key) => FUNCTION_KEYS.has(key));

/** It can be called as the original can, and shows nothing of it. */
export function standInFor(code: (...args: unknown[]) => unknown, name: string): object {
  function standIn(this: unknown, ...args: unknown[]): unknown {
    return new.target ? Reflect.construct(code, args) : Reflect.apply(code, this, args);
  }
  return Object.defineProperty(standIn, 'name', { value: name });
}
