// Puts names back in a text, and percent-encodes those that land in a URL.

type Edit = { readonly start: number; readonly end: number; readonly text: string };

/** Of the text before a name, in characters. */
const LONGEST_URL = 8192;
const OPENING = /(?<authority>[a-z\d]:\/\/)|\b(?:mailto|tel):|^\/(?=[^?]*\?)/i;
const BEFORE_HOST = /^[^\s/?#"<>]*@/;

const encoded = (name: string): string => encodeURIComponent(name.toWellFormed());

function spelt(name: string, before: string, after: string): string {
  let start = before.length;
  while (start > 0 && !/[\s"<>`]/.test(before[start - 1])) start--;
  const word = before.slice(start);
  const opening = OPENING.exec(word);
  if (opening === null) return name;
  const rest = word.slice(opening.index + opening[0].length);
  if (/[?#]/.test(rest)) return encoded(name);
  // A host may bring its port or a path with it. A user's name or password may bring neither.
  if (opening.groups?.authority && !rest.includes('/')) return BEFORE_HOST.test(after) ? encoded(name) : name;
  return encoded(name).replace(/%(?:2F|3A|40|2B)/g, decodeURIComponent);
}

export function restoreInUrls(text: string, edits: readonly Edit[]): string {
  let [restored, copied] = ['', 0];
  for (const { start, end, text: name } of edits) {
    const before = text.slice(Math.max(0, start - LONGEST_URL), start);
    const after = text.slice(end, end + LONGEST_URL);
    // Whoever built the URL may have encoded the pseudonym's brackets.
    const bracket = /^%5B%5D$/i.test(before.slice(-3) + after.slice(0, 3)) ? 3 : 0;
    const written = spelt(name, before, after);
    restored += text.slice(copied, start - bracket) + (bracket > 0 && written === name ? encoded(name) : written);
    copied = end + bracket;
  }
  return restored + text.slice(copied);
}
