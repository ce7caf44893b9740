// Libraries that are loaded when first needed, and without `await`, since `compile` and `stream` are synchronous.
// This file is built as CommonJS, so that Node loads them late and a bundler still sees each of them.
// Those with # are ES modules, for which package.json names a copy where `require` cannot load one, as under Jest.

import { once } from '../core/once.js';
import type { Converter, Yaml } from '../core/platform.js';

/** In a bundle that is an ES module, esbuild looks for a global `require` to load Node's own modules. */
function lazily<T>(load: () => T): () => T {
  return once((): T => {
    if ('require' in globalThis) return load();
    Object.assign(globalThis, { require: process.getBuiltinModule });
    try {
      return load();
    } finally {
      Reflect.deleteProperty(globalThis, 'require');
    }
  });
}

export const loadCrypto = (): typeof import('node:crypto') => process.getBuiltinModule('node:crypto');
export const loadZlib = (): typeof import('node:zlib') => process.getBuiltinModule('node:zlib');
export const loadThrough2: () => typeof import('through2') = lazily(() => require('#through2'));
export const loadCsvParse: () => typeof import('csv-parse/sync') = lazily(() => require('csv-parse/sync'));
export const loadRe2: () => typeof import('re2js') = lazily(() => require('re2js'));
export const loadYaml: () => Yaml = lazily(() => require('js-yaml'));
export const loadEntities: () => typeof import('entities/decode') = lazily(() => require('#entities'));
export const loadIconv: () => Converter = lazily((): Converter => {
  const converter: Converter = require('iconv-lite');
  // Its first use loads the rest of it.
  converter.encodingExists('utf8');
  return converter;
});

const GIBIBYTE = 2 ** 30;

export const crc32 = (bytes: Uint8Array, before: number): number =>
  bytes.length > GIBIBYTE
    ? crc32(bytes.subarray(GIBIBYTE), crc32(bytes.subarray(0, GIBIBYTE), before))
    : loadZlib().crc32(bytes, before);
export const loadIgnore: () => typeof import('ignore') = lazily(() => require('ignore'));
export const loadNumberFormats: () => typeof import('numfmt') = lazily(() => require('numfmt'));
