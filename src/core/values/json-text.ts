// Masks a string that holds JSON as the value that it spells, and changes only the tokens that must change.
import { type Place, SPARED } from '../match/fields/fields.js';
import { placesIn } from '../match/fields/siblings.js';
import { MAY_HAVE_MARKS, markedPlace, readMarks, verdictsOf } from '../match/fields/terraform.js';
import { closingQuote } from '../text/json-string.js';
import { DEEPEST, freeKey, type ValueMasks } from './masks.js';
import { maskNumberedBytes, NUMBERED_BYTES, parsed } from './numbered-bytes.js';
import { itemKey, itemPlace, withAliases } from './places.js';

interface Node {
  readonly start: number;
  end: number;
  readonly kind: 'string' | 'scalar' | 'object' | 'array';
  /** What a string or a scalar says. */
  readonly text: string;
  /** An object has its keys and values by turns. */
  readonly children: Node[];
}

const OPENS = /^\s*(?:\{\s*"|\[\s*[-\d"[{tfn])/;
const WHOLE_BYTES = new RegExp(`^(?:${NUMBERED_BYTES})$`);

/** An object or an array, or one on each line. */
function isJson(text: string): boolean {
  if (!OPENS.test(text) || !'}]'.includes(text.trimEnd().slice(-1))) return false;
  return parsed(text) !== undefined || text.split('\n').every((line) => !line.trim() || parsed(line) !== undefined);
}

/** The records of valid JSON. Undefined if they are nested too deep. */
function recordsOf(json: string): Node[] | undefined {
  const records: Node[] = [];
  const open: Node[] = [];
  const tokens = /["{}[\]]|[^\s,:\]}]+/g;
  for (let token = tokens.exec(json); token !== null; token = tokens.exec(json)) {
    const { 0: raw, index: start } = token;
    if (raw === '}' || raw === ']') {
      (open.pop() as Node).end = start + 1;
      continue;
    }
    const kind = raw === '"' ? 'string' : raw === '{' ? 'object' : raw === '[' ? 'array' : 'scalar';
    if (kind === 'string') tokens.lastIndex = closingQuote(json, start + 1) + 1;
    const end = tokens.lastIndex;
    const text = kind === 'string' ? JSON.parse(json.slice(start, end)) : raw;
    const node: Node = { start, end, kind, text, children: [] };
    (open.at(-1)?.children ?? records).push(node);
    if ((kind === 'object' || kind === 'array') && open.push(node) > DEEPEST) return undefined;
  }
  return records;
}

class JsonRewriter {
  /** The tokens that are masked or spared, in order, with what is written for each. */
  readonly settled: { start: number; end: number; json: string }[] = [];
  private readonly masks: ValueMasks;
  private readonly json: string;
  /** What Terraform's marks say of a scalar, by where its text starts. */
  private readonly verdicts: Map<number, boolean> | undefined;

  constructor(masks: ValueMasks, json: string) {
    this.masks = masks;
    this.json = json;
    if (masks.secrets !== undefined && MAY_HAVE_MARKS.test(json))
      this.verdicts = new Map(verdictsOf(readMarks(json, '')).map(([{ start }, verdict]) => [start, verdict]));
  }

  visit(node: Node, given: Place | undefined, key: string): void {
    const { kind, text, children, start } = node;
    const verdict = this.verdicts?.get(kind === 'string' ? start + 1 : start);
    const place = markedPlace(given, verdict, this.masks.secrets as Place);
    if (kind === 'object') this.visitObject(node, place);
    else if (kind === 'array')
      for (const [index, item] of children.entries()) {
        const before = children[index - 1]?.kind === 'string' ? children[index - 1].text : undefined;
        this.visit(item, place && itemPlace(place, key, index, before), itemKey(key));
      }
    else {
      const isKept = kind === 'scalar' && (text === 'null' || (/^[tf]/.test(text) && place?.entry === undefined));
      this.settle(node, isKept ? text : maskString(this.masks, text, place), isKept || place?.entry === SPARED);
    }
  }

  private settle({ start, end, text }: Node, masked: string, isSpared: boolean): void {
    if (masked !== text) this.settled.push({ start, end, json: JSON.stringify(masked) });
    else if (isSpared) this.settled.push({ start, end, json: this.json.slice(start, end) });
  }

  private visitObject({ start, end, children }: Node, place: Place | undefined): void {
    const { masks } = this;
    const source = this.json.slice(start, end);
    const isBytes = place?.entry === undefined && WHOLE_BYTES.test(source);
    const json = isBytes ? maskNumberedBytes(source, masks.bytes) : undefined;
    if (json !== undefined && json !== source) {
      this.settled.push({ start, end, json });
      return;
    }
    const members = new Map<string, string>();
    for (let at = 0; at < children.length; at += 2) members.set(children[at].text, children[at + 1].text);
    const placeOf = place && placesIn(place, members.keys(), (key) => members.get(key));
    for (let at = 0; at < children.length; at += 2) {
      const key = children[at].text;
      const masked = masks.keepsKeys ? key : masks.text(key, undefined);
      const free = masked === key ? key : freeKey(masked, (each) => members.has(each));
      if (free !== key) members.set(free, '');
      this.settle(children[at], free, masks.keepsKeys);
      this.visit(children[at + 1], placeOf && withAliases(placeOf(key), key), key);
    }
  }
}

/** Undefined if a match is seen only across tokens, as that of a regex over a key and its value is. */
function maskJson(masks: ValueMasks, json: string, place: Place | undefined): string | undefined {
  const records = recordsOf(json);
  if (records === undefined) return undefined;
  const rewriter = new JsonRewriter(masks, json);
  for (const record of records) rewriter.visit(record, place, '');
  const { settled } = rewriter;
  let next = 0;
  for (const { start, end } of masks.restores ? [] : masks.locate(json)) {
    while (next < settled.length && settled[next].end < end) next++;
    if (next === settled.length || settled[next].start > start) return undefined;
  }
  let [masked, copied] = ['', 0];
  for (const token of settled) {
    masked += json.slice(copied, token.start) + token.json;
    copied = token.end;
  }
  return masked + json.slice(copied);
}

/** Masks any string of a value. */
export function maskString(masks: ValueMasks, text: string, place: Place | undefined): string {
  const isOpen = place?.entry === undefined;
  return (isOpen && isJson(text) ? maskJson(masks, text, place) : undefined) ?? masks.text(text, place);
}
