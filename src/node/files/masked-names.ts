// Masks the names of files and folders, so that a tree is still a tree and its links still resolve.
import type { Compilation } from '../../core/compile/compilation.js';
import { warnerFor } from '../../core/engine/engine.js';
import type { Tally } from '../../core/stats/tally.js';
import { Strings } from '../../core/stream/strings.js';

const EXTENSIONS = /(?<=.)(?:\.[A-Za-z]\w{0,6}|\.\d{1,2}){1,3}$|$/s;

/** Masks names, owners and comments, counts their matches, and tells of each. */
export class ShortTexts {
  private readonly compilation: Compilation;
  private readonly strings: Strings;
  private readonly tally: Tally;
  private readonly onMatch: ((entry: number) => void) | undefined;

  constructor(compilation: Compilation, tally: Tally, onMatch?: (entry: number) => void) {
    this.compilation = compilation;
    this.strings = new Strings(compilation.engine, { format: 'text' });
    this.tally = tally;
    this.onMatch = onMatch;
  }

  readonly mask = (text: string): string => this.maskFrom(text, 0);

  /** Says that terms may be missed. */
  warn(message: string): void {
    warnerFor(this.compilation.engine, this.tally)(message);
  }

  /** How many matches a text has. They are not counted. */
  countIn(text: string): number {
    return this.strings.locate(text).length;
  }

  /** The edits that end after an index. Their matches are counted. */
  edits(text: string, first = 0): ReturnType<Strings['edits']> {
    const edits = text === '' ? [] : this.strings.edits(text).filter(({ end }) => end > first);
    for (const { entry } of edits) {
      if (entry < 0) continue;
      this.compilation.catalog.counter.add(Float64Array.of(entry, 1), this.tally.counts);
      this.onMatch?.(entry);
    }
    return edits;
  }

  /** The text from an index on, masked in the light of what comes before it. */
  maskFrom(text: string, first: number): string {
    let [masked, copied] = ['', first];
    for (const edit of this.edits(text, first)) {
      masked += edit.start < first ? '-'.repeat(edit.end - first) : text.slice(copied, edit.start) + edit.text;
      copied = edit.end;
    }
    return masked + text.slice(copied);
  }
}

/** The names given out in one tree or archive. Each file or folder is masked and counted once. */
export class MaskedNames {
  /** The new name of each path that has been met. */
  private readonly given: Map<string, string> = new Map();
  /** For each folder and new name, the next number to try. */
  private readonly taken: Map<string, number> = new Map();

  pathOf(path: string, texts: ShortTexts): string {
    return this.targetOf(path, '', texts);
  }

  /** Masks a path that is relative to the folder of the link at `from`. */
  targetOf(target: string, from: string, texts: ShortTexts): string {
    const folders = target.startsWith('/')
      ? []
      : from
          .split('/')
          .filter((name) => name !== '' && name !== '.')
          .slice(0, -1);
    const follow = (name: string): string => {
      if (name === '..') folders.pop();
      if (name === '' || name === '.' || name === '..') return name;
      const folder = folders.map((each) => `${each}/`).join('');
      folders.push(name);
      return this.given.get(folder + name) ?? this.give(folder, name, texts);
    };
    return target.split('/').map(follow).join('/');
  }

  private give(folder: string, name: string, texts: ShortTexts): string {
    // A term or a regex may span folders.
    const masked = texts.maskFrom(`/${folder}${name}`, folder.length + 1);
    const wanted = masked === name ? name : masked.replace(/[/\0]|^\.{0,2}$/g, '_');
    let free = wanted;
    for (let number = this.taken.get(folder + wanted) ?? 2; this.taken.has(folder + free); number++) {
      free = wanted.replace(EXTENSIONS, `_${number}$&`);
      this.taken.set(folder + wanted, number + 1);
    }
    this.taken.set(folder + free, 2);
    this.given.set(folder + name, free);
    return free;
  }
}
