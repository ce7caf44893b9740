// Cells are short, and a search costs far more to begin than to go on with, so many are searched as one text.
import type { Finding } from '../../files/context.js';

/** No match crosses a NUL, and a regex sees each text as a line of its own. */
const BETWEEN = '\n\0\n';

/** The edits of each text that has some, by its index. */
export function editsOfEach(
  texts: readonly string[],
  editsOf: (text: string) => readonly Finding[],
): Map<number, Finding[]> {
  const found = new Map<number, Finding[]>();
  let [index, start] = [0, 0];
  for (const edit of editsOf(texts.join(BETWEEN))) {
    while (edit.start >= start + texts[index].length + BETWEEN.length) start += texts[index++].length + BETWEEN.length;
    // What runs on, as a key block may, is cut from each text that it reaches.
    for (
      let [at, from] = [index, start];
      at < texts.length && from < edit.end;
      from += texts[at++].length + BETWEEN.length
    ) {
      const part = { start: Math.max(0, edit.start - from), end: Math.min(texts[at].length, edit.end - from) };
      if (part.start >= part.end) continue;
      if (!found.has(at)) found.set(at, []);
      found.get(at)?.push(from <= edit.start ? { ...edit, ...part } : { ...part, text: '', entry: -1 });
    }
  }
  return found;
}

export function edited(text: string, edits: readonly Finding[]): string {
  let [result, copied] = ['', 0];
  for (const edit of edits) {
    result += text.slice(copied, edit.start) + edit.text;
    copied = edit.end;
  }
  return result + text.slice(copied);
}
