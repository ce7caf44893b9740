const PAIRS: readonly string[] = Array.from({ length: 0x100 }, (_, byte) => byte.toString(16).padStart(2, '0'));

export const toHex = (bytes: Uint8Array): string => bytes.reduce((text, byte) => text + PAIRS[byte], '');
