// A member of an object may be a label, which says what another is: `name` of `value`, or a Secret's `kind` of its `data`.

import type { Place } from './fields.js';

/** The members that a label can speak of. */
export type Slot = 'value' | 'data';
export type Label = 'name' | 'kind' | 'sensitive';

const OWNER = '(?:(?:parameter|output|option|header|attribute|variable|property|setting|tag)_?)?';
/** The sources of patterns for the key of a name, and for that of the value beside it. */
export const NAME_KEY: string = `${OWNER}(?:name|key)`;
export const VALUE_KEY: string = `(?:${OWNER}values?|default|before|after|(?:old|new)_?value)`;
const NAME = new RegExp(`^${NAME_KEY}$`, 'i');
const VALUE = new RegExp(`^${VALUE_KEY}$`, 'i');
/** These hold the value of the object they are in, as in Terraform's variables and OpenTelemetry's attributes. */
const INNER_VALUE = /^(?:(?:string|int|bytes|array|constant|default|current|initial)_?)?values?$|^expression$/i;
/** The items of a SecretList have a type, and no kind. */
export const SECRET_KINDS: string = String.raw`Secret|Opaque|(?:bootstrap\.)?kubernetes\.io/[a-z-]+|helm\.sh/release\.v1`;
const SECRET_KIND = new RegExp(`^(?:${SECRET_KINDS})$`);
/** From a member to its label, in bytes. A Kubernetes Secret has at most 1 MB of data, before base64. */
export const LONGEST_WAIT: number = 2 * 1024 * 1024;

export const slotOf = (key: string): Slot | undefined =>
  VALUE.test(key) ? 'value' : key === 'data' || key === 'stringData' ? 'data' : undefined;

export const labelOf = (key: string): Label | undefined =>
  NAME.test(key)
    ? 'name'
    : key === 'kind' || key === 'type'
      ? 'kind'
      : /^(?:before_|after_)?sensitive$/.test(key)
        ? 'sensitive'
        : undefined;

export const isInnerValue = (key: string): boolean => INNER_VALUE.test(key) || VALUE.test(key);
export const isSecretKind = (text: string): boolean => SECRET_KIND.test(text);

/**
 * For a reader that has a whole object in hand: gives the place of each of its members.
 * `textOf` is asked only about labels, and gives undefined for what is no scalar.
 */
export function placesIn(
  parent: Place,
  keys: Iterable<string>,
  textOf: (key: string) => string | undefined,
): (key: string) => Place {
  const said: Partial<Record<Slot, Place>> = {};
  for (const key of keys) {
    const { label } = parent.under(key);
    const text = label && textOf(key);
    if (label !== undefined && text !== undefined) said[label.slot] ??= label.placeFor(text);
  }
  return (key: string): Place => {
    const place = parent.under(key);
    return (place.slot && said[place.slot]) ?? place;
  };
}
