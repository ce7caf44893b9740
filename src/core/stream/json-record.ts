// The quick way to mask a short text of JSON, such as a line of a log: it stays in the kernel from start to end.

import type { Engine } from '../engine/engine.js';
import type { WindowSearch } from '../engine/search.js';
import { MATCH_WORDS } from '../kernel/layout.js';
import { NOTE_COUNT, NOTE_TERRAFORM_KEY, RECORD_DOUBLES, SPAN_COUNT, TEXT_LENGTH } from '../kernel/view-layout.js';
import { FieldValues } from '../match/field-values.js';
import { isTellingKey } from '../match/fields/terraform.js';
import { SPACE } from '../text/constants.js';
import { encoder } from '../text/utf8.js';
import { JsonFields } from '../view/json-fields.js';
import { endsKey } from '../view/json-keys.js';
import { jsonStateBytes, newJsonState } from '../view/kernel-reader.js';

const QUOTE = 0x22;
const NEEDS_ESCAPE = /["\\]|[^ -\ud7ff]/;

export class JsonRecord {
  /** The values of the record's fields, for its search. */
  readonly fields: FieldValues | undefined;
  /** In bytes: of the record, and of the text of its values. */
  length = 0;
  textLength = 0;
  /** Its marks are read only in the general way. */
  isTerraform = false;
  private readonly engine: Engine;
  private readonly places: JsonFields | undefined;
  private readonly firstState: Int32Array;
  private source: Uint8Array = new Uint8Array(0);

  constructor(engine: Engine, keepsKeys: boolean) {
    this.engine = engine;
    this.fields = engine.fields && new FieldValues(engine.fields);
    this.places = this.fields && new JsonFields(this.fields);
    this.firstState = newJsonState(this.fields, keepsKeys);
  }

  /** Puts the text of the record's values in the kernel's input. */
  load(json: string): void {
    const { fields, places } = this;
    const { kernel } = this.engine;
    const { memory, viewRoom: room } = kernel;
    kernel.reserve(json.length * 3);
    room.reserve(jsonStateBytes(fields), json.length * 3, fields?.fields);
    if (this.source.byteOffset !== room.source || this.source.length === 0)
      this.source = memory.bytes.subarray(room.source);
    this.length = encoder.encodeInto(json, this.source).written;
    const { words, doubles } = memory;
    words.set(this.firstState, room.state / 4);
    kernel.calls.readJson(room.source, room.source + this.length, kernel.input, 0, true);
    this.textLength = words[room.state / 4 + TEXT_LENGTH];
    if (places === undefined) return;
    places.clear();
    this.isTerraform = false;
    for (let at = room.notes / 8, left = words[room.state / 4 + NOTE_COUNT]; left > 0; at += RECORD_DOUBLES, left--)
      if (doubles[at] === NOTE_TERRAFORM_KEY)
        this.isTerraform ||= isTellingKey(fields?.fields.places[doubles[at + 2]].terraformKey ?? '');
      else places.takeNote(doubles[at], doubles[at + 1], doubles[at + 2]);
  }

  /** Whether the matches can be masked as in plain text: no escape moved them, none is a number, no mask needs one, and no two are in keys. */
  isPlain(search: WindowSearch, matchCount: number): boolean {
    if (this.textLength !== this.length || search.hasDecoded) return false;
    const { kernel, masks } = this.engine;
    const { input, viewRoom: room } = kernel;
    const { bytes, words, doubles } = kernel.memory;
    const spansEnd = room.spans / 8 + words[room.state / 4 + SPAN_COUNT] * RECORD_DOUBLES;
    const source = this.source.subarray(0, this.length);
    let keys = 0;
    let span = room.spans / 8 + RECORD_DOUBLES;
    for (let record = kernel.matches / 4, left = matchCount; left > 0; record += MATCH_WORDS, left--) {
      const [start, end] = [words[record], words[record + 1]];
      while (span < spansEnd && doubles[span + 1] <= start - input) span += RECORD_DOUBLES;
      if (span < spansEnd && doubles[span] < end - input) return false;
      if (matchCount > 1 && endsKey(source, source.indexOf(QUOTE, end - input)) && ++keys > 1) return false;
      // A mask keeps some controls, which must then be escaped.
      for (let at = start; at < end; at++) if (bytes[at] < SPACE) return false;
      if (NEEDS_ESCAPE.test(masks.fixed(words[record + 2]) ?? masks.maskChar)) return false;
    }
    return true;
  }

  /** Puts the record itself where its values were, so that the kernel writes the masks into it. */
  restore(): void {
    const { memory, input, viewRoom } = this.engine.kernel;
    memory.bytes.copyWithin(input, viewRoom.source, viewRoom.source + this.length);
  }
}
