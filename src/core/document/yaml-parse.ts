// Turns the events of one YAML document into regions, and a tree in which fields are looked up.
import type { Event, MappingEvent, ScalarEvent, SequenceEvent } from 'js-yaml';
import { platform } from '../platform.js';
import type { DistinctNames } from './names.js';
import { decoded, type Region, type Source } from './piece.js';

const DEEPEST = 1000;
const STYLES = ['plain', 'single', 'double', 'block', 'block'] as const;
const LITERAL_STYLE = 4;

export interface Scalar extends Region {
  readonly kind: (typeof STYLES)[number];
  readonly event: ScalarEvent;
  readonly tag: Region | undefined;
  readonly anchor: Region | undefined;
  readonly isInFlow: boolean;
  /** It is a block whose lines are not folded. */
  readonly isLiteral: boolean;
  /** Set for a key. */
  readonly mapping: Collection | undefined;
  readonly parent: Collection;
  /** Set for a value in a mapping. */
  readonly key: Node | undefined;
}

export interface Collection {
  readonly kind: 'mapping' | 'sequence';
  readonly isFlow: boolean;
  /** Of a mapping, keys and values in turn. An alias is the node that it names. */
  readonly items: Node[];
  readonly parent?: Collection;
  readonly key?: Node | undefined;
  keys?: DistinctNames;
  isSecret?: boolean;
}

export type Node = Scalar | Collection;

export interface Parsed {
  readonly roots: readonly Node[];
  readonly regions: readonly Region[];
  textOf(scalar: Scalar): string;
}

const awaitedKey = ({ kind, items }: Collection): Node | undefined =>
  kind === 'mapping' && items.length % 2 === 1 ? items.at(-1) : undefined;

/** Undefined if it does not parse, or is a template. */
export function parseYaml({ start: origin, bytes }: Source): Parsed | undefined {
  const { parseEvents, getScalarValue, EVENT_ID, COLLECTION_STYLE, YAMLException } = platform.yaml();
  const base = origin + (bytes.startsWith('\xef\xbb\xbf') ? 3 : 0);
  const text = bytes.slice(base - origin);
  let events: Event[];
  try {
    // A letter for each byte keeps the offsets those of bytes.
    events = parseEvents(text.replace(/[\x80-\xff]/g, '\xe9'), { maxDepth: DEEPEST });
  } catch (error) {
    if (error instanceof YAMLException || error instanceof RangeError) return undefined;
    throw error;
  }
  const regions: Region[] = [];
  const anchors = new Map<string, Node>();
  const document: Collection = { kind: 'sequence', isFlow: false, items: [] };
  const open: Collection[] = [];

  function add(start: number, end: number, kind: string): Region | undefined {
    if (start < 0) return undefined;
    regions.push({ start: base + start, end: base + end, kind });
    return regions.at(-1);
  }

  function scalarOf(
    event: ScalarEvent,
    tag: Region | undefined,
    anchor: Region | undefined,
    parent: Collection,
  ): Scalar {
    const kind = STYLES[event.style - 1];
    let [start, end] = [event.valueStart, event.valueEnd];
    while (kind === 'block' && start < end && text[start] <= ' ') start++;
    while (kind === 'block' && start < end && text[end - 1] <= ' ') end--;
    const mapping = parent.kind === 'mapping' && parent.items.length % 2 === 0 ? parent : undefined;
    const scalar = {
      start: base + start,
      end: base + end,
      kind,
      event,
      tag,
      anchor,
      isInFlow: parent.isFlow,
      isLiteral: event.style === LITERAL_STYLE,
      mapping,
      parent,
      key: awaitedKey(parent),
    };
    if (start < end) regions.push(scalar);
    return scalar;
  }

  function nodeOf(
    event: ScalarEvent | MappingEvent | SequenceEvent,
    anchor: Region | undefined,
    parent: Collection,
  ): Node {
    const tag = add(event.tagStart, event.tagEnd, 'tag');
    if (event.type === EVENT_ID.SCALAR) return scalarOf(event, tag, anchor, parent);
    const kind = event.type === EVENT_ID.MAPPING ? 'mapping' : 'sequence';
    open.push({ kind, isFlow: event.style === COLLECTION_STYLE.FLOW, items: [], parent, key: awaitedKey(parent) });
    return open[open.length - 1];
  }

  for (const event of events) {
    if (event.type === EVENT_ID.DOCUMENT) open.push(document);
    else if (event.type === EVENT_ID.POP) open.pop();
    else {
      if (event.type === EVENT_ID.MAPPING && text.startsWith('{{', event.start)) return undefined;
      const parent = open[open.length - 1];
      const region = add(event.anchorStart, event.anchorEnd, 'name');
      const anchor = region && text.slice(event.anchorStart, event.anchorEnd);
      const node = event.type === EVENT_ID.ALIAS ? anchors.get(anchor as string) : nodeOf(event, region, parent);
      if (node === undefined) return undefined;
      if (anchor !== undefined) anchors.set(anchor, node);
      parent.items.push(node);
    }
  }
  regions.sort((left, right) => left.start - right.start);
  return {
    roots: document.items,
    regions: withComments(regions, text, base),
    textOf: ({ event }) => decoded(getScalarValue(text, event)),
  };
}

/** Comments and directives make no events, so they are what is left. */
function withComments(regions: readonly Region[], text: string, base: number): Region[] {
  const all: Region[] = [];
  const rest = /[^\r\n]*/y;
  let at = 0;
  for (let index = 0; index <= regions.length; index++) {
    for (const stop = index < regions.length ? regions[index].start - base : text.length; at < stop; at++) {
      if (text[at] !== '#' && text[at] !== '%') continue;
      rest.lastIndex = at;
      rest.test(text);
      all.push({ start: base + at + 1, end: base + rest.lastIndex, kind: text[at] === '#' ? 'comment' : 'syntax' });
      at = rest.lastIndex;
    }
    if (index === regions.length) break;
    all.push(regions[index]);
    at = regions[index].end - base;
  }
  return all;
}
