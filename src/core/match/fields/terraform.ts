// Terraform says which values are sensitive in marks of their own, which stand after the values and often far away.
import { closingQuote } from '../../text/json-string.js';
import type { Place } from './fields.js';

/** Each mark, and the member beside it that it speaks of. */
const SUBJECTS: ReadonlyMap<string, string> = new Map([
  ['sensitive_values', 'values'],
  ['sensitive_attributes', 'attributes'],
  ['before_sensitive', 'before'],
  ['after_sensitive', 'after'],
]);
export const MARK_KEYS: readonly string[] = [...SUBJECTS.keys()];
const HOLDERS: ReadonlySet<string> = new Set([...SUBJECTS.values(), 'variables', 'outputs', 'configuration']);
/** A shorter value is like too many others to be sought where it has no mark. */
const SHORTEST_COPY = 4;
const TYPE_WORD = /^(?:string|number|bool|dynamic|list|set|map|object|tuple)$/;

const TELLING_KEYS: ReadonlySet<string> = new Set([...MARK_KEYS, 'terraform_version', 'root_module']);

/** Whether a key shows that its record is Terraform's, or is only one under which that would have values. */
export const isTellingKey = (key: string): boolean => TELLING_KEYS.has(key);
export const isTerraformKey = (key: string): boolean => HOLDERS.has(key) || isTellingKey(key);

/** A quick test of a source, before its tree is built. */
export const MAY_HAVE_MARKS: RegExp = new RegExp([...TELLING_KEYS].join('|'));

interface Scalar {
  readonly text: string;
}

/** A string of JSON without its quotes, or another scalar, as it is written. */
export interface Leaf extends Scalar {
  readonly start: number;
  readonly end: number;
}

/** The keys of an array are its indexes. In YAML and in objects, a branch may be reached in many ways, even from itself. */
export type Branch = Map<string, Node>;
type Node = Scalar | Branch;

interface Marked<Own extends Scalar> {
  readonly sensitive: ReadonlySet<Own>;
  /** The names of types, as in `{"password": "string"}`, without which a state does not load. */
  readonly types: readonly Own[];
  /** A mark speaks of values that are not in the text. */
  readonly hasStrayMark: boolean;
}

const membersOf = (node: Node | undefined): Iterable<[string, Node]> => (node instanceof Map ? node : []);
const textOf = (node: Node | undefined): string | undefined => (node instanceof Map ? undefined : node?.text);
const under = (node: Node | undefined, ...keys: string[]): Node | undefined =>
  keys.reduce((parent, key) => (parent instanceof Map ? parent.get(key) : undefined), node);
/** A state writes a value of no fixed type with its type beside it. */
const isTyped = (node: Node | undefined): boolean =>
  node instanceof Map && node.size === 2 && node.has('value') && node.has('type') && isType(node.get('type'));
const isType = (node: Node | undefined): boolean => TYPE_WORD.test(textOf(under(node, '0') ?? node) ?? '');
const untyped = (node: Node | undefined): Node | undefined => (isTyped(node) ? under(node, 'value') : node);

function leavesOf(node: Node | undefined): Scalar[] {
  const leaves: Scalar[] = [];
  const reached = new Set([node]);
  for (const each of reached) {
    const next = untyped(each);
    if (next instanceof Map) for (const child of next.values()) reached.add(child);
    else if (next !== undefined) leaves.push(next);
  }
  return leaves;
}

/** All objects and arrays of a text that begins within an object, after its key `firstKey`, and may end anywhere. */
function branchesIn(json: string, firstKey: string): Branch[] {
  const branches: Branch[] = [new Map()];
  const open = [...branches];
  const tokens = /["[\]{}]|[^\s"[\]{}:,]+/g;
  const colon = /\s*:/y;
  let key: string | undefined = firstKey;
  const add = (node: Leaf | Branch): void => {
    const parent = open[open.length - 1];
    parent.set(key ?? String(parent.size), node);
    key = undefined;
  };
  for (let found = tokens.exec(json); found !== null; found = tokens.exec(json)) {
    const { 0: token, index } = found;
    if (token === '"') {
      const end = closingQuote(json, index + 1);
      const text = json.slice(index + 1, end);
      tokens.lastIndex = colon.lastIndex = end + 1;
      if (colon.test(json)) key = text;
      else add({ start: index + 1, end, text });
    } else if (!'[]{}'.includes(token)) {
      add({ start: index, end: tokens.lastIndex, text: token });
    } else {
      const opens = token === '[' || token === '{';
      if (!opens) open.pop();
      if (!opens && open.length > 0) continue;
      const branch: Branch = new Map();
      if (opens) add(branch);
      branches.push(branch);
      open.push(branch);
    }
  }
  return branches;
}

/** A plan's mark has the shape of the values, with `true` for each sensitive part. */
function partsByShape(values: Node | undefined, mark: Node): (Node | undefined)[] {
  const parts: (Node | undefined)[] = [];
  const pairs: [Node | undefined, Node][] = [[values, mark]];
  const met = new Map<Node, Set<Node | undefined>>();
  for (const [part, shape] of pairs) {
    if (textOf(shape) === 'true') parts.push(part);
    if (!(shape instanceof Map) || met.get(shape)?.has(part)) continue;
    met.set(shape, (met.get(shape) ?? new Set()).add(part));
    for (const [key, inner] of membersOf(shape)) pairs.push([under(part, key), inner]);
  }
  return parts;
}

/** A state's mark lists paths. One that cannot be followed, as into a set, stands for all that it has reached. */
const partsByPath = (values: Node | undefined, mark: Node): (Node | undefined)[] =>
  [...membersOf(mark)].map(([, path]) => {
    let part = values;
    for (const [, step] of membersOf(path)) {
      const key = textOf(untyped(under(step, 'value')));
      const next = key === undefined ? undefined : under(untyped(part), key);
      if (next === undefined) break;
      part = next;
    }
    return part;
  });

const sensitiveVariables = (module: Node | undefined): string[] =>
  [...membersOf(under(module, 'variables'))]
    .filter(([, variable]) => textOf(under(variable, 'sensitive')) === 'true')
    .map(([name]) => name);

/** Takes all the branches of a plan or a state, whose scalars are of the caller's own kind. */
export function marksIn<Own extends Scalar>(branches: Iterable<Branch>): Marked<Own> {
  const sensitive = new Set<Scalar>();
  const types: Scalar[] = [];
  const data: (Node | undefined)[] = [];
  let hasStrayMark = false;
  const take = (node: Node | undefined): void => {
    for (const leaf of leavesOf(node)) sensitive.add(leaf);
  };
  for (const branch of branches) {
    for (const [key, subject] of SUBJECTS) {
      const [mark, values] = [branch.get(key), branch.get(subject)];
      if (mark === undefined) continue;
      const parts = subject === 'attributes' ? partsByPath(values, mark) : partsByShape(values, mark);
      hasStrayMark ||= values === undefined && parts.length > 0;
      parts.forEach(take);
      data.push(values);
    }
    for (const name of sensitiveVariables(under(branch, 'configuration', 'root_module')))
      take(under(branch, 'variables', name));
    for (const name of sensitiveVariables(branch.get('module')))
      take(under(branch, 'expressions', name, 'constant_value'));
    if (textOf(branch.get('sensitive')) === 'true') take(branch.get('value') ?? branch.get('default'));
    for (const key of ['outputs', 'variables'])
      for (const [, each] of membersOf(branch.get(key))) data.push(under(each, 'value'));
    if (branch.has('constant_value')) data.push(branch.get('constant_value'));
    if (isType(branch.get('type')))
      for (const leaf of leavesOf(branch.get('type'))) if (TYPE_WORD.test(leaf.text)) types.push(leaf);
  }
  // What a provider copies from a sensitive attribute has no mark.
  const texts = new Set([...sensitive].map(({ text }) => text).filter((text) => text.length >= SHORTEST_COPY));
  for (const leaf of data.flatMap(leavesOf)) if (texts.has(leaf.text)) sensitive.add(leaf);
  return { sensitive: sensitive as Set<Own>, types: types as Own[], hasStrayMark };
}

/** Reads a plan or a state in JSON, or a part of one, from after its key `firstKey`. */
export const readMarks = (json: string, firstKey: string): Marked<Leaf> => marksIn(branchesIn(json, firstKey));

/** Each scalar that the marks speak of, and whether it is sensitive or only the name of a type. */
export const verdictsOf = <Own extends Scalar>({ sensitive, types }: Marked<Own>): [Own, boolean][] => [
  ...types.map((leaf): [Own, boolean] => [leaf, false]),
  ...Array.from(sensitive, (leaf): [Own, boolean] => [leaf, true]),
];

/** The place of a value, given its verdict. A field that the user has named or spared keeps its own. */
export function markedPlace(place: Place | undefined, verdict: boolean | undefined, secrets: Place): Place | undefined {
  if (verdict === undefined || (place?.entry ?? secrets.entry) !== secrets.entry) return place;
  return verdict ? secrets : undefined;
}
