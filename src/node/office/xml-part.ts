// A part that is held whole, of which a few elements are wanted.
import { MaskpipeError } from '../../core/errors.js';
import { type Tag, XmlScanner } from './xml-scanner.js';

/** An element's attributes by their local names, and its own text as `#text`. */
export type Element = Record<string, string>;

export const isTrue = (value: string | undefined): boolean => value === '1' || value === 'true';

export class XmlPart {
  private readonly path: string;
  readonly xml: string;

  /** `xml` is empty for a part that is missing. */
  constructor(path: string, xml: string) {
    this.path = path;
    this.xml = xml;
  }

  /** By local names. Damage is thrown as a plain Error, for the caller to word. */
  elements(parent: string | undefined, name: string): Element[] {
    const found = new Map<Tag, Element>();
    const scanner = new XmlScanner(this.path, false, {
      open(tag): void {
        if (tag.local === name && tag.parent?.local === parent)
          found.set(tag, Object.fromEntries(tag.attributes.map(({ local, text }) => [local, text])));
      },
      text({ text }, tag): void {
        const element = found.get(tag);
        if (element !== undefined) element['#text'] = (element['#text'] ?? '') + text;
      },
    });
    try {
      scanner.push(Buffer.from(this.xml).toString('latin1'), true);
    } catch (cause) {
      throw cause instanceof MaskpipeError && cause.code === 'READ_FAILED' ? new Error(cause.message) : cause;
    }
    return [...found.values()];
  }
}
