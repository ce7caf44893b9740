// The one model of a field: a path of names, and a value. Every format asks it the same two questions, which entry a
// value belongs to, and whether that value is a match.
import { headerName } from '../../dictionary/source.js';
import { RANK_ALLOWED } from '../../kernel/layout.js';
import { literally } from '../screen/written-shape.js';
import { isCredential, namesCredential } from './credentials.js';

/** The entry of a value in which nothing is masked. */
export const SPARED: number = RANK_ALLOWED;
/** In characters. A longer key is no field's name, unless one that long is asked for. */
const LONGEST_KEY = 128;
const MOST_REMEMBERED = 2000;

/** A name as it was given: a key or a glob for each step of its path. */
export interface FieldName {
  readonly steps: readonly string[];
  readonly entry: number;
}

/** Where a value stands. A reader begins at the root, and goes under each key; an array's items stand where it does. */
export interface Place {
  /** Of a value here, if it is a field's. It may be SPARED. */
  readonly entry: number | undefined;
  /** The last key, if it is that which makes a value here a credential. */
  readonly credential: string | undefined;
  under(key: string): Place;
}

export interface FieldOptions {
  /** Each name with its entry, or SPARED. */
  readonly names: readonly (readonly [name: string, entry: number])[];
  /** The entry of the detector `credential`, if it is on. */
  readonly credentialEntry: number | undefined;
  isMask(text: string): boolean;
}

/** `any` is what stands for a character of a name. */
export const globSource = (glob: string, any: string): string =>
  glob.replace(/[*?]|[^*?]+/g, (part) =>
    part === '*' ? `${any}{0,${LONGEST_KEY}}` : part === '?' ? any : literally(part),
  );

export class Fields {
  readonly names: readonly FieldName[];
  readonly credentialEntry: number | undefined;
  readonly entries: ReadonlySet<number | undefined>;
  readonly root: Place;
  /** Where all values are credentials, whatever their names, as in the data of a Kubernetes Secret. */
  readonly secrets: Place;
  /** In bytes, with room for any case, composition and padding. A key that fills it is no field's name. */
  readonly longestName: number;
  private readonly patterns: readonly (readonly RegExp[])[];
  private readonly isMask: FieldOptions['isMask'];
  private readonly places: Map<string, Place> = new Map();
  private readonly children: Map<string, Place>[] = [];
  private remembered = 0;

  constructor({ names, credentialEntry, isMask }: FieldOptions) {
    this.names = names.map(([name, entry]) => ({ steps: headerName(name).split(/(?<=.)\.(?=.)/), entry }));
    this.patterns = this.names.map(({ steps }) => steps.map((step) => new RegExp(`^${globSource(step, '.')}$`, 'su')));
    this.credentialEntry = credentialEntry;
    this.entries = new Set([credentialEntry, ...names.map(([, entry]) => entry)]);
    this.isMask = isMask;
    this.longestName = Math.max(LONGEST_KEY * 2, ...names.map(([name]) => name.length * 6 + 8));
    const none = names.map(() => 0);
    this.root = this.placeOf(none, undefined, undefined);
    this.secrets = this.placeOf(none, credentialEntry, undefined);
  }

  /** Whether this value of a field is one to mask. Bare text, unlike a string, may be code that reads a credential. */
  isMatch({ credential }: Place, value: string, isBare = false): boolean {
    return !this.isMask(value) && (credential === undefined || isCredential(credential, value, isBare));
  }

  /** `progress` has the number of steps of each name that the path so far has had. `inherited` goes for all below. */
  private placeOf(progress: readonly number[], inherited: number | undefined, credential: string | undefined): Place {
    const id = `${progress} ${inherited} ${credential}`;
    const known = this.places.get(id);
    if (known !== undefined) return known;
    const children = new Map<string, Place>();
    this.children.push(children);
    const under = (key: string): Place => {
      const child = children.get(key);
      if (child !== undefined) return child;
      if (++this.remembered > MOST_REMEMBERED) this.forget();
      children.set(key, this.step(progress, inherited, key));
      return children.get(key) as Place;
    };
    const place: Place = { entry: credential === undefined ? inherited : this.credentialEntry, credential, under };
    this.places.set(id, place);
    return place;
  }

  /** Keys may be ids, of which there is no end. */
  private forget(): void {
    for (const children of this.children) children.clear();
    this.places.clear();
    this.children.length = Math.min(this.children.length, MOST_REMEMBERED);
    this.remembered = 0;
  }

  /** A dotted key is a path too, but a field must end it: `db.password` is the field `password`, and `password.min` is not. */
  private step(before: readonly number[], inherited: number | undefined, key: string): Place {
    const whole = headerName(key);
    const parts = whole.split('.');
    let found: number | undefined;
    const progress = this.patterns.map((steps, index) => {
      let had = before[index];
      for (const part of parts.slice(0, -1)) if (had < steps.length - 1 && steps[had].test(part)) had++;
      const fits = steps[had].test(parts[parts.length - 1]) || steps[had].test(whole);
      if (fits && had === steps.length - 1) found ??= this.names[index].entry;
      return fits ? Math.min(had + 1, steps.length - 1) : had;
    });
    // Under a field, only a spared name changes what a value is.
    const entry =
      found === undefined || (inherited !== undefined && inherited !== SPARED && found !== SPARED) ? inherited : found;
    const isNamed = entry === undefined && this.credentialEntry !== undefined && key.length <= LONGEST_KEY;
    return this.placeOf(progress, entry, isNamed ? namesCredential(key) : undefined);
  }
}
