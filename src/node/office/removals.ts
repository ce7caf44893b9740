// What is taken out of a part: the traces of dropped parts, a printer's settings, and a masked author's initials.
import { ownerOf } from './package.js';
import type { PartMasker } from './part-masker.js';
import { type Attribute, attributeOf, type Tag, unreadPart, type Value } from './xml-scanner.js';

const PRINTER_ITEM = /^Printer(?:Name|Setup)$/;
const INLINE_PICTURE = 'it holds a picture or an object, in which terms are missed; look at it, or remove it';

export class Removals {
  private readonly part: PartMasker;
  private readonly droppedIds: ReadonlySet<string>;
  /** OpenDocument has an author's initials after the name. */
  private author = '';

  constructor(part: PartMasker) {
    const { package: parts } = part.document;
    this.part = part;
    const dropped = parts.relationshipsOf(part.name).filter((each) => each.part && parts.isDropped(each.part));
    this.droppedIds = new Set(dropped.map(({ id }) => id));
  }

  removesElement(tag: Tag): boolean {
    const { name, document } = this.part;
    const parts = document.package;
    const textOf = (key: string): string => attributeOf(tag, key)?.text ?? '';
    switch (tag.name) {
      case 'rel:Relationship':
        return textOf('TargetMode') !== 'External' && parts.isDropped(parts.resolve(textOf('Target'), ownerOf(name)));
      case 'ct:Override':
        return parts.isDropped(textOf('PartName'));
      case 'ct:Default':
        return parts.dropsAll(textOf('Extension'));
      case 'manifest:file-entry':
        return parts.isDropped(textOf('manifest:full-path'));
      case 'draw:image': {
        const target = parts.resolve(textOf('xlink:href'), name);
        return parts.has(target) && parts.isDropped(target);
      }
      case 'w:printerSettings':
        return this.droppedIds.has(textOf('r:id'));
      default:
        return false;
    }
  }

  /** Returns whether it has dealt with it. */
  takesAttribute(attribute: Attribute, tag: Tag): boolean {
    if (attribute.prefix === 'r' && this.droppedIds.has(attribute.text)) {
      this.part.replace(attribute.nameStart, attribute.end + 1, '');
      return true;
    }
    if (attribute.local !== 'initials') return false;
    return this.hidesInitials(attribute, tag.attributes.find(({ local }) => /^(?:author|name)$/.test(local))?.text);
  }

  takesText(text: Value, parent: Tag): boolean {
    const { part } = this;
    if (parent.name === 'dc:creator') this.author = text.text;
    else if (/^(?:creator|sender)-initials$/.test(parent.local)) return this.hidesInitials(text, this.author);
    else if (parent.local === 'DataMashup')
      throw unreadPart(part.path, 'the document holds queries, whose text cannot be seen; save a copy without them');
    else if (parent.name === 'office:binary-data' || parent.name === 'w:binData')
      part.document.search.warn(INLINE_PICTURE);
    else if (
      parent.name === 'config:config-item' &&
      PRINTER_ITEM.test(attributeOf(parent, 'config:name')?.text ?? '')
    ) {
      // It is searched as well, so that a check reports what it holds.
      part.search(text);
      part.set(text, '');
      return true;
    }
    return false;
  }

  private hidesInitials(initials: Value, author = ''): boolean {
    const { search } = this.part.document;
    if (search.compilation.engine.restores || search.hasMatch(initials.text) || !search.hasMatch(author)) return false;
    this.part.set(initials, search.fillOf(initials.text.length));
    return true;
  }
}
