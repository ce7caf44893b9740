import type { PartRules } from '../kind.js';
import { CUSTOM } from '../namespaces.js';
import type { PartMasker } from '../part-masker.js';
import type { Tag, Value } from '../xml-scanner.js';

/** Gives a value as it is to be written, or undefined if it is masked as any other text is. */
type Handler = (value: string, tag: Tag) => string | undefined;

/** Each row lists sites, without prefixes: `element` for its text, `element@attribute` or `@attribute`, perhaps after `parent/`. */
export function rulesOf(
  table: readonly (readonly [sites: string, handler: Handler])[],
): Required<Pick<PartRules, 'attribute' | 'text'>> {
  const handlers = new Map(
    table.flatMap(([sites, handler]) => sites.split(/\s+/).map((site) => [site, handler] as const)),
  );
  const rewrite = (value: Value, attribute: string, tag: Tag, part: PartMasker): boolean => {
    if (tag.prefix === CUSTOM || value.text.trim() === '') return false;
    const own = tag.local + attribute;
    const handler = handlers.get(`${tag.parent?.local}/${own}`) ?? handlers.get(own) ?? handlers.get(attribute);
    const text = handler?.(value.text, tag);
    if (text !== undefined && text !== value.text) part.set(value, part.document.search.noteMask(text));
    return text !== undefined;
  };
  return {
    attribute: (attribute, tag, part) => rewrite(attribute, `@${attribute.local}`, tag, part),
    text: (text, parent, part) => rewrite(text, '', parent, part),
  };
}
