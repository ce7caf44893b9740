// If two texts are within k edits, some k deletions from the first n units of each leave the same units.
// So a fixed number of lookups finds every prefix that could begin a match, however many terms there are.
import { withRoom } from '../../text/growable.js';

const WEIGHTS: Int32Array = Int32Array.of(
  0x61c88647,
  0x2545f491,
  0x27d4eb2f,
  0x165667b1,
  0x7feb352d,
  0x46ca68b1,
  0x3d4d51cb,
);

/** Writes the hash of each way to delete `edits` (1 or 2) of `length` units. Returns their number. */
function hashDeletions(ids: Int32Array, start: number, length: number, edits: number, hashes: Int32Array): number {
  let count = 0;
  // The hash when the first `edits` units go. Moving a gap right brings one unit in and leaves one out.
  let outer = 0;
  for (let index = edits; index < length; index++)
    outer = (outer + Math.imul(ids[start + index], WEIGHTS[index - edits])) | 0;
  for (let gap = 0; gap + edits <= length; gap++) {
    hashes[count++] = outer;
    for (let second = gap + 1, inner = outer; edits === 2 && second + 1 < length; second++) {
      inner = (inner + Math.imul(ids[start + second] - ids[start + second + 1], WEIGHTS[second - 1])) | 0;
      hashes[count++] = inner;
    }
    if (gap + edits < length)
      outer = (outer + Math.imul(ids[start + gap] - ids[start + gap + edits], WEIGHTS[gap])) | 0;
  }
  return count;
}

export class DeletionIndex {
  /** The prefixes that the last `lookUp` found. */
  found: Int32Array = new Int32Array(64);
  private readonly length: number;
  private readonly edits: number;
  private readonly hashes: Int32Array = new Int32Array(32);
  private readonly shift: number;
  /** The records of a bucket run from its start to the next bucket's. A record is a hash and a prefix. */
  private readonly bucketStarts: Int32Array;
  private readonly records: Int32Array;
  private readonly marks: Uint8Array;
  private readonly lastFound: Float64Array;
  private lookUps = 0;

  /** `prefixes` holds `length` ids for each. */
  constructor(prefixes: Int32Array, length: number, edits: number) {
    this.length = length;
    this.edits = edits;
    const prefixCount = prefixes.length / length;
    const eachHash = (use: (hash: number, prefix: number) => void): void => {
      for (let prefix = 0; prefix < prefixCount; prefix++) {
        const count = hashDeletions(prefixes, prefix * length, length, edits, this.hashes);
        for (let index = 0; index < count; index++) use(this.hashes[index], prefix);
      }
    };
    const total = prefixCount * hashDeletions(prefixes, 0, length, edits, this.hashes);
    this.shift = Math.max(8, Math.clz32(total) - 3);
    const starts = new Int32Array(2 ** (32 - this.shift) + 2);
    this.records = new Int32Array(total * 2);
    this.marks = new Uint8Array(starts.length);
    eachHash((hash) => starts[(hash >>> this.shift) + 2]++);
    for (let bucket = 1; bucket < starts.length; bucket++) starts[bucket] += starts[bucket - 1];
    eachHash((hash, prefix) => {
      const record = starts[(hash >>> this.shift) + 1]++ * 2;
      this.records[record] = hash;
      this.records[record + 1] = prefix;
      this.marks[hash >>> this.shift] |= 1 << ((hash >>> 5) & 7);
    });
    this.bucketStarts = starts;
    this.lastFound = new Float64Array(prefixCount);
  }

  /** Lists each prefix that is near the units at `start`, once, and returns their number. */
  lookUp(ids: Int32Array, start: number): number {
    const { hashes, marks, shift, bucketStarts, records, lastFound } = this;
    const count = hashDeletions(ids, start, this.length, this.edits, hashes);
    const stamp = ++this.lookUps;
    let found = 0;
    for (let index = 0; index < count; index++) {
      const hash = hashes[index];
      if (((marks[hash >>> shift] >> ((hash >>> 5) & 7)) & 1) === 0) continue;
      for (let record = bucketStarts[hash >>> shift]; record < bucketStarts[(hash >>> shift) + 1]; record++) {
        const prefix = records[record * 2 + 1];
        if (records[record * 2] !== hash || lastFound[prefix] === stamp) continue;
        lastFound[prefix] = stamp;
        this.found = withRoom(this.found, found + 1);
        this.found[found++] = prefix;
      }
    }
    return found;
  }
}
