import type { KernelCalls } from './instance.js';
import { Area, type Memory } from './memory.js';
import { KEY_SLOT_BITS, KEY_SLOT_BYTES, RECORD_BYTES } from './view-layout.js';

const KEY_CACHE_BYTES = KEY_SLOT_BYTES << KEY_SLOT_BITS;

/** Says which keys of JSON are fields. */
export interface FieldNames {
  readonly fields: object;
  entryOf(name: string): number | undefined;
}

/** Where the kernel reads JSON and CSV. All streams share it, so what it holds is good only until the next read. */
export class ViewRoom {
  state = 0;
  source = 0;
  text = 0;
  spans = 0;
  notes = 0;
  names: FieldNames | undefined;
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

  /** Makes room for a reader's state, and for what it makes of this many bytes. */
  reserve(stateBytes: number, length: number, names: FieldNames | undefined): void {
    const { memory } = this;
    if (names !== undefined && names.fields !== this.names?.fields) {
      this.keyCache ||= memory.allocate(KEY_CACHE_BYTES);
      memory.bytes.fill(0, this.keyCache, this.keyCache + KEY_CACHE_BYTES);
      this.names = names;
    }
    if (length >= this.capacity) {
      const capacity = 2 ** Math.ceil(Math.log2(length + 1024));
      this.source = memory.allocate(capacity);
      this.text = memory.allocate(capacity);
      // A span takes two bytes with what ends it. A byte has at most two notes, and the ends of a call a few more.
      this.spans = memory.allocate((capacity / 2 + 4) * RECORD_BYTES);
      this.notes = memory.allocate((capacity * 2 + 8) * RECORD_BYTES);
      this.capacity = capacity;
    }
    this.state = this.stateArea.reserve(stateBytes);
    this.calls.setViewRoom(this.state, this.keyCache, this.spans, this.notes);
  }
}
