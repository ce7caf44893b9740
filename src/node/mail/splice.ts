/** Replaces a stretch of a string, by its indexes. */
export interface Splice {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

export function spliced(text: string, splices: readonly Splice[]): string {
  let [result, copied] = ['', 0];
  for (const splice of splices) {
    result += text.slice(copied, splice.start) + splice.text;
    copied = splice.end;
  }
  return result + text.slice(copied);
}

/** A text without the line breaks that only wrap it. */
interface Unwrapped {
  readonly text: string;
  /** Gives splices of the wrapped text. A break inside a splice goes with it, and the others stay. */
  toWrapped(splices: readonly Splice[]): readonly Splice[];
}

export const asItIs = (text: string): Unwrapped => ({ text, toWrapped: (splices) => splices });

/** `breaks` are in order, and each replaces a break with nothing. */
function unwrapped(wrapped: string, breaks: readonly Splice[]): Unwrapped {
  return {
    text: spliced(wrapped, breaks),
    toWrapped(splices: readonly Splice[]): Splice[] {
      let [next, shift] = [0, 0];
      const shiftAt = (index: number): number => {
        for (; next < breaks.length && breaks[next].start - shift <= index; next++)
          shift += breaks[next].end - breaks[next].start;
        return shift;
      };
      return splices.map(({ start, end, text }) => ({
        start: start + shiftAt(start),
        end: end + shiftAt(end - 1),
        text,
      }));
    },
  };
}

const removal = (start: number, length: number): Splice => ({ start, end: start + length, text: '' });

/** RFC 5322: a line that begins with a blank continues the one before it. */
export function unfolded(text: string): Unwrapped {
  if (!text.includes('\n')) return asItIs(text);
  const folds = Array.from(text.matchAll(/\r?\n/g), (fold) => removal(fold.index, fold[0].length));
  return unwrapped(text, folds);
}

/** RFC 3676: a line that ends in a space flows into the next, if that is quoted as deeply. */
export function unflowed(text: string, deletesSpace: boolean): Unwrapped {
  const breaks: Splice[] = [];
  for (const { 0: soft, 1: quotes, index } of text.matchAll(/ \r?\n(?=(>*)( ?))/g)) {
    const line = text.slice(text.lastIndexOf('\n', index) + 1, index);
    if (/^>* ?--$/.test(line) || line.search(/[^>]|$/) !== quotes.length) continue;
    const end = index + soft.length + quotes.length;
    const start = Math.max(deletesSpace ? index : index + 1, breaks.at(-1)?.end ?? 0);
    breaks.push(removal(start, end - start + Number(text[end] === ' ')));
  }
  return unwrapped(text, breaks);
}
