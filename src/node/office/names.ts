// Masks the names that others refer to. A name gets the same new one wherever it stands, which is legal and unique.
import { unescapedPath } from './part-names.js';
import { BARRIER, gap, JOINER, maskPieces, type Piece, pieceOf, SEAM, Slot } from './passage.js';
import type { Search } from './search.js';
import { SHEET, Names as SheetNames } from './sheets/names.js';
import { isBuiltInStyle, isCommonFont, isSchemaId, isUsualPartName } from './vocabulary.js';

interface NameRules {
  /** The schema's or the program's own names stay. */
  isOwn?(name: string): boolean;
  /** Makes a mask legal in a name. By default, all but letters and digits become `_`. */
  fit?(mask: string): string;
  /** An ending by which a name belongs to another. It stays, and follows the other's new name. */
  readonly ending?: RegExp;
  readonly ignoresCase?: boolean;
  readonly longest?: number;
}

/** A name has no spaces, so its words are joined by these, or by nothing. OpenDocument spells a space as `_20_`. */
const BETWEEN_WORDS = /_20_|_|(?<=\p{Ll})(?=\p{Lu})|(?<=\p{L})(?=\d)/gu;

const asWord = (mask: string): string => mask.replace(/^\[|\]$/g, '').replace(/[^\p{L}\d]/gu, '_') || '_';

function wordsOf(slot: Slot): Piece[] {
  const pieces: Piece[] = [];
  let at = 0;
  for (const { 0: joiner, index } of slot.text.matchAll(BETWEEN_WORDS)) {
    pieces.push(pieceOf(slot, 0, at, index));
    at = index + joiner.length;
    if (joiner !== '') pieces.push(pieceOf(slot, JOINER, index, at));
    pieces.push(gap(' ', SEAM));
  }
  return [...pieces, pieceOf(slot, 0, at), gap(BARRIER)];
}

/** Names among which no two may be alike. Each is searched and counted once. */
export class NameTable {
  private readonly search: Search;
  private readonly rules: NameRules;
  /** Undefined for a name that stays. */
  private readonly given: Map<string, string | undefined> = new Map();
  /** For each name in use, the next number to try. */
  private readonly taken: Map<string, number> = new Map();

  constructor(search: Search, rules: NameRules = {}) {
    this.search = search;
    this.rules = rules;
  }

  of(name: string): string {
    if (name === '' || this.rules.isOwn?.(name) || this.search.wasGiven(name)) return name;
    const ending = this.rules.ending?.exec(name);
    if (ending) return this.of(name.slice(0, ending.index)) + ending[0];
    const key = this.keyOf(name);
    if (!this.given.has(key)) this.given.set(key, this.give(name));
    return this.given.get(key) ?? name;
  }

  private keyOf(name: string): string {
    return this.rules.ignoresCase ? name.toLowerCase() : name;
  }

  private give(name: string): string | undefined {
    const { fit = asWord, longest = Number.POSITIVE_INFINITY } = this.rules;
    const slot = new Slot(name);
    slot.fit = fit;
    const hasMatch = maskPieces(this.search, wordsOf(slot));
    const wanted = hasMatch ? (slot.masked || '_').replace(/^[\d.-]/, '_$&').slice(0, longest) : name;
    let free = wanted;
    for (let number = this.taken.get(this.keyOf(wanted)) ?? 2; this.taken.has(this.keyOf(free)); number++) {
      free = `${wanted.slice(0, longest - `_${number}`.length)}_${number}`;
      this.taken.set(this.keyOf(wanted), number + 1);
    }
    this.taken.set(this.keyOf(free), 2);
    return free === name ? undefined : this.search.noteMask(free);
  }
}

/** The styles of a master slide in OpenDocument. */
const OF_MASTER_PAGE = /-(?:title|subtitle|outline\d|notes|background|backgroundobjects)$/;
/** Word's limit. */
const LONGEST_BOOKMARK = 40;

export class Names {
  readonly bookmarks: NameTable;
  readonly styles: NameTable;
  readonly fonts: NameTable;
  /** Those of elements and attributes in custom XML, and namespaces. */
  readonly xml: NameTable;
  /** Shapes, sections, variables, properties and ids. */
  readonly others: NameTable;
  /** Those that the charts of a text or of slides refer to. */
  readonly sheets: SheetNames;
  private readonly parts: NameTable;

  constructor(search: Search) {
    this.bookmarks = new NameTable(search, { isOwn: isSchemaId, ignoresCase: true, longest: LONGEST_BOOKMARK });
    this.styles = new NameTable(search, { isOwn: isBuiltInStyle, ending: OF_MASTER_PAGE });
    this.fonts = new NameTable(search, { isOwn: isCommonFont });
    this.sheets = new SheetNames(SHEET, (name) => search.mask(name));
    this.xml = new NameTable(search);
    this.others = new NameTable(search, { isOwn: isSchemaId });
    const fit = (mask: string): string => asWord(mask).replace(/\W/g, '_');
    this.parts = new NameTable(search, { isOwn: isUsualPartName, ignoresCase: true, fit });
  }

  /** The name of a part, or a path that leads to one. Extensions stay, since they give the types. */
  pathOf(path: string): string {
    const masked = (name: string): string => {
      const [, written, extensions] = /^(.*?)((?:\.\w{1,6})?(?:\.rels)?)$/s.exec(name) as RegExpExecArray;
      const stem = unescapedPath(written);
      const given = /^\.*$/.test(stem) ? stem : this.parts.of(stem);
      return given === stem ? name : (written === stem ? given : encodeURIComponent(given)) + extensions;
    };
    return path.replace(/[^/\\]+/g, masked);
  }
}
