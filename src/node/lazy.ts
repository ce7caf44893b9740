// Libraries that are loaded when first needed, and without `await`, since `compile` and `stream` are synchronous.
import { createRequire } from 'node:module';

export function once<T>(compute: () => T): () => T {
  let value: T | undefined;
  return (): T => {
    value ??= compute();
    return value;
  };
}

const lazily = <T>(name: string): (() => T) => once(() => createRequire(import.meta.filename)(name) as T);

export const loadCrypto: () => typeof import('node:crypto') = lazily('node:crypto');
export const loadZlib: () => typeof import('node:zlib') = lazily('node:zlib');
export const loadThrough2: () => typeof import('through2') = lazily('through2');
export const loadIconv: () => import('../core/encoding/legacy-codec.js').Converter = lazily('iconv-lite');
export const loadCsvParse: () => typeof import('csv-parse/sync') = lazily('csv-parse/sync');
export const loadRe2: () => typeof import('re2js') = lazily('re2js');
export const loadJsonParser: () => typeof import('jsonc-parser') = lazily('jsonc-parser');
export const loadEntities: () => typeof import('entities/decode') = lazily('entities/decode');
