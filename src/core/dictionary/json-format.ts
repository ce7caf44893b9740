// JSON.parse would lose a repeated category without a word, tell no line, and quote the file in its errors.
import type { visit } from 'jsonc-parser';
import { option } from '../errors.js';
import type { Entry } from './entry.js';
import { headerName, type Source, sourceError } from './source.js';
import { columnsAmong, DEFAULT_COLUMN, joinCells } from './term-columns.js';

interface Value {
  type: 'array' | 'object' | 'scalar';
  line: number;
  /** Its key, if it is in an object. */
  key: string;
  /** A number is kept as it is written. */
  scalar?: string | boolean | null;
  children?: Value[];
}

const DEEPEST = 64;
const FIELDS: readonly (keyof Entry)[] = ['replacement', 'category', 'match', 'kind', 'caseSensitive'];

function parseTree(source: Source, visitJson: typeof visit): Value {
  const open: Value[][] = [[]];
  let key = '';
  const begin =
    (type: Value['type']) =>
    (_offset: number, _length: number, line: number): void => {
      if (open.length > DEEPEST)
        throw sourceError(source, line + 1, 'the JSON is nested too deeply; use an array of terms');
      const children: Value[] = [];
      open[open.length - 1].push({ type, line: line + 1, key, children });
      open.push(children);
    };
  const end = (): void => void open.pop();
  visitJson(
    source.text,
    {
      onArrayBegin: begin('array'),
      onObjectBegin: begin('object'),
      onArrayEnd: end,
      onObjectEnd: end,
      onObjectProperty(name: string): void {
        key = name;
      },
      onLiteralValue(value: string | number | boolean | null, offset: number, length: number, line: number): void {
        const scalar = typeof value === 'number' ? source.text.slice(offset, offset + length) : value;
        open[open.length - 1].push({ type: 'scalar', line: line + 1, key, scalar });
      },
      onError(_error: number, _offset: number, _length: number, line: number, column: number): never {
        throw sourceError(
          source,
          line + 1,
          `not valid JSON at column ${column + 1}; check the quotes, commas and brackets there`,
        );
      },
    },
    { disallowComments: true },
  );
  return open[0][0];
}

function entriesOf(source: Source, value: Value, category: string | undefined): Entry[] {
  const place = { source: source.name, line: value.line, ...(category !== undefined && { category }) };
  if (typeof value.scalar === 'string') return [{ term: value.scalar, ...place }];
  const field = (name: string): Value['scalar'] => {
    const found =
      (value.type === 'object' && value.children?.filter(({ key }) => headerName(key) === headerName(name))) || [];
    if (found.length > 1 || found[0]?.children)
      throw sourceError(source, value.line, `an entry can have only one value for "${name}"`);
    return found[0]?.scalar;
  };
  const keys = (value.children ?? []).filter(({ scalar }) => scalar !== null).map(({ key }) => key);
  const named = columnsAmong(source.termColumns, keys);
  const entries = (named.length > 0 ? named : [DEFAULT_COLUMN]).map(({ spec, names, category: own }): Entry => {
    const cells = names.map(field);
    if (!cells.every((cell) => typeof cell === 'string')) {
      const problem = `an entry must be a string, or an object with a "term"; ${option('termColumn')} chooses another key`;
      throw sourceError(source, value.line, problem);
    }
    source.usedColumns.add(spec);
    const entry: Entry = { term: joinCells(cells), ...place };
    for (const name of FIELDS)
      if ((field(name) ?? undefined) !== undefined) Object.assign(entry, { [name]: field(name) });
    return own === undefined ? entry : { ...entry, category: own };
  });
  return entries.length > 1 ? entries.filter(({ term }) => term !== '') : entries;
}

/** An array of strings or entry objects, or an object of category → array. */
export function* readJsonFormat(source: Source, visitJson: typeof visit): Generator<Entry> {
  if (source.text.trim() === '') return;
  const root = parseTree(source, visitJson);
  for (const list of root.type === 'object' ? (root.children as Value[]) : [root]) {
    if (list.type !== 'array')
      throw sourceError(source, list.line, 'expected an array of terms, or an object of category → array');
    for (const value of list.children as Value[]) yield* entriesOf(source, value, list === root ? undefined : list.key);
  }
}
