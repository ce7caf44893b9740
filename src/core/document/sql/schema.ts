// What the statements of a dump say of its columns. A statement is a list of words: see `Statements`.

export interface Column {
  readonly name: string;
  /** The first word of its type; undefined if the file does not define the column. */
  type?: string;
  isArray?: boolean;
  /** In characters, of the value or of each item of an array. */
  longest?: number;
  /** It is a part of a primary or unique key. */
  isKey?: boolean;
  /** A CHECK or a partition's bounds may refuse any mask, or one of another length. */
  checks?: 'form' | 'length';
  /** SQLite takes any value, but in a STRICT table or as a row's id. */
  takesAnyType?: boolean;
  /** SQLite's dump has no value for it. */
  isLeftOut?: boolean;
}

type Words = readonly string[];

/** Past this, the columns of further tables are unknown, as in a dump of data alone. */
const MOST_COLUMNS = 1_000_000;
const CONSTRAINT = /^(?:constraint|primary|unique|check|foreign|fulltext|spatial|exclude|like)$/;
const BEFORE_NAME = /^(?:if|not|exists|only)$/;
const PATTERN = /^(?:~|like|ilike|glob|regexp|rlike|similar|regexp_like|instr|position|strpos)$/;
const TEXT_TYPE = /char|text|clob/;
const SIZED = /^(?:n?(?:var)?char2?|character|(?:var)?binary)(?: varying)? \( (\d+)/;
/** What follows the first word of an array's type. */
const ARRAY = /^(?:(?:varying|precision|with|without|time|zone|[(),]|\d+) )*\[/;

export const nameIn = (word: string): string => (word[0] === '"' ? word.slice(1) : word);

/** The dotted name at this index, and the index after it. */
export function dottedName(words: Words, index: number): [name: string, next: number] {
  let at = index;
  while (BEFORE_NAME.test(words[at])) at++;
  let name = nameIn(words[at] ?? '');
  for (; words[at + 1] === '.'; at += 2) name += `.${nameIn(words[at + 2] ?? '')}`;
  return [name, at + 1];
}

/** The items between commas, from this index to the bracket that closes their list. */
export function itemsFrom(words: Words, index: number): string[][] {
  const items: string[][] = [[]];
  for (let at = index, depth = 0; at < words.length; at++) {
    const word = words[at];
    if (word === '(') depth++;
    else if (word === ')' && --depth < 0) break;
    if (word === ',' && depth === 0) items.push([]);
    else items[items.length - 1].push(word);
  }
  return items;
}

/** Applies the key and the check that an item declares: to its own column, or else to those that it names. */
function constrain(item: Words, columns: readonly Column[], own?: Column): void {
  const listAfter = (index: number): Words => itemsFrom(item, item.indexOf('(', index) + 1).flat();
  const named = (words: Words): readonly Column[] => {
    const names = new Set(words.map(nameIn));
    return own === undefined ? columns.filter(({ name }) => names.has(name)) : [own];
  };
  const key = item.findIndex((word) => word === 'primary' || word === 'unique');
  if (key >= 0) for (const column of named(listAfter(key))) column.isKey = true;
  if (!item.includes('check')) return;
  const check = listAfter(item.indexOf('check'));
  for (const column of named(check)) {
    if (check.includes('json_valid')) Object.assign(column, { type: 'json', takesAnyType: false });
    else if (!TEXT_TYPE.test(column.type ?? '') || check.some((word) => PATTERN.test(word))) column.checks = 'form';
    else if (check.some((word) => word.endsWith('length'))) column.checks ??= 'length';
  }
}

export class Schema {
  /** Those that the file itself creates. */
  readonly roles: Set<string> = new Set();
  /** Of tables and columns. */
  readonly names: Set<string> = new Set();
  private readonly tables: Map<string, Column[]> = new Map(
    // SQLite's dump creates a virtual table by writing its statement into the catalogue.
    ['sqlite_schema', 'sqlite_master'].map((table) => [table, [{ name: 'sql', type: 'statement' }]]),
  );
  /** The domains and enums that the file creates. */
  private readonly types: Map<string, Column> = new Map();
  private room = MOST_COLUMNS;

  /** The columns of a row's values, in their order. */
  columnsOf(table: string, names: Words | undefined): readonly Column[] {
    const columns = this.tables.get(table) ?? this.addTable(table, []);
    if (names === undefined) return columns.filter(({ isLeftOut }) => !isLeftOut);
    const byName = new Map(columns.map((column) => [column.name, column]));
    return names.map((name) => {
      const known = byName.get(name);
      const column = known ?? { name };
      if (known === undefined && this.room-- > 0) columns.push(column);
      return column;
    });
  }

  /** From its definition: a name, a type and constraints. */
  columnOf(item: Words): Column {
    const [type, next] = dottedName(item, 1);
    const size = SIZED.exec(item.slice(1, 6).join(' '))?.[1];
    const isArray = ARRAY.test(item.slice(next, next + 10).join(' '));
    const column: Column = { ...this.typed(type, isArray), name: nameIn(item[0] ?? '') };
    if (size !== undefined) column.longest = Number(size);
    return column;
  }

  /** A nameless column, as a cast has. */
  typed(type: string, isArray: boolean): Column {
    const own = this.types.get(type);
    return { type, ...own, name: '', isArray: isArray || own?.isArray === true };
  }

  /** Takes a whole statement that begins with `CREATE` or `ALTER`. */
  learn(words: Words, isSqlite: boolean): void {
    const index = words.slice(0, 5).findIndex((word) => /^(?:table|domain|type|unique|role|user)$/.test(word));
    if (index < 0) return;
    const what = `${words[0]} ${words[index]}`;
    const [name, next] = dottedName(words, (what === 'create unique' ? words.indexOf('on') : index) + 1);
    const columns = this.tables.get(name) ?? [];
    if (what === 'create table' && words[next] === '(') this.define(name, words, next, isSqlite);
    else if (what === 'alter table' && words[next] === 'attach') this.attach(columns, dottedName(words, next + 2)[0]);
    else if (what === 'alter table') for (const item of itemsFrom(words, next)) constrain(item, columns);
    else if (what === 'create unique') constrain(words, columns);
    else if (what === 'create domain' && this.room-- > 0) {
      const domain = this.columnOf(words.slice(next));
      constrain(words, [], domain);
      this.types.set(name, domain);
    } else if (what === 'create type' && words[next + 1] === 'enum' && this.room-- > 0) {
      this.types.set(name, { name, type: 'enum' });
    } else if (/^create (?:role|user)/.test(what) && this.room-- > 0) this.roles.add(name);
  }

  private define(table: string, words: Words, opening: number, isSqlite: boolean): void {
    const parent = words.includes('inherits') ? dottedName(words, words.indexOf('inherits') + 2)[0] : '';
    const columns = (this.tables.get(parent) ?? []).map((column): Column => ({ ...column }));
    const isStrict = words.slice(words.lastIndexOf(')')).includes('strict');
    for (const item of itemsFrom(words, opening + 1)) {
      const isIndex = !isSqlite && /^(?:key|index)$/.test(item[0]) && item.includes('(');
      if (item.length === 0 || isIndex || CONSTRAINT.test(item[0])) {
        constrain(item, columns);
        continue;
      }
      const column = this.columnOf(item);
      if (isSqlite) {
        column.isLeftOut = item[item.indexOf('as') + 1] === '(';
        column.longest = Infinity;
      }
      constrain(item, columns, column);
      columns.push(column);
    }
    const partition = words.findIndex((word, at) => word === 'partition' && words[at + 1] === 'by');
    const keys = partition < 0 ? [] : itemsFrom(words, words.indexOf('(', partition) + 1).flat();
    for (const column of columns) if (keys.some((key) => nameIn(key) === column.name)) column.checks = 'form';
    if (isSqlite && !isStrict)
      for (const column of columns) column.takesAnyType ??= !(column.type === 'integer' && column.isKey);
    this.addTable(table, columns);
  }

  private attach(parent: readonly Column[], partition: string): void {
    const checked = new Set(parent.filter(({ checks }) => checks === 'form').map(({ name }) => name));
    for (const column of this.tables.get(partition) ?? []) if (checked.has(column.name)) column.checks = 'form';
  }

  private addTable(name: string, columns: Column[]): Column[] {
    this.room -= columns.length + 1;
    if (this.room < 0) return columns;
    this.tables.set(name, columns);
    this.names.add(name.slice(name.lastIndexOf('.') + 1));
    for (const column of columns) this.names.add(column.name);
    return columns;
  }
}
