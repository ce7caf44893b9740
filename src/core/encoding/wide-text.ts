const MOST_LOOKS = 32;
const LOOK_BYTES = 64;
// biome-ignore lint/suspicious/noControlCharactersInRegex: NUL is what it looks for
const WIDE_TEXT = /(?:[ -~]\x00){5}|(?:[ -~]\x00{3}){5}/;
export const LONGEST_WIDE_SIGN = 20;

/**
 * Where bytes seem to hold a stretch of UTF-16 or UTF-32, as when PowerShell has appended to a log; -1 if nowhere.
 * A Buffer is searched many times faster than a plain Uint8Array.
 */
export function findWideText(bytes: Uint8Array): number {
  for (let at = bytes.indexOf(0), looks = 0; at >= 0 && looks < MOST_LOOKS; looks++) {
    const start = Math.max(0, at - 1);
    const found = String.fromCharCode(...bytes.subarray(start, at + LOOK_BYTES + LONGEST_WIDE_SIGN)).search(WIDE_TEXT);
    if (found >= 0) return start + found;
    at = bytes.indexOf(0, at + LOOK_BYTES);
  }
  return -1;
}
