// Notices a match that a logger's JSON hides from a stream. Only a record that is in hand whole can be masked there.
import { containerOf, LONGEST_SIGNATURE } from '../encoding/containers.js';
import type { Engine } from '../engine/engine.js';
import type { WarnAt } from '../errors.js';
import { SPARED } from '../match/fields/fields.js';
import { latin1Of } from '../text/latin1.js';
import { encoder } from '../text/utf8.js';
import { maskHiddenValues } from '../values/logged-json.js';
import { type Layout, newFinder } from '../view/formats.js';

const MEND = "mask each record as it is logged, with the library's mask() and the format json";
const NUMBERS = `some bytes are written as numbers, as JSON has a Buffer, and a match in them is missed; ${MEND}`;
const HEADERS = `a field's value in rawHeaders is missed; read the file as text, or ${MEND}`;

/** A text to look for, and the index of its rarest byte. */
type Sign = readonly [text: Uint8Array, rarest: number];
const sign = (text: string, rarest: string): Sign => [encoder.encode(text), text.indexOf(rarest)];
const BUFFER = sign('"Buffer"', 'B');
/** These take longer to look for, which only the search for fields outweighs. */
const WITH_FIELDS = [BUFFER, sign('{"0":', '{'), sign('"rawHeaders"', 'H'), sign('"rawTrailers"', 'T')];
/** Enough for a sign, and for the opening of its object. */
const SEAM = 128;
const LONGEST_NUMBERS = 1024 * 1024;
/** Node takes 16 KB of headers. */
const LONGEST_HEADERS = 64 * 1024;
const OPEN_NUMBERS = /^\{\s*(?:"type"\s*:\s*"Buffer"[\s\d,:"[\]adt]*|"0"\s*:[\s\d,:"]*)$/;
const OPEN_HEADERS = /^"raw(?:Headers|Trailers)"(?!.*?["[]\s*\]\s*[,}])/s;

function has(bytes: Uint8Array, [text, rarest]: Sign): boolean {
  const anchor = text[rarest];
  for (let at = bytes.indexOf(anchor); at >= 0; at = bytes.indexOf(anchor, at + 1)) {
    let same = 0;
    while (same < text.length && bytes[at - rarest + same] === text[same]) same++;
    if (same === text.length) return true;
  }
  return false;
}

export class LoggedWatch {
  private readonly layout: Layout;
  private readonly warn: WarnAt;
  /** Undefined until the stream's first byte has come. */
  private signs: readonly Sign[] | undefined;
  /** The end of the text so far, as Latin-1. */
  private tail = '';
  private isInValue = false;

  constructor(layout: Layout, warn: WarnAt) {
    this.layout = layout;
    this.warn = warn;
  }

  noteText(bytes: Uint8Array, engine: Engine): void {
    if (bytes.length === 0) return;
    const isJson = this.layout.format === 'json' || bytes[0] === 0x7b;
    this.signs ??= engine.restores ? [] : engine.fields ? WITH_FIELDS : isJson ? [BUFFER] : [];
    if (this.signs.length === 0) return;
    const seam = this.tail + latin1Of(bytes.subarray(0, SEAM));
    if (this.isInValue || /"(?:Buffer|0|raw\w+)"/.test(seam) || this.signs.some((each) => has(bytes, each)))
      this.search(this.tail + latin1Of(bytes), engine);
    else this.tail = bytes.length > SEAM ? latin1Of(bytes.subarray(-SEAM)) : seam.slice(-SEAM);
  }

  private search(json: string, engine: Engine): void {
    const { fields } = engine;
    let problem: string | undefined;
    const missed = (): void => {
      problem = NUMBERS;
    };
    maskHiddenValues(json, {
      // In text, a name and its value are found as any other pair is.
      root: this.layout.format === 'json' ? fields?.root : undefined,
      text(value, place): string {
        if (place.entry !== SPARED && fields?.isMatch(place, value, false)) problem = HEADERS;
        return value;
      },
      bytes(bytes): Uint8Array {
        if (problem !== undefined) return bytes;
        const finder = newFinder(engine, { format: 'text' }, { onlyLocates: true, warn: missed });
        if (containerOf(bytes.subarray(0, LONGEST_SIGNATURE), true) || finder.find(bytes, true).length > 0) missed();
        return bytes;
      },
    });
    const numbers = json.slice(Math.max(0, json.lastIndexOf('{')));
    const headers = json.slice(Math.max(0, json.lastIndexOf('"rawHeaders"'), json.lastIndexOf('"rawTrailers"')));
    const inHeaders = headers.length < LONGEST_HEADERS && OPEN_HEADERS.test(headers);
    const open = inHeaders ? headers : OPEN_NUMBERS.test(numbers) ? numbers : '';
    if (open.length > LONGEST_NUMBERS) missed();
    this.isInValue = open !== '';
    this.tail = json.slice(-Math.max(SEAM, open.length));
    if (problem === undefined) return;
    this.signs = [];
    this.warn(problem);
  }
}
