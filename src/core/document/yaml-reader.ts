import type { Engine } from '../engine/engine.js';
import type { Edit } from '../engine/finder.js';
import { option, type WarnAt } from '../errors.js';
import type { Fields, Place } from '../match/fields/fields.js';
import { holdsSecret } from '../match/fields/manifests.js';
import { placesIn } from '../match/fields/siblings.js';
import { type Branch, MAY_HAVE_MARKS, markedPlace, marksIn, verdictsOf } from '../match/fields/terraform.js';
import { once } from '../once.js';
import { Base64Fitter } from './base64-fit.js';
import {
  bytesIn,
  type DocumentReader,
  LONGEST_PIECE,
  type Piece,
  type Region,
  type Source,
  unparsed,
  type Value,
} from './piece.js';
import { fitYaml, NOT_IN_ANCHOR } from './yaml-fit.js';
import { type Collection, type Node, type Parsed, parseYaml, type Scalar } from './yaml-parse.js';

/** The line break before a document's marker. */
const DOCUMENT_BREAK = /[\r\n](?=---[ \t\r\n])/g;
const TOO_LONG = `a YAML document is over ${LONGEST_PIECE / 2 ** 20} MiB, so the rest is read as text, where a field may be missed and a mask may not fit; split it, or use ${option('format', 'text')}`;
const UNREAD_SECRET =
  'this Kubernetes Secret does not parse as YAML, so its data may be missed; mask it once it is rendered, or leave it out';
const LITERAL_DATA =
  /^( *)(?:data|stringData): *\r?\n(?:(?:\1 .*|\{\{.*|#.*)?\r?\n)*?\1 +[\w.-]+: +(?![^\n]*\{\{|[|>].*\r?\n.*\{\{)\S/m;

const isScalar = (node: Node | undefined): node is Scalar => node !== undefined && 'event' in node;

/** What Terraform's marks say of each scalar that they speak of. */
function verdictsIn({ roots, textOf }: Parsed): Map<Scalar, boolean> {
  const branches = new Map<Node, Branch>();
  const nodeOf = (node: Node): Branch | { text: string; scalar: Scalar } => {
    if (isScalar(node)) return { text: textOf(node), scalar: node };
    if (!branches.has(node)) branches.set(node, new Map());
    return branches.get(node) as Branch;
  };
  roots.forEach(nodeOf);
  for (const [node, branch] of branches) {
    const { kind, items } = node as Collection;
    for (const [index, item] of items.entries()) {
      const key = items[index - 1];
      if (kind === 'sequence') branch.set(String(index), nodeOf(item));
      else if (index % 2 === 1) branch.set(isScalar(key) ? textOf(key) : '', nodeOf(item));
    }
  }
  const marked = marksIn<{ text: string; scalar: Scalar }>(branches.values());
  return new Map(verdictsOf(marked).map(([{ scalar }, verdict]) => [scalar, verdict]));
}

/** The values that have a place among the fields. An anchor's value has those of its aliases too. */
function valuesIn(parsed: Parsed, fields: Fields, source: Source): Value[] {
  const { roots, textOf } = parsed;
  const findsCredentials = fields.credentialEntry !== undefined;
  const verdicts = findsCredentials && MAY_HAVE_MARKS.test(source.bytes) ? verdictsIn(parsed) : undefined;
  const values = new Map<Region, Value>();
  const visited = new Map<Node, Place[]>();

  /** A search of the source cannot follow a manifest through lines that are folded, so all of such a string is masked. */
  function isFoldedSecret(scalar: Scalar): boolean {
    if (!findsCredentials || scalar.kind === 'plain') return false;
    const written = bytesIn(source, scalar.start, scalar.end).trim();
    if (!written.includes('\n')) return false;
    const text = textOf(scalar).trim();
    const isFolded = scalar.kind !== 'block' || text.split('\n').length < written.split('\n').length;
    return isFolded && holdsSecret(text);
  }

  function add(scalar: Scalar, given: Place): void {
    const verdict = verdicts?.get(scalar) ?? (isFoldedSecret(scalar) || undefined);
    const place = markedPlace(given, verdict, fields.secrets);
    if (place === undefined) scalar.isJudged = true;
    if (place?.entry === undefined) return;
    if (scalar.start === scalar.end) {
      // A password that begins with `!` or `&` reads as a tag or an anchor.
      const region = scalar.kind === 'plain' ? (scalar.tag ?? scalar.anchor) : undefined;
      const text = region === undefined ? '' : bytesIn(source, region.start, region.end);
      if (region !== undefined && !text.startsWith('!!')) values.set(region, { region, place, text });
      return;
    }
    const text = textOf(scalar).trim();
    if (!values.has(scalar) || fields.isMatch(place, text)) values.set(scalar, { region: scalar, place, text });
  }

  const waiting = roots.map((root): [Node, Place] => [root, fields.root]);
  for (let next = waiting.pop(); next !== undefined; next = waiting.pop()) {
    const [node, place] = next;
    if (isScalar(node)) {
      add(node, place);
      continue;
    }
    const places = visited.get(node) ?? [];
    if (places.includes(place)) continue;
    visited.set(node, [...places, place]);
    const { items } = node;
    if (node.kind === 'sequence') {
      for (const [index, item] of items.entries()) {
        const before = items[index - 1];
        waiting.push([item, isScalar(before) ? place.after(textOf(before)) : place]);
      }
      continue;
    }
    const keys = items.filter((_, index) => index % 2 === 0).map((key) => (isScalar(key) ? textOf(key) : ''));
    const placeOf = placesIn(place, keys, (key) => {
      const value = items[keys.indexOf(key) * 2 + 1];
      return isScalar(value) ? textOf(value) : undefined;
    });
    for (const [index, key] of keys.entries()) {
      const value = items[index * 2 + 1];
      // And one in braces reads as a key with no value.
      if (node.isFlow && isScalar(value) && value.event.valueStart < 0 && keys.length === 1)
        waiting.push([items[0], place]);
      waiting.push([value, key === '<<' ? place : placeOf(key)]);
    }
  }
  return [...values.values()];
}

/** Reads a document at a time. With no fields to find, only one that holds a match is parsed. */
export class YamlReader implements DocumentReader {
  readonly notInName: RegExp = NOT_IN_ANCHOR;
  readonly readsMarks: boolean = true;
  private readonly engine: Engine;
  private readonly warn: WarnAt;
  private isText = false;

  constructor(engine: Engine, warn: WarnAt) {
    this.engine = engine;
    this.warn = warn;
  }

  next({ start, bytes }: Source, isLast: boolean): Piece | undefined {
    if (this.isText) return unparsed(start, bytes);
    DOCUMENT_BREAK.lastIndex = 0;
    let found = DOCUMENT_BREAK.exec(bytes);
    // Directives belong to the document after them.
    if (found !== null && /^(?:\xef\xbb\xbf)?%/m.test(bytes.slice(0, found.index))) found = DOCUMENT_BREAK.exec(bytes);
    const length = found === null ? bytes.length : found.index + 1;
    if (length > LONGEST_PIECE + (found === null && !isLast ? '--- '.length : 0)) {
      this.warn(TOO_LONG, start);
      this.isText = true;
      return unparsed(start, bytes);
    }
    return found === null && !isLast ? undefined : this.pieceOf({ start, bytes: bytes.slice(0, length) });
  }

  fit(region: Region, edits: Edit[], source: Source): void {
    fitYaml(region, edits, source, this.engine.restores === true, new Base64Fitter(this.engine, this.warn));
  }

  private pieceOf(source: Source): Piece {
    const { fields } = this.engine;
    const { start, bytes } = source;
    const parse = once(() => parseYaml(source) ?? unparsed(start, bytes).regions());
    const parsed = fields && parse();
    const values = fields && parsed && 'roots' in parsed ? valuesIn(parsed, fields, source) : undefined;
    const isSecret = !values && fields?.credentialEntry !== undefined && /^ *kind: *["']?Secret\b/m.test(bytes);
    if (isSecret && (!bytes.includes('{{') || LITERAL_DATA.test(bytes))) this.warn(UNREAD_SECRET, start);
    const regions = (): readonly Region[] => {
      const result = parse();
      return 'roots' in result ? result.regions : result;
    };
    return { start, bytes, regions, values: values ?? [] };
  }
}
