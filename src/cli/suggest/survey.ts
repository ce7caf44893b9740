// Gathers what would remain of every file. The run's engine has blanked the matches and the credentials by then.
import { buildCompilation, type Compilation } from '../../core/compile/compilation.js';
import { entryAt } from '../../core/dictionary/entry.js';
import { DETECTOR_NAMES, type DetectorName } from '../../core/match/detect/names.js';
import { UNMASKED_COLUMN } from '../../core/match/fields/in-text.js';
import { settingsOf } from '../../core/options/settings.js';
import type { MaskOptions, Settings } from '../../core/options/table.js';
import { Strings } from '../../core/stream/strings.js';
import type { Layout } from '../../core/view/formats.js';
import type { TextWork } from '../../node/files/context.js';
import { displayName } from '../../node/files/input.js';
import type { Job } from '../../node/files/plan.js';
import type { Visitor } from '../inspect/locator.js';
import { Candidates, type Passage, type Place } from './candidates.js';
import { Credentials } from './credentials.js';
import { Columns, findBySigns, type Note, tryCues } from './cues.js';
import { Hosts } from './hosts.js';
import { People } from './people.js';
import { stringsIn, withoutEscapes, withoutJsonEscapes, withoutRows } from './readable.js';
import { BLANK, Remainder } from './remainder.js';
import { scanWords, type WordReader } from './words.js';

/** What these find is counted and never shown. They run first, so that no other match can hide one of theirs. */
export const UNSHOWN: readonly DetectorName[] = ['private-key', 'jwt', 'api-key', 'card', 'url-password', 'credential'];

export interface Sightings {
  count: number;
  readonly place: Place;
}

const stringsOf = (terms: string[], options: MaskOptions): Strings =>
  new Strings(buildCompilation(terms, settingsOf({ ...options, onWarning(): void {} })).engine, { format: 'text' });

function countLines(text: string, start: number, end: number): number {
  let count = 0;
  for (let at = text.indexOf('\n', start); at >= 0 && at < end; at = text.indexOf('\n', at + 1)) count++;
  return count;
}

/** A first line of 0 means that the text has no lines to speak of. */
function passageOf(text: string, file: string, firstLine: number): Passage {
  let [line, lineEnd, last] = [firstLine, -1, Number.POSITIVE_INFINITY];
  const endOfLine = (from: number): number => (text.indexOf('\n', from) + 1 || text.length + 1) - 1;
  return {
    text,
    placeOf(index: number): Place {
      if (firstLine === 0) return { file, line: 0 };
      if (index < last) [line, lineEnd] = [firstLine, endOfLine(0)];
      for (last = index; lineEnd < index; line++) lineEnd = endOfLine(lineEnd + 1);
      return { file, line };
    },
  };
}

export class Survey {
  readonly hosts: Hosts = new Hosts();
  readonly users: Candidates = new Candidates();
  readonly people: People = new People();
  readonly credentials: Credentials = new Credentials();
  /** For each detector that is off. */
  readonly detected: Map<DetectorName, Sightings> = new Map();
  readonly values: Map<DetectorName, Candidates> = new Map();
  /** Stretches that look like base64, which is not read for words. */
  encoded: Sightings | undefined;
  /** The first SQL dump with a column of credentials, which no detector can pick out of its rows. */
  unreadRows: Place | undefined;
  private readonly compilation: Compilation;
  private readonly given: Settings;
  private readonly strings: Strings;
  private readonly shown: readonly DetectorName[];
  private readonly detectors: Strings | undefined;
  private readonly allowed: Strings | undefined;
  /** The entries are the dictionary, then the detectors, then the fields. */
  private readonly firstDetector: number;

  /** `given` are the user's settings, to which the compilation's add the detectors in `UNSHOWN`. */
  constructor(compilation: Compilation, given: Settings) {
    const { engine, settings } = compilation;
    this.compilation = compilation;
    this.given = given;
    this.strings = new Strings(engine, { format: 'text' });
    this.firstDetector = engine.entries.length - settings.fields.length - settings.detect.length;
    this.shown = DETECTOR_NAMES.filter((name) => !settings.detect.includes(name));
    this.detectors = this.shown.length > 0 ? stringsOf([], { detect: this.shown, decode: false }) : undefined;
    for (const name of this.shown) this.values.set(name, new Candidates());
    const phrases: string[] = [];
    for (let index = 0; engine.hasAllowed && index < this.firstDetector; index++)
      if (entryAt(engine.entries, index).kind === 'allow') phrases.push(entryAt(engine.entries, index).term);
    this.allowed = phrases.length > 0 ? stringsOf(phrases, { replacement: BLANK }) : undefined;
  }

  /** A path with no credential in it. */
  shownPath(file: string): string {
    const hidden = this.credentials.withoutDoubtful(this.blanked(file, (entry) => this.isSecret(entry)));
    const names = hidden.split('/').map((name) => (this.credentials.betrays(name) ? BLANK : name));
    return this.compilation.withoutSecrets(names.join('/')).replaceAll(BLANK, '[SECRET]');
  }

  /** Names of files stay as they are, so they are read too. */
  readName({ path, ownName }: Job): void {
    if (ownName !== '') this.read(passageOf(this.readable(this.blanked(`/${ownName}`, () => true)), path, 0));
  }

  visitorFor({ job, tally }: Pick<TextWork, 'job' | 'tally'>, { format }: Layout, isBinary: boolean): Visitor {
    const file = displayName(job.path);
    const columns = format === 'csv' && !isBinary ? new Columns() : undefined;
    let line = isBinary ? 0 : 1;
    return new Remainder({
      isSecret: (entry) => this.isSecret(entry),
      noteSecret: (text) => this.credentials.add(text),
      noteMatch: (entry, linesAhead): void => {
        const name = this.detectorOf(entry);
        if (name !== undefined && !this.given.detect.includes(name))
          this.count(name, () => ({ file, line: isBinary ? 0 : line + linesAhead() }));
      },
      read: (raw): void => {
        const text = isBinary ? stringsIn(raw) : format === 'json' ? withoutJsonEscapes(raw) : raw;
        // The engine reads ahead of this, so its warning comes before the rows.
        const hasUnsafeRows = tally.warnings.some((warning) => warning.endsWith(UNMASKED_COLUMN));
        if (hasUnsafeRows) this.unreadRows ??= { file, line: 0 };
        const passage = passageOf(this.readable(hasUnsafeRows ? withoutRows(text) : text), file, line);
        this.read(passage);
        columns?.find(passage, this.note);
        if (!isBinary) line += countLines(raw, 0, raw.length);
      },
    });
  }

  private readonly note: Note = (role, value, passage, index): void => {
    if (role === 'user') this.users.add(value, passage, index);
    else if (role === 'host') this.hosts.noteNamed(value, passage, index);
    else this.people.noteCell(value, passage, index);
  };

  private readonly wordReader: WordReader = {
    lowerCase: this.people.lowerCase,
    capitalised: (passage, start, end, hash) => this.people.note(passage, start, end, hash),
    cued: (cues, passage, end) => tryCues(cues, passage, end, this.note),
    dotted: (passage, start, end) => this.hosts.noteDotted(passage, start, end),
    encoded: (passage, start): void => {
      this.encoded ??= { count: 0, place: passage.placeOf(start) };
      this.encoded.count++;
    },
  };

  private readable(raw: string): string {
    // What is not decoded for credentials must not be decoded for words.
    const text = this.credentials.withoutDoubtful(this.given.decode === false ? raw : withoutEscapes(raw));
    return this.allowed?.mask(text) ?? text;
  }

  private read(passage: Passage): void {
    scanWords(passage, this.wordReader);
    findBySigns(passage, this.note);
    for (const { start, end, entry } of this.detectors?.locate(passage.text) ?? []) {
      const name = this.shown[entry];
      this.count(name, () => passage.placeOf(start));
      this.values.get(name)?.add(passage.text.slice(start, end), passage, start);
    }
  }

  private count(name: DetectorName, placeOf: () => Place): void {
    const known = this.detected.get(name);
    if (known === undefined) this.detected.set(name, { count: 1, place: placeOf() });
    else known.count++;
  }

  private detectorOf(entry: number): DetectorName | undefined {
    return entry < this.firstDetector ? undefined : this.compilation.settings.detect[entry - this.firstDetector];
  }

  /** The value of a field that the user named may be anything, so it is kept as close. */
  private isSecret(entry: number): boolean {
    if (entry < this.firstDetector) return entryAt(this.compilation.engine.entries, entry).kind === 'secret';
    const name = this.detectorOf(entry);
    return name === undefined || UNSHOWN.includes(name);
  }

  private blanked(text: string, hides: (entry: number) => boolean): string {
    let [result, copied] = ['', 0];
    for (const { start, end, entry } of this.strings.locate(text)) {
      if (!hides(entry)) continue;
      result += text.slice(copied, Math.max(copied, start)) + BLANK;
      copied = Math.max(copied, end);
    }
    return result + text.slice(copied);
  }
}
