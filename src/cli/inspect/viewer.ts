import type { Viewer } from '../../node/files/context.js';
import type { Output } from '../../node/files/output.js';
import type { Visitor } from './locator.js';

/** Tells a visitor about text whose matches are known already. */
export function viewerOf(visitor: Visitor, stream: Output): Viewer {
  const print = (printed: string): void => {
    if (printed !== '') stream.write(Buffer.from(printed));
  };
  return {
    show(text, findings): void {
      let [printed, at] = ['', 0];
      const visitUpTo = (end: number, isMatched: boolean): void => {
        if (end > at) printed += visitor.text(Buffer.from(text.slice(at, end)), isMatched);
        at = Math.max(at, end);
      };
      for (const finding of findings) {
        visitUpTo(finding.start, false);
        if (finding.entry >= 0) printed += visitor.match(finding.entry);
        visitor.mask?.(finding.text);
        visitUpTo(finding.end, true);
      }
      visitUpTo(text.length, false);
      print(printed);
    },
    end: (): void => print(visitor.end()),
  };
}
