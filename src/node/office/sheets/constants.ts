// Works out the texts that a formula builds from constants alone, as in `"Voss"&"berg"`.

/** A token, or several that make one constant. */
interface Item {
  readonly start: number;
  readonly end: number;
  /** In capitals. A function's name has its bracket, and no prefix. It is empty for a constant. */
  readonly token: string;
  /** Of a constant: the texts that it is joined from. */
  readonly pieces?: string[];
  /** The opening of the innermost brackets around it. */
  readonly opening: Item | undefined;
}

interface Built {
  readonly start: number;
  readonly end: number;
  readonly pieces: readonly string[];
}

const MAY_BUILD = /&|CONCAT|TEXTJOIN/i;
const TOKEN = /"((?:[^"]|"")*)"|'(?:[^']|'')*'|\[[^[\]]*\]|(?:TRUE|FALSE)\(\)|[\w.$\x80-\uffff]+\(?|\S/gis;
const PREFIX = /^(?:_XLFN\.|COM\.MICROSOFT\.)/;
const CONCATENATES = /^CONCAT(?:ENATE)?\($/;
const SEPARATOR = /^[,;]$/;
/** What may stand beside an operand of `&`. All else, such as `*`, binds more tightly. */
const LOOSE = /^[&,;)=<>]$|\($/;
const BESIDE_ARGUMENT = /^[&,;)]$|\($/;

/** The pieces of a call's result, or of what is in plain brackets. `inside` has the separators too. */
function resultOf(name: string, inside: readonly Item[]): string[] | undefined {
  const args = inside.filter((_, index) => index % 2 === 0).map(({ pieces }) => pieces);
  if (inside.some(({ token }, index) => index % 2 === 1 && !SEPARATOR.test(token))) return undefined;
  const [first] = args;
  if (name === 'TEXTJOIN(' && first !== undefined && args.length > 2 && args.slice(2).every(Boolean)) {
    const keepsEmpty = /^(?:FALSE|0)/.test(inside[2].token || String(args[1]));
    const texts = (args.slice(2) as string[][]).filter((pieces) => keepsEmpty || pieces.join('') !== '');
    return texts.flatMap((pieces, index) => (index === 0 ? pieces : [...first, ...pieces]));
  }
  if (args.length !== 1 || first === undefined) return undefined;
  if (name === '(' || CONCATENATES.test(name)) return first;
  const code = Number(first.join(''));
  // Beyond ASCII, CHAR depends on the system, though most agree with Latin-1.
  const isCharacter = /^(?:UNI)?CHAR\($/.test(name) && Number.isInteger(code) && code > 0 && code <= 0x10ffff;
  return isCharacter ? [String.fromCodePoint(code)] : undefined;
}

/** Joins the last two constants, if what stands between, before and after them allows it. */
function join(items: Item[], next: string): void {
  const [before, left, between, right] = [-4, -3, -2, -1].map((index) => items.at(index));
  if (left?.pieces === undefined || right?.pieces === undefined || between === undefined) return;
  const isArgument = SEPARATOR.test(between.token) && CONCATENATES.test(between.opening?.token ?? '');
  const beside = isArgument ? BESIDE_ARGUMENT : LOOSE;
  if ((isArgument || between.token === '&') && beside.test(before?.token ?? '(') && beside.test(next))
    items.splice(-3, 3, { ...left, end: right.end, pieces: [...left.pieces, ...right.pieces] });
}

/** In order. Each has several pieces. */
export function builtTexts(formula: string): Built[] {
  if (!MAY_BUILD.test(formula)) return [];
  const items: Item[] = [];
  let opening: Item | undefined;
  for (const { 0: written, 1: string, index: start } of formula.matchAll(TOKEN)) {
    const text = string?.replaceAll('""', '"') ?? (/^(?:0|[1-9]\d{0,14})$/.test(written) ? written : undefined);
    const token = text === undefined ? written.toUpperCase().replace(PREFIX, '') : '';
    join(items, token);
    const item: Item = {
      start,
      end: start + written.length,
      token,
      opening,
      ...(token === '' && { pieces: [text ?? ''] }),
    };
    items.push(item);
    if (/[({]$/.test(token)) opening = item;
    else if (opening !== undefined && (token === ')' || token === '}')) {
      const first = items.lastIndexOf(opening);
      const pieces = resultOf(opening.token, items.slice(first + 1, -1));
      if (pieces !== undefined) items.splice(first, Infinity, { ...opening, end: item.end, token: '', pieces });
      opening = opening.opening;
    }
  }
  join(items, ')');
  return items.flatMap(({ start, end, pieces = [] }) => (pieces.length > 1 ? [{ start, end, pieces }] : []));
}
