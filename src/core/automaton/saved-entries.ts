// The entries of a compiled dictionary: each a JSON array of term, source, line and any other fields.
import { type Entry, type EntryList, entryAt, type ValidEntry } from '../dictionary/entry.js';
import { ByteQueue } from '../text/byte-queue.js';
import { decoder, encoder, utf8LengthOf } from '../text/utf8.js';

type Saved = [term: string, source: number | null, line: number | null, others?: Partial<ValidEntry>];

export interface PackedEntries {
  readonly text: Uint8Array;
  /** Where each entry begins in `text`, and where the last ends. */
  readonly starts: Uint32Array;
  readonly sources: readonly string[];
}

export function packEntries(entries: EntryList): PackedEntries {
  const text = new ByteQueue();
  const starts = new Uint32Array(entries.length + 1);
  const sources = new Map<string, number>();
  let batch = '';
  for (let index = 0; index < entries.length; index++) {
    const { term, source, line, kind, match, caseSensitive, category, replacement } = entryAt(entries, index);
    if (source !== undefined && !sources.has(source)) sources.set(source, sources.size);
    const saved: Saved = [term, sources.get(source as string) ?? null, line ?? null];
    if ((kind ?? match ?? caseSensitive ?? category ?? replacement) !== undefined)
      saved.push({ kind, match, caseSensitive, category, replacement });
    const json = JSON.stringify(saved);
    starts[index + 1] = starts[index] + utf8LengthOf(json);
    batch += json;
    if (batch.length < 16_384 && index < entries.length - 1) continue;
    text.append(encoder.encode(batch));
    batch = '';
  }
  return { text: text.view(), starts, sources: [...sources.keys()] };
}

/** Decodes an entry only when it is asked for, so that opening costs nothing for each. */
export class SavedEntries implements EntryList, Iterable<Entry> {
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

  *[Symbol.iterator](): Iterator<Entry> {
    for (let index = 0; index < this.length; index++) yield entryAt(this, index);
  }
}
