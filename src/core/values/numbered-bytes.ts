// JSON.stringify writes a Buffer as {"type":"Buffer","data":[65,110]}, and a Uint8Array as {"0":65,"1":110}.

/** The source of a pattern for either. It has no repeated group, for which a long one would overflow the stack. */
export const NUMBERED_BYTES: string = String.raw`\{\s*"type"\s*:\s*"Buffer"\s*,\s*"data"\s*:\s*\[[\d,\s]*\]\s*\}|\{\s*"0"\s*:\s*\d[\d\s,:"]*\}`;

const isByte = (item: unknown): boolean => typeof item === 'number' && item === (item & 0xff);

/** Undefined unless this is what a Buffer's `toJSON` gives. */
export function bytesOfBufferJson(value: object): Uint8Array | undefined {
  const { type, data } = value as Record<string, unknown>;
  return type === 'Buffer' && Array.isArray(data) && data.every(isByte) ? Uint8Array.from(data) : undefined;
}

export function parsed(json: string): unknown {
  try {
    return JSON.parse(json);
  } catch {
    return undefined;
  }
}

/** Takes a match of NUMBERED_BYTES, and gives it in the same form. Undefined if it proves to be no bytes. */
export function maskNumberedBytes(json: string, mask: (bytes: Uint8Array) => Uint8Array): string | undefined {
  const value = parsed(json);
  if (value === undefined) return undefined;
  const ofBuffer = bytesOfBufferJson(value as object);
  const entries = ofBuffer ? [] : Object.entries(value as object);
  if (!entries.every(([key, item], index) => key === String(index) && isByte(item))) return undefined;
  const bytes = ofBuffer ?? Uint8Array.from(entries, ([, item]) => item);
  // Small counts under the keys 0, 1 and so on spell nothing, and must not be warned of as binary data.
  if (bytes.every((byte) => byte < 0x20)) return json;
  const masked = mask(bytes);
  if (masked.length === bytes.length && masked.every((byte, at) => byte === bytes[at])) return json;
  return JSON.stringify(ofBuffer ? { type: 'Buffer', data: [...masked] } : { ...masked });
}
