// Strings of JSON, in a text that is read without a parser.

/** The source of a pattern for one, with its quotes. */
export const JSON_STRING: string = String.raw`"[^"\\]*(?:\\.[^"\\]*)*"`;

/** The index of the quote that closes the string whose text begins at `start`; the text's length if none does. */
export function closingQuote(json: string, start: number): number {
  let at = start;
  while (at < json.length && json[at] !== '"') at += json[at] === '\\' ? 2 : 1;
  return Math.min(at, json.length);
}
