// The one model of a field: a path of names, and a value. Every format asks it the same two questions, which entry a
// value belongs to, and whether that value is a match.
import { headerName } from '../../dictionary/source.js';
import { RANK_ALLOWED } from '../../kernel/layout.js';
import { literally } from '../dfa/written-shape.js';
import { CREDENTIAL_STEMS, isCookie, isCredential, namesCredential } from './credentials.js';
import { isInnerValue, isSecretKind, type Label, labelOf, type Slot, slotOf } from './siblings.js';
import { isTerraformKey } from './terraform.js';

/** The entry of a value in which nothing is masked. */
export const SPARED: number = RANK_ALLOWED;
/** In characters. A longer key is no field's name, unless one that long is asked for. */
const LONGEST_KEY = 128;
const MOST_REMEMBERED = 2000;
const FLAG = /^--?(\w[\w.-]*)$/;
const FLAG_OPENING = /^(?:--[a-z]|-[a-zA-Z]$)/;

/** A name as it was given: a key or a glob for each step of its path. */
interface FieldName {
  readonly steps: readonly string[];
  readonly entry: number;
}

/** Where a value stands. A reader begins at the root, and goes under each key; an array's items stand where it does. */
export interface Place {
  /** Its index in `Fields.places`. */
  readonly id: number;
  /** Of a value here, if it is a field's. It may be SPARED. */
  readonly entry: number | undefined;
  /** The last key, if it is that which makes a value here a credential. */
  readonly credential: string | undefined;
  /** Set if a label beside this member may give it another place. */
  readonly slot: Slot | undefined;
  /** Set if this member is a label. `placeFor` is undefined for a text that changes nothing. */
  readonly label: { readonly slot: Slot; placeFor(text: string): Place | undefined } | undefined;
  /** A value here is that of the object around it. */
  readonly isInnerValue: boolean;
  /** The last key, if it is one by which the marks of a plan or a state are found. */
  readonly terraformKey: string | undefined;
  /** A value here follows a flag in a list, and may be another flag. */
  readonly isArgument: boolean;
  under(key: string): Place;
  /** The place of the item after this one in a list here, which differs after a flag, as in `["--token", "a1"]`. */
  after(item: string): Place;
}

/** What tells one place from another. */
interface Traits {
  /** The number of steps of each name that the path so far has had. */
  readonly progress: readonly number[];
  /** The entry of all that is here or below. */
  readonly inherited?: number | undefined;
  readonly credential?: string | undefined;
  readonly slot?: Slot | undefined;
  /** With the id of the object's place. */
  readonly label?: readonly [Label, number] | undefined;
  readonly isInnerValue?: true | undefined;
  readonly terraformKey?: string | undefined;
  readonly isArgument?: true | undefined;
}

interface FieldOptions {
  /** Each name with its entry, or SPARED. */
  readonly names: readonly (readonly [name: string, entry: number])[];
  /** The entry of the detector `credential`, if it is on. */
  readonly credentialEntry: number | undefined;
  isMask(text: string): boolean;
}

/** `any` is what stands for a character of a name. */
const globSource = (glob: string, any: string): string =>
  glob.replace(/[*?]|[^*?]+/g, (part) =>
    part === '*' ? `${any}{0,${LONGEST_KEY}}` : part === '?' ? any : literally(part),
  );

/** The base64 of `user:password`, as Docker keeps it under `auth`. */
const isLogin = (value: string): boolean =>
  value.length % 4 === 0 && /^[A-Za-z\d+/]+={0,2}$/.test(value) && /^[!-~]+:[ -~]+$/.test(atob(value));

export class Fields {
  readonly names: readonly FieldName[];
  readonly credentialEntry: number | undefined;
  readonly entries: ReadonlySet<number | undefined>;
  readonly root: Place;
  /** Where all values are credentials, whatever their names, as in the data of a Kubernetes Secret. */
  readonly secrets: Place;
  /** In bytes, with room for any case, composition and padding. A key that fills it is no field's name. */
  readonly longestName: number;
  /** Those reached so far. They are few, as keys that mean the same lead to one. */
  readonly places: Place[] = [];
  readonly isMask: FieldOptions['isMask'];
  private readonly patterns: readonly (readonly RegExp[])[];
  /** Most labels are ids or people's names, and fail this quick test. */
  private readonly mayBeName: RegExp;
  private readonly known: Map<string, Place> = new Map();
  private readonly children: Map<string, Place>[] = [];
  private remembered = 0;

  constructor({ names, credentialEntry, isMask }: FieldOptions) {
    this.names = names.map(([name, entry]) => ({ steps: headerName(name).split(/(?<=.)\.(?=.)/), entry }));
    this.patterns = this.names.map(({ steps }) => steps.map((step) => new RegExp(`^${globSource(step, '.')}$`, 'su')));
    const pieces = this.names.map(({ steps }) => literally(/([^*?]*)[*?]*$/.exec(steps[steps.length - 1])?.[1] ?? ''));
    const stems = credentialEntry === undefined ? [] : CREDENTIAL_STEMS;
    this.mayBeName = new RegExp(['[^ -~]| {2}', ...pieces, ...stems].join('|'), 'iu');
    this.credentialEntry = credentialEntry;
    this.entries = new Set([credentialEntry, ...names.map(([, entry]) => entry)]);
    this.isMask = isMask;
    this.longestName = Math.max(LONGEST_KEY * 2, ...names.map(([name]) => name.length * 6 + 8));
    const none = names.map(() => 0);
    this.root = this.placeOf({ progress: none });
    this.secrets = this.placeOf({ progress: none, inherited: credentialEntry });
  }

  /** Whether this value of a field is one to mask. Bare text, unlike a string, may be code that reads a credential. */
  isMatch({ entry, credential, isArgument }: Place, value: string, isBare = false): boolean {
    if (this.isMask(value) || (isArgument && FLAG_OPENING.test(value))) return false;
    if (entry !== this.credentialEntry) return true;
    return isCredential(credential ?? 'password', value, isBare) || (credential === 'auth alone' && isLogin(value));
  }

  /** Undefined if the item is no field's flag. */
  afterFlag(item: string): Place | undefined {
    const name = item.length < LONGEST_KEY ? FLAG.exec(item)?.[1] : undefined;
    if (name === undefined) return undefined;
    const { entry, credential } = this.root.under(name);
    if (entry === undefined || entry === SPARED) return undefined;
    const inherited = credential === undefined ? entry : undefined;
    return this.placeOf({ progress: this.names.map(() => 0), inherited, credential, isArgument: true });
  }

  private placeOf(traits: Traits): Place {
    const name = JSON.stringify(traits);
    const known = this.known.get(name);
    if (known !== undefined) return known;
    const { inherited, credential, slot, label } = traits;
    const children = new Map<string, Place>();
    this.children.push(children);
    const under = (key: string): Place => {
      const child = children.get(key);
      if (child !== undefined) return child;
      if (++this.remembered > MOST_REMEMBERED) this.forget();
      children.set(key, this.step(traits, key));
      return children.get(key) as Place;
    };
    const place: Place = {
      id: this.places.length,
      entry: credential === undefined ? inherited : this.credentialEntry,
      credential,
      slot,
      label: label && this.labelIn(this.places[label[1]], label[0]),
      isInnerValue: traits.isInnerValue === true,
      terraformKey: traits.terraformKey,
      isArgument: traits.isArgument === true,
      under,
      after: (item) => (place.entry === undefined && this.afterFlag(item)) || place,
    };
    this.known.set(name, place);
    this.places.push(place);
    return place;
  }

  private labelIn(object: Place, label: Label): Place['label'] {
    if (label === 'kind') return { slot: 'data', placeFor: (text) => (isSecretKind(text) ? this.secrets : undefined) };
    // Terraform marks its outputs so.
    if (label === 'sensitive')
      return { slot: 'value', placeFor: (text) => (text === 'true' ? this.secrets : undefined) };
    const placeFor = (text: string): Place | undefined => {
      if (text.length >= this.longestName || !this.mayBeName.test(text)) return undefined;
      const named = object.under(text);
      const { entry, credential } = object.under('value');
      // All cookies are credentials, whatever their names. Under `auth`, a name tells more.
      return named.entry === undefined || (named.entry === entry && !credential?.endsWith(' alone'))
        ? undefined
        : named;
    };
    return { slot: 'value', placeFor };
  }

  /** Keys may be ids, of which there is no end. */
  private forget(): void {
    for (const children of this.children) children.clear();
    this.remembered = 0;
  }

  /** A dotted key is a path too, but a field must end it: `db.password` is the field `password`, and `password.min` is not. */
  private step({ progress: before, inherited, credential }: Traits, key: string): Place {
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
    // Places are not told apart by the whole path, or a `name` within a `name` would have no end of them.
    const object = (): number => this.placeOf({ progress: before, inherited, credential }).id;
    const [slot, label, isInner] = [slotOf(key), labelOf(key), isInnerValue(key)];
    return this.placeOf({
      progress,
      inherited: entry,
      credential: isNamed ? (isInner || isCookie(credential, key) ? credential : namesCredential(key)) : undefined,
      slot: found === undefined && (isNamed || slot === 'value') ? slot : undefined,
      label: label !== undefined && (isNamed || label === 'name') ? [label, object()] : undefined,
      isInnerValue: isInner || undefined,
      terraformKey: isNamed && isTerraformKey(key) ? key : undefined,
    });
  }
}
