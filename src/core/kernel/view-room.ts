import type { KernelCalls } from './instance.js';
import { Area, type Memory } from './memory.js';
import {
  ASKS_OF_FLAG,
  KEY_SLOT_BITS,
  KEY_SLOT_BYTES,
  PLACE_BITS,
  PLACE_DATA,
  PLACE_LABEL_SHIFT,
  PLACE_NOTED,
  PLACE_TERRAFORM_KEY,
  PLACE_VALUE,
  RECORD_BYTES,
} from './view-layout.js';

const KEY_CACHE_BYTES = KEY_SLOT_BYTES << KEY_SLOT_BITS;

const SLOT_BITS = { value: PLACE_VALUE, data: PLACE_DATA };

type Slot = keyof typeof SLOT_BITS;

/** What the kernel reads of a place in a record. match/fields/fields.ts says what each member means. */
interface Place {
  readonly id: number;
  readonly entry: number | undefined;
  readonly slot: Slot | undefined;
  readonly label: { readonly slot: Slot; placeFor(text: string): Place | undefined } | undefined;
  readonly terraformKey: string | undefined;
  under(key: string): Place;
}

interface Fields {
  readonly places: readonly Place[];
  afterFlag(item: string): Place | undefined;
}

const plainWordOf = ({ id, entry }: Place): number => (id << PLACE_BITS) | (entry !== undefined ? PLACE_NOTED : 0);

/** Where the kernel reads JSON and CSV. All streams share it, so what it holds is good only until the next read. */
export class ViewRoom {
  state = 0;
  source = 0;
  text = 0;
  spans = 0;
  notes = 0;
  private fields: Fields | undefined;
  private readonly memory: Memory;
  private readonly calls: KernelCalls;
  private readonly stateArea: Area;
  private keyCache = 0;
  private capacity = 0;

  constructor(memory: Memory, calls: KernelCalls) {
    this.memory = memory;
    this.calls = calls;
    this.stateArea = new Area(memory);
  }

  /** Answers the kernel's call of this name. */
  placeOf(from: number, text: string): number {
    const { places } = this.fields as Fields;
    if (from < 0) {
      const said = from === ASKS_OF_FLAG ? this.fields?.afterFlag(text) : places[~from].label?.placeFor(text);
      return said === undefined ? 0 : plainWordOf(said);
    }
    const place = places[from].under(text);
    const { slot, label } = place;
    const word = plainWordOf(place) | (place.terraformKey === undefined ? 0 : PLACE_TERRAFORM_KEY);
    return word | (slot ? SLOT_BITS[slot] : 0) | (label ? SLOT_BITS[label.slot] << PLACE_LABEL_SHIFT : 0);
  }

  /** Makes room for a reader's state, and for what it makes of this many bytes. */
  reserve(stateBytes: number, length: number, fields: Fields | undefined): void {
    const { memory } = this;
    if (fields !== undefined && fields !== this.fields) {
      this.keyCache ||= memory.allocate(KEY_CACHE_BYTES);
      memory.bytes.fill(0, this.keyCache, this.keyCache + KEY_CACHE_BYTES);
      this.fields = fields;
    }
    if (length >= this.capacity) {
      const capacity = 2 ** Math.ceil(Math.log2(length + 1024));
      this.source = memory.allocate(capacity);
      this.text = memory.allocate(capacity);
      // A span takes two bytes with what ends it. A byte has at most three notes, and the ends of a call a few more.
      this.spans = memory.allocate((capacity / 2 + 4) * RECORD_BYTES);
      this.notes = memory.allocate((capacity * 3 + 8) * RECORD_BYTES);
      this.capacity = capacity;
    }
    this.state = this.stateArea.reserve(stateBytes);
    this.calls.setViewRoom(this.state, this.keyCache, this.spans, this.notes);
  }
}
