// INI is searched and masked as text. Only the masks in the names of sections and keys are fitted.
import type { Engine } from '../engine/engine.js';
import type { Edit } from '../engine/finder.js';
import { option, type WarnAt } from '../errors.js';
import { DistinctNames } from './names.js';
import { bytesIn, type DocumentReader, edited, endOf, type Region, type Source, textIn } from './piece.js';
import { readingWhole } from './whole-file.js';

const LINE = /^((?:\xef\xbb\xbf)?[ \t]*)([^ \t\r\n#;].*)/gm;
/** Python takes the last bracket of the line, unless that is a comment's. */
const HEADER = /^\[([^\]]*(?=\][ \t]*[#;])|.*)\]/;
const GIT_HEADER = /^\[((?:"(?:[^"\\]|\\.)*"|[^\]"])*)\]/;
const STAYS_PSEUDONYM = `a pseudonym stands in a name where git takes no underscore, so the file will not load until it is restored; mask it without ${option('vault')}`;

interface Name extends Region {
  readonly kind: 'section' | 'key';
}

/** A file with no section, such as HAProxy's, is no INI, and has none. */
function namesIn({ start: origin, bytes }: Source, isGit: boolean): Name[] {
  const names: Name[] = [];
  let [keyIndent, goesOn] = [Infinity, false];
  for (const { 1: indent, 2: line, index } of bytes.matchAll(LINE)) {
    const isValue = isGit ? goesOn : indent.length > keyIndent;
    goesOn = line.endsWith('\\');
    if (isValue) continue;
    const start = origin + index + indent.length;
    const header = (isGit ? GIT_HEADER : HEADER).exec(line)?.[1];
    if (header !== undefined) names.push({ kind: 'section', start: start + 1, end: start + 1 + header.length });
    else if (names.length > 0)
      names.push({ kind: 'key', start, end: start + line.split(/[=:]/, 1)[0].trimEnd().length });
    keyIndent = names.at(-1)?.kind === 'key' ? indent.length : Infinity;
  }
  return names;
}

export class IniReader implements DocumentReader {
  readonly leavesFields = true;
  readonly next: DocumentReader['next'];
  private readonly engine: Engine;
  private readonly warn: WarnAt;
  /** Git allows only letters, digits and dashes in a name, but anything in the quotes of a subsection. */
  private readonly isGit: boolean;

  constructor(engine: Engine, warn: WarnAt, isGit: boolean) {
    this.engine = engine;
    this.warn = warn;
    this.isGit = isGit;
    this.next = readingWhole('INI', warn, (source) => {
      const regions = [{ start: source.start, end: endOf(source), kind: 'ini', isVerbatim: true }];
      return { ...source, regions: () => regions, values: [] };
    });
  }

  fit(_file: Region, edits: Edit[], source: Source): void {
    const names = namesIn(source, this.isGit);
    const spellingOf = (name: Name, own: readonly Edit[] = []): string => `${name.kind} ${edited(name, own, source)}`;
    const taken = new DistinctNames();
    for (const name of names) taken.add(spellingOf(name).toLowerCase());
    const suffixes = new Map<string, string>();
    let next = 0;
    for (const name of names) {
      while (edits[next]?.end <= name.start) next++;
      const own: Edit[] = [];
      for (; edits[next]?.start < name.end; next++) own.push(edits[next]);
      if (this.engine.restores) keepBrackets(name, own);
      // A match that takes in a bracket or another line is no part of a name.
      const masks = own.filter(({ start, end }) => start >= name.start && !/[\r\n]/.test(bytesIn(source, start, end)));
      const last = masks.at(-1);
      if (last === undefined || this.engine.restores) continue;
      for (const edit of masks) edit.text = this.inName(edit, name, source);
      // Keys are the same in any case.
      const original = name.kind === 'key' ? spellingOf(name).toLowerCase() : spellingOf(name);
      const suffix = suffixes.get(original) ?? taken.suffixFor(spellingOf(name, masks).toLowerCase());
      suffixes.set(original, suffix);
      last.text += this.isGit ? suffix.replace('_', '-') : suffix;
    }
  }

  private inName({ start, end, text, entry }: Edit, name: Name, source: Source): string {
    if (this.isGit && bytesIn(source, name.start, start).includes('"')) return text.replace(/["\\\r\n]/g, '_');
    const bare = text.replace(/^\[|\]$/g, '');
    if (!this.isGit) return bare.replace(name.kind === 'key' ? /[[\]=:#;\r\n]/g : /[[\]\r\n]/g, '_') || '_';
    if (bare.includes('_') && this.engine.masks.isRestorable(entry, textIn(source, start, end))) {
      this.warn(STAYS_PSEUDONYM, start);
      return bare;
    }
    const legal = bare.replace(/[^A-Za-z\d]/gu, '-') || '-';
    return name.kind === 'key' && start === name.start ? legal.replace(/^[^A-Za-z]/, 'x') : legal;
  }
}

/** The brackets of a section look like those of the pseudonym that is its name. */
function keepBrackets({ kind, start, end }: Name, edits: readonly Edit[]): void {
  const [edit] = edits;
  if (kind === 'section' && edit?.start < start && edit.end > end) [edit.start, edit.end] = [start, end];
}
