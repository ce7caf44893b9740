// The entries of a compiled dictionary: each a JSON array of term, source, line and any other fields.
import { type EntryList, entryAt, type ValidEntry } from '../dictionary/entry.js';
import { figure, MOST_ENTRIES, MOST_PACKED_BYTES } from '../dictionary/limits.js';
import { MaskpipeError } from '../errors.js';
import { ByteQueue } from '../text/byte-queue.js';
import { withRoom } from '../text/growable.js';
import { decoder, encoder, utf8LengthOf } from '../text/utf8.js';

type Saved = [term: string, source: number | null, line: number | null, others?: Partial<ValidEntry>];

const MOST_OBJECTS = 5_000_000;

export interface PackedEntries {
  readonly text: Uint8Array;
  /** Where each entry begins in `text`, and where the last ends. */
  readonly starts: Uint32Array;
  readonly sources: readonly string[];
}

class Packer {
  count = 0;
  private readonly text: ByteQueue = new ByteQueue();
  private starts: Uint32Array = new Uint32Array(1024);
  private readonly sources: Map<string, number> = new Map();
  private batch = '';

  add({ term, source, line, kind, match, caseSensitive, category, replacement }: ValidEntry): void {
    const { sources, count } = this;
    if (source !== undefined && !sources.has(source)) sources.set(source, sources.size);
    const saved: Saved = [term, sources.get(source as string) ?? null, line ?? null];
    if ((kind ?? match ?? caseSensitive ?? category ?? replacement) !== undefined)
      saved.push({ kind, match, caseSensitive, category, replacement });
    const json = JSON.stringify(saved);
    this.starts = withRoom(this.starts, count + 2);
    this.starts[++this.count] = this.starts[count] + utf8LengthOf(json);
    if (this.starts[this.count] > MOST_PACKED_BYTES)
      throw new MaskpipeError(
        'LIMIT_EXCEEDED',
        `the entries take over ${MOST_PACKED_BYTES / 1e9} GB; split the dictionary`,
      );
    this.batch += json;
    if (this.batch.length >= 16_384) this.flush();
  }

  finish(): PackedEntries {
    this.flush();
    return {
      text: this.text.view(),
      starts: this.starts.subarray(0, this.count + 1),
      sources: [...this.sources.keys()],
    };
  }

  private flush(): void {
    this.text.append(encoder.encode(this.batch));
    this.batch = '';
  }
}

export function packEntries(entries: EntryList): PackedEntries {
  const packer = new Packer();
  for (let index = 0; index < entries.length; index++) packer.add(entryAt(entries, index));
  return packer.finish();
}

/** Gathers entries in an array, or packed if there are more than Node's heap holds as objects. */
export function listOf(entries: Iterable<ValidEntry>, mostObjects: number = MOST_OBJECTS): ValidEntry[] | SavedEntries {
  const objects: ValidEntry[] = [];
  let packer: Packer | undefined;
  for (const entry of entries) {
    if (packer === undefined && objects.push(entry) <= mostObjects) continue;
    packer ??= new Packer();
    for (const each of objects.length > 0 ? objects.splice(0) : [entry]) packer.add(each);
    if (packer.count > MOST_ENTRIES)
      throw new MaskpipeError('LIMIT_EXCEEDED', `the dictionary has over ${figure(MOST_ENTRIES)} entries; split it`);
  }
  return packer === undefined ? objects : new SavedEntries(packer.finish());
}

/** Decodes an entry only when it is asked for, so that opening costs nothing for each. */
export class SavedEntries implements EntryList, Iterable<ValidEntry> {
  readonly length: number;
  readonly packed: PackedEntries;

  constructor(packed: PackedEntries) {
    this.length = packed.starts.length - 1;
    this.packed = packed;
  }

  at(position: number): ValidEntry | undefined {
    const index = position < 0 ? position + this.length : position;
    if (index < 0 || index >= this.length) return undefined;
    const { text, starts, sources } = this.packed;
    const [term, source, line, others]: Saved = JSON.parse(
      decoder.decode(text.subarray(starts[index], starts[index + 1])),
    );
    return { term, source: source === null ? undefined : sources[source], line: line ?? undefined, ...others };
  }

  *[Symbol.iterator](): Iterator<ValidEntry> {
    for (let index = 0; index < this.length; index++) yield entryAt(this, index);
  }
}
