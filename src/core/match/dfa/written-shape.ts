// A shape that is written as a regular expression of sets, groups, alternatives and repeats.
import { AT_LINE_END, bytesWhere, type Node, type Shape, WIDE } from './nfa.js';

const TOKEN = /\(\?:|[|)]|[?*+]|\{\d+(?:,\d*)?\}|\[(?:\\.|[^\]])+\]|\\x..|\\.|./gs;
const sets: Map<string, Uint8Array> = new Map();

function setOf(atom: string): Uint8Array {
  const pattern = sets.has(atom) ? undefined : new RegExp(atom, 's');
  if (pattern !== undefined)
    sets.set(
      atom,
      bytesWhere((byte) => pattern.test(String.fromCharCode(byte === WIDE ? 0xe9 : byte))),
    );
  return sets.get(atom) as Uint8Array;
}

/** Makes the nodes of a part, which lead to `next`. */
type Part = (next: Node) => Node;

function repeated(part: Part, token: string): Part {
  const [least, most = least] =
    { '?': [0, 1], '*': [0, Infinity], '+': [1, Infinity] }[token] ??
    token
      .slice(1, -1)
      .split(',')
      .map((count) => (count === '' ? Infinity : Number(count)));
  return (next: Node): Node => {
    let first: Node = { next: [next] };
    if (most === Infinity) first.next.push(part(first));
    else for (let count = least; count < most; count++) first = { next: [next, part(first)] };
    for (let count = 0; count < least; count++) first = part(first);
    return first;
  };
}

/** Reads up to the end of the group in hand. */
function parse(tokens: string[]): Part {
  const branches: Part[][] = [[]];
  for (let token = tokens.shift(); token !== undefined && token !== ')'; token = tokens.shift()) {
    const parts = branches[branches.length - 1];
    const atom = token;
    if (token === '|') branches.push([]);
    else if (token === '$') parts.push((next) => ({ asks: AT_LINE_END, next: [next] }));
    else if (token === '(?:') parts.push(parse(tokens));
    else if (/^(?:[?*+]|\{.+)$/.test(token)) parts.push(repeated(parts.pop() as Part, token));
    else parts.push((next) => ({ bytes: setOf(atom), next: [next] }));
  }
  return (next: Node): Node => ({ next: branches.map((parts) => parts.reduceRight((rest, part) => part(rest), next)) });
}

/** `é` in it stands for any byte beyond ASCII. */
export const writtenShape = (source: string, readsLines = false): Shape => ({
  readsLines,
  build: (end: Node): Node => parse(source.match(TOKEN) as string[])(end),
});

/** The source of a shape that is this text. */
export const literally = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');

/** The same, in any letter case. `K` and `ſ` are cases of ASCII letters. */
export const inAnyCase = (text: string): string =>
  text.replace(/./gsu, (char) => {
    if (char > '~') return '[é\\w]';
    return /[a-z]/i.test(char)
      ? `[${char.toLowerCase()}${char.toUpperCase()}${/[ks]/i.test(char) ? 'é' : ''}]`
      : literally(char);
  });
