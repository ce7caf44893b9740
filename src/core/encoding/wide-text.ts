const MOST_LOOKS = 32;
const LOOK_BYTES = 64;
// biome-ignore lint/suspicious/noControlCharactersInRegex: NUL is what it looks for
const WIDE_TEXT = /(?:[ -~]\x00){5}|(?:[ -~]\x00{3}){5}/;

/**
 * Whether bytes seem to hold a stretch of UTF-16 or UTF-32, as when PowerShell has appended to a log.
 * A Buffer is searched many times faster than a plain Uint8Array.
 */
export function holdsWideText(bytes: Uint8Array): boolean {
  for (let at = bytes.indexOf(0), looks = 0; at >= 0 && looks < MOST_LOOKS; looks++) {
    if (WIDE_TEXT.test(String.fromCharCode(...bytes.subarray(Math.max(0, at - 1), at + LOOK_BYTES)))) return true;
    at = bytes.indexOf(0, at + LOOK_BYTES);
  }
  return false;
}
