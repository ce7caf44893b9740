type Bytes = ArrayBuffer | ArrayBufferView;
type Body = { url: string; headers: Record<string, string | string[]>; body: string | null };
type Sealed = Promise<unknown> | WeakRef<object> | ReadableStream | WritableStream | Iterator<unknown>;
type DataKeys<T> = { [K in keyof T]-?: T[K] extends (...args: never[]) => unknown ? never : K }[keyof T];
type Members<T> = { [K in keyof T]: Masked<T[K]> };

/** What `maskValue` makes of a T. What is no string becomes one if it has something to hide. */
export type Masked<T> = unknown extends T
  ? T
  : T extends string
    ? string
    : T extends null | undefined | symbol | ((...args: never[]) => unknown)
      ? T
      : T extends number | bigint | boolean | Date | RegExp | URL | URLSearchParams | Bytes
        ? T | string
        : T extends readonly unknown[]
          ? MaskedList<T>
          : T extends ReadonlyMap<infer K, infer V>
            ? Map<Masked<K>, Masked<V>>
            : T extends ReadonlySet<infer V>
              ? Set<Masked<V>>
              : MaskedObject<T>;

type MaskedObject<T> = T extends Request
  ? Body & { method: string }
  : T extends Response
    ? Body & Members<Pick<Response, 'status' | 'statusText' | 'ok'>>
    : T extends Headers
      ? Body['headers']
      : T extends FormData
        ? Record<string, unknown>
        : T extends Blob
          ? { name?: string; size: number | string; type: string; content: string }
          : T extends Sealed | WeakMap<object, unknown> | WeakSet<object>
            ? string
            : T extends { toJSON(): infer Json }
              ? [DataKeys<T>] extends [never]
                ? Masked<Json>
                : MaskedMembers<T>
              : MaskedMembers<T>;

/** A mapped list is worked out at once, which a recursive type cannot bear, so only a tuple is mapped. */
type MaskedList<T extends readonly unknown[]> = number extends T['length'] ? Masked<T[number]>[] : Members<T>;

/** A class of strings and methods keeps its name. */
type MaskedMembers<T> = T[keyof T] extends string | null | undefined | ((...args: never[]) => unknown) ? T : Members<T>;
