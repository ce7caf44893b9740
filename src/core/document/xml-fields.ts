// Gives the elements and attributes of XML their places among the fields.
import type { WarnAt } from '../errors.js';
import type { Fields, Place } from '../match/fields/fields.js';
import { isInnerValue, type Slot } from '../match/fields/siblings.js';
import type { Region, Value } from './piece.js';

/** These name the type of a value, as in a property list, and are no step of its path. */
const TYPE_NAME = /^(?:string|str|integer|int|real|date|array|dict|plist)$/;

const LATE_LABEL = 'the name of a field comes too long after its value, which may not be masked; check the output';

interface Element {
  readonly name: string;
  readonly place: Place;
  /** What its labels have said of its members. */
  said?: Partial<Record<Slot, Place | undefined>>;
  /** The values of members that a label may yet speak of. */
  unlabelled?: Value[] | undefined;
  /** The element whose `value` this is or lies in, if that has had no label. */
  readonly owner: Element | undefined;
  /** Attributes that are under a field only because their element is. If it has text, they merely describe that. */
  descriptions?: Value[];
  /** In a property list, the place of the next element. */
  keyed?: Place | undefined;
}

/** A name counts with its prefix or without. */
function under(place: Place, name: string): Place {
  const whole = place.under(name);
  return whole.entry === undefined && name.includes(':') ? place.under(name.slice(name.indexOf(':') + 1)) : whole;
}

export class XmlFields {
  /** Those found since they were last taken. */
  readonly values: Value[] = [];
  private readonly warn: WarnAt;
  private readonly open: Element[];

  constructor(fields: Fields, warn: WarnAt) {
    this.warn = warn;
    this.open = [{ name: '', place: fields.root, owner: undefined }];
  }

  /** Whether a label that is yet to come may change the place of a value. */
  get awaitsLabel(): boolean {
    return this.open.some(({ unlabelled }) => unlabelled !== undefined);
  }

  enter(name: string): void {
    const parent = this.open[this.open.length - 1];
    const own = under(parent.place, name);
    const isType = TYPE_NAME.test(name) && own.entry === parent.place.under('').entry;
    const said = isType ? (parent.said?.value ?? parent.place) : own.slot && parent.said?.[own.slot];
    const owner = own.slot === 'value' && parent.said === undefined ? parent : isType ? parent.owner : undefined;
    this.open.push({ name, place: parent.keyed ?? said ?? own, owner });
    parent.keyed = undefined;
  }

  leave(): void {
    this.open.pop();
  }

  attribute(name: string, region: Region, text: string): void {
    const element = this.open[this.open.length - 1];
    const own = under(element.place, name);
    const value = { region, place: (own.slot && element.said?.[own.slot]) ?? own, text };
    this.add(value, own.slot === 'value' && element.said === undefined ? element : undefined);
    const isNamed = isInnerValue(name) || under(this.open[0].place, name).entry !== undefined;
    if (element.place.entry !== undefined && !isNamed) element.descriptions = [...(element.descriptions ?? []), value];
    this.label(element, own, text);
  }

  text(region: Region, text: string): void {
    const [parent, element] = this.open.slice(-2);
    if (element.name === 'key' && parent.name === 'dict') {
      parent.keyed = parent.place.under(text);
      return;
    }
    for (const value of element.descriptions ?? []) value.place = undefined;
    this.add({ region, place: element.said?.value ?? element.place, text }, element.owner);
    this.label(parent, under(parent.place, element.name), text);
  }

  private add(value: Value, owner: Element | undefined): void {
    if (owner !== undefined) {
      owner.unlabelled ??= [];
      owner.unlabelled.push(value);
    }
    if (owner !== undefined || value.place?.entry !== undefined) this.values.push(value);
  }

  private label(element: Element, { label }: Place, text: string): void {
    if (label?.slot !== 'value') return;
    const place = label.placeFor(text);
    if (place !== undefined && element.unlabelled !== undefined) {
      const [first] = element.unlabelled;
      if (this.values.lastIndexOf(first) < 0) this.warn(LATE_LABEL, first.region.start);
      for (const value of element.unlabelled) value.place = place;
    }
    element.unlabelled = undefined;
    element.said = { value: place };
  }
}
