// The forms of a secret that are looked for as they are, since they may lie in binary data that no decoder reads.
import { toHex } from '../text/hex.js';
import { encoder } from '../text/utf8.js';

/** Shorter forms would match unrelated text. */
const SHORTEST_BASE64 = 4;
const SHORTEST_HEX = 8;

function base64(bytes: readonly number[]): string {
  return btoa(bytes.map((byte) => String.fromCharCode(byte)).join(''));
}

/** At each of three alignments: the characters that the secret alone decides, and the form that ends with it. */
function base64Forms(bytes: readonly number[]): string[] {
  const forms = [0, 1, 2].flatMap((lead) => {
    const encoded = base64([...Array<number>(lead).fill(0), ...bytes]);
    const start = Math.ceil((lead * 8) / 6);
    const certain = encoded.slice(start, Math.floor(((lead + bytes.length) * 8) / 6));
    return certain.length < SHORTEST_BASE64
      ? []
      : [certain, encoded.slice(start), encoded.slice(start).replace(/=+$/, '')];
  });
  return forms.flatMap((form) => [form, form.replaceAll('+', '-').replaceAll('/', '_')]);
}

/** In both cases, for case-sensitive runs. */
function hexForms(bytes: readonly number[]): string[] {
  const hex = toHex(Uint8Array.from(bytes));
  return hex.length < SHORTEST_HEX ? [] : [hex, hex.toUpperCase()];
}

export function binaryForms(secret: string): string[] {
  const lineEnds = new Set([secret, secret.replace(/\r?\n/g, '\n'), secret.replace(/\r?\n/g, '\r\n')]);
  return [...lineEnds].flatMap((spelling) => {
    const bytes = [...encoder.encode(spelling)];
    return [...base64Forms(bytes), ...hexForms(bytes)];
  });
}

/** As it is written in a file of Compose or make, or for cmd, where `^` escapes a character and `%` is doubled. */
export function scriptForms(secret: string): string[] {
  if (/[\r\n]/.test(secret)) return [];
  const careted = [/[&|<>^]/g, /[&|<>^()]/g, /[&|<>^()!"]/g, /[&|<>^()!"%]/g].map((signs) =>
    secret.replace(signs, '^$&'),
  );
  // With delayed expansion, a line is read twice.
  const delayed = careted.slice(0, 2).map((form) => form.replaceAll('!', '^^!'));
  const forCmd = [secret, ...careted, ...delayed].flatMap((form) => [form, form.replace(/(?<!\^)%/g, '%%')]);
  return [secret.split('$').join('$$'), ...forCmd].filter((form) => form !== secret);
}
