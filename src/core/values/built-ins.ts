// Reads the objects of the language and the web that keep their contents in private. They are known by their tags,
// which hold in every realm.
import { type Place, SPARED } from '../match/fields/fields.js';
import { decodeLeniently } from '../text/utf8.js';
import type { ValueMasks } from './masks.js';

export const unreadable = (what = 'value'): string => `[unreadable ${what}]`;

export const tagOf = (value: object): string => Object.prototype.toString.call(value).slice(8, -1);

interface Reading {
  readonly masks: ValueMasks;
  readonly place: Place | undefined;
  /** Masks what stands in for the object. */
  copy(value: unknown): unknown;
}

/** The masked text if it has something to hide, and otherwise a twin, without whatever was hung on the object. */
function viaText({ masks, place }: Reading, text: string, twin: () => unknown): unknown {
  const masked = masks.text(text, place);
  return masked === text ? twin() : masked;
}

/** A name that is repeated gets a list. */
function grouped(pairs: Iterable<[string, unknown]>): object {
  const groups = new Map<string, unknown[]>();
  for (const [name, item] of pairs) if (groups.get(name)?.push(item) === undefined) groups.set(name, [item]);
  return Object.fromEntries([...groups].map(([name, items]) => [name, items.length > 1 ? items : items[0]]));
}

/** A body can be read only once, and not at once. */
const bodyOf = ({ body }: Request | Response): string | null => (body === null ? null : unreadable('body'));

const isField = ({ place }: Reading): boolean => place?.entry !== undefined && place.entry !== SPARED;

function copyBytes<T>(bytes: Uint8Array, reading: Reading, cover: (masked: Uint8Array) => T): T | unknown {
  // The copy has a buffer of its own, as the rest of a shared one may hold anything.
  const copy = (): T => cover(new Uint8Array(reading.masks.bytes(bytes)));
  return isField(reading) ? viaText(reading, decodeLeniently(bytes), copy) : copy();
}

/** A mask may not fit the elements, so an array that spells a term is left out. */
function copyWideArray(array: Uint32Array, bytes: Uint8Array, reading: Reading): unknown {
  const numbers = [...array];
  const isCharacter = (code: number): boolean => Number.isInteger(code) && code >= 0 && code <= 0x10ffff;
  const characters = numbers.map((code) => (isCharacter(code) ? String.fromCodePoint(code) : ' ')).join('');
  if ([characters, decodeLeniently(bytes)].some((text) => reading.masks.locate(text).length > 0))
    return unreadable(tagOf(array));
  const masked = reading.copy(numbers) as unknown[];
  const isSame = masked.every((item, index) => Object.is(item, numbers[index]));
  return isSame ? new (Reflect.get(globalThis, tagOf(array)))(array) : masked;
}

function copyView(view: ArrayBufferView, reading: Reading): unknown {
  const tag = tagOf(view);
  const bytes = new Uint8Array(view.buffer, view.byteOffset, view.byteLength);
  if (tag === 'Uint8Array') {
    const isBuffer = view.constructor?.name === 'Buffer';
    return copyBytes(bytes, reading, (masked) =>
      isBuffer ? Object.setPrototypeOf(masked, Object.getPrototypeOf(view)) : masked,
    );
  }
  if (((view as Uint32Array).BYTES_PER_ELEMENT ?? 1) > 1) return copyWideArray(view as Uint32Array, bytes, reading);
  return copyBytes(bytes, reading, ({ buffer }) => new (Reflect.get(globalThis, tag))(buffer));
}

function copyBoxed(boxed: object, reading: Reading): unknown {
  const primitive = boxed.valueOf();
  const masked = reading.copy(primitive);
  return Object.is(masked, primitive) ? Object(primitive) : masked;
}

const copyBuffer = (buffer: ArrayBuffer, reading: Reading): unknown =>
  copyBytes(new Uint8Array(buffer), reading, (masked) => masked.buffer);

const copyBlob = ({ name, size, type }: File, { copy }: Reading): unknown =>
  copy({ ...(name === undefined ? {} : { name }), size, type, content: unreadable('content') });

type Reader = (value: never, reading: Reading) => unknown;

const READERS: ReadonlyMap<string, Reader> = new Map(
  Object.entries<Reader>({
    String: copyBoxed,
    Number: copyBoxed,
    BigInt: copyBoxed,
    Boolean: copyBoxed,
    Symbol: copyBoxed,
    ArrayBuffer: copyBuffer,
    SharedArrayBuffer: copyBuffer,
    Blob: copyBlob,
    File: copyBlob,
    Date: (date: Date, reading) => viaText(reading, String(date.toJSON()), () => new Date(date)),
    RegExp: (pattern: RegExp, reading) => viaText(reading, String(pattern), () => new RegExp(pattern)),
    URL: ({ href }: URL, reading) => viaText(reading, href, () => new URL(href)),
    URLSearchParams: (query: URLSearchParams, reading) =>
      viaText(reading, String(query), () => new URLSearchParams(String(query))),
    Headers: (headers: Iterable<[string, string]>, { copy }) => copy(grouped(headers)),
    FormData: (form: Iterable<[string, unknown]>, { copy }) => copy(grouped(form)),
    Request(request: Request, { copy }) {
      const { method, url, headers } = request;
      return copy({ method, url, headers, body: bodyOf(request) });
    },
    Response(response: Response, { copy }) {
      const { status, statusText, ok, url, headers } = response;
      return copy({ status, statusText, ok, url, headers, body: bodyOf(response) });
    },
  }),
);

/** A restored value goes back to a program, so each object keeps its type. */
const RESTORERS: ReadonlyMap<string, Reader> = new Map(
  Object.entries<Reader>({
    URL: ({ href }: URL, { copy }) => new URL(copy(href) as string),
    URLSearchParams: (query: Iterable<string[]>, { copy }) => new URLSearchParams(copy([...query]) as string[][]),
    Headers: (headers: Iterable<string[]>, { copy }) => new Headers(copy([...headers]) as [string, string][]),
  }),
);

/** Undefined if the object is to be read by its properties. */
export function readerOf(value: object, tag: string, restores: boolean): Reader | undefined {
  const reader = ArrayBuffer.isView(value) ? copyView : READERS.get(tag);
  return restores && reader !== undefined ? (RESTORERS.get(tag) ?? ((same) => same)) : reader;
}

/** A console can see into these, and a program cannot, or not without using them up. */
export const isSealed = (tag: string): boolean =>
  /^(?:Promise|Weak(?:Map|Set|Ref)|(?:Async)?Generator|.*Iterator.*|(?:Readable|Writable|Transform)Stream)$/.test(tag);
