// Addresses as people write them, to bytes and back.
const QUAD = /^(\d{1,3})([.-])(\d{1,3})\2(\d{1,3})\2(\d{1,3})$/;
const PADDED_QUAD_LENGTH = 15;
const HARDWARE =
  /^[\da-f]{2}([:-])[\da-f]{2}(?:\1[\da-f]{2}){4}(?:(?:\1[\da-f]{2}){2})?$|^[\da-f]{4}(?:\.[\da-f]{4}){2,3}$/i;
const GROUP = /^[\da-f]{1,4}$/i;
const IPV6_GROUPS = 8;

export function readIpv4(text: string): number[] | undefined {
  const parts = QUAD.exec(text);
  if (parts === null) return undefined;
  const bytes = [Number(parts[1]), Number(parts[3]), Number(parts[4]), Number(parts[5])];
  return (bytes[0] | bytes[1] | bytes[2] | bytes[3]) > 0xff ? undefined : bytes;
}

/** With the dashes or the padding of `model`. */
export function writeIpv4(bytes: readonly number[], model: string): string {
  const separator = model.includes('-') ? '-' : '.';
  if (model.length === PADDED_QUAD_LENGTH && /\b0/.test(model))
    return bytes.map((byte) => String(byte).padStart(3, '0')).join(separator);
  return `${bytes[0]}${separator}${bytes[1]}${separator}${bytes[2]}${separator}${bytes[3]}`;
}

export function readIpv6(text: string): number[] | undefined {
  const tailAt = text.lastIndexOf(':') + 1;
  if (tailAt === 0) return undefined;
  const quad = text.includes('.') ? readIpv4(text.slice(tailAt)) : undefined;
  const halves = (quad === undefined ? text : `${text.slice(0, tailAt)}0:0`).split('::');
  const [head, tail = []] = halves.map((half) => (half === '' ? [] : half.split(':')));
  const missing = IPV6_GROUPS - head.length - tail.length;
  if (halves.length > 2 || (halves.length === 1 ? missing !== 0 : missing < 1)) return undefined;
  const bytes: number[] = [];
  for (const group of head.concat(Array(missing).fill('0'), tail)) {
    if (!GROUP.test(group)) return undefined;
    const value = Number.parseInt(group, 16);
    bytes.push(value >> 8, value & 0xff);
  }
  if (quad !== undefined) bytes.splice(-quad.length, quad.length, ...quad);
  return bytes;
}

export function writeIpv6(bytes: readonly number[]): string {
  const groups: string[] = [];
  for (let at = 0; at < bytes.length; at += 2) groups.push(((bytes[at] << 8) | bytes[at + 1]).toString(16));
  return groups.join(':');
}

export const readHardware = (text: string): number[] | undefined =>
  HARDWARE.test(text) ? text.match(/\w\w/g)?.map((pair) => Number.parseInt(pair, 16)) : undefined;

/** With the separators and the case of `model`. */
export function writeHardware(bytes: readonly number[], model: string): string {
  let index = 0;
  const text = model.replace(/\w\w/g, () => bytes[index++].toString(16).padStart(2, '0'));
  return /[A-F]/.test(model) ? text.toUpperCase() : text;
}
