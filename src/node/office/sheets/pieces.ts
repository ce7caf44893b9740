// Cuts a part's text where an element, such as a row, ends.

/** Holds back text until the element that it is in has ended. */
export class Cutter {
  private readonly ending: string;
  private held = '';

  constructor(element: string) {
    this.ending = `${element}>`;
  }

  get heldLength(): number {
    return this.held.length;
  }

  holds(text: string): boolean {
    return this.held.includes(text);
  }

  push(text: string, isLast: boolean): string {
    const end = isLast ? text.length : this.lastEnd(text);
    const ready = end > 0 || isLast ? this.held + text.slice(0, end) : '';
    this.held = (ready === '' ? this.held : '') + text.slice(end);
    return ready;
  }

  private lastEnd(text: string): number {
    for (let at = text.lastIndexOf(this.ending); at > 0; at = text.lastIndexOf(this.ending, at - 1))
      if (/<\/(?:[\w.-]+:)?$/.test(text.slice(Math.max(0, at - 64), at))) return at + this.ending.length;
    return 0;
  }
}

export async function* whole(element: string, pieces: AsyncIterable<string>): AsyncGenerator<string> {
  const cutter = new Cutter(element);
  for await (const piece of pieces) yield cutter.push(piece, false);
  yield cutter.push('', true);
}
