// Thin covers for the one stream masker. Each copies what that lends, so no buffer is ever handed out twice.
import { MaskpipeError } from '../errors.js';
import type { Stats } from '../stats/stats.js';
import type { StreamMasker } from '../stream/scanner.js';
import type { TextMasker } from '../stream/text-masker.js';
import { concatenate, NO_BYTES } from '../text/byte-queue.js';

/** `Uint8Array<ArrayBuffer>`, in a form that TypeScript before 5.7 can read. */
type OwnBytes = ReturnType<Uint8Array['slice']>;

export interface Counted {
  /** The counts so far. `complete` is true once the input has ended, unless it was compressed or a container. */
  stats(): Stats;
  /** Goes on with another masker. Text that is held back is searched by both. */
  switchTo(masker: { mask(text: string): string }): void;
}

export interface Scanner<Bytes extends Uint8Array = Uint8Array> extends Counted {
  /** Returns the output that these bytes release, in a buffer that the caller owns. */
  write(bytes: Uint8Array): Bytes;
  end(): Bytes;
}

export type MaskWebStream = TransformStream<Uint8Array, OwnBytes> & Counted;
export type MaskTextStream = TransformStream<string, string> & Counted;
type Allocate<Bytes> = (length: number) => Bytes;

export const newBytes: Allocate<OwnBytes> = (length) => new Uint8Array(length);

export function scan<Bytes extends Uint8Array>(
  masker: StreamMasker,
  bytes: Uint8Array,
  isLast: boolean,
  allocate: Allocate<Bytes>,
): Bytes[] {
  // Unlike instanceof, the tag holds for bytes from another realm.
  if (bytes?.[Symbol.toStringTag] !== 'Uint8Array')
    throw new MaskpipeError('INVALID_INPUT', 'a chunk must be a Uint8Array; for strings use mask() or textStream()');
  const pieces: Bytes[] = [];
  masker.push(bytes, isLast, (lent) => pieces.push(concatenate([lent], allocate)));
  return pieces;
}

export function toScanner<Bytes extends Uint8Array>(
  masker: StreamMasker,
  allocate: Allocate<Bytes>,
): Omit<Scanner<Bytes>, keyof Counted> {
  const whole = (pieces: Bytes[]): Bytes => (pieces.length === 1 ? pieces[0] : concatenate(pieces, allocate));
  return {
    write: (bytes: Uint8Array): Bytes => whole(scan(masker, bytes, false, allocate)),
    end: (): Bytes => whole(scan(masker, NO_BYTES, true, allocate)),
  };
}

function transformOf<In, Out>(pass: (chunk: In, isLast: boolean) => Out[], nothing: In): TransformStream<In, Out> {
  const enqueue = (pieces: Out[], output: TransformStreamDefaultController<Out>): void => {
    for (const piece of pieces) output.enqueue(piece);
  };
  return new TransformStream<In, Out>({
    transform: (chunk, output): void => enqueue(pass(chunk, false), output),
    flush: (output): void => enqueue(pass(nothing, true), output),
  });
}

export const toWebStream = (masker: StreamMasker): TransformStream<Uint8Array, OwnBytes> =>
  transformOf((bytes, isLast) => scan(masker, bytes, isLast, newBytes), NO_BYTES);

export const toTextStream = (masker: TextMasker): TransformStream<string, string> =>
  transformOf((text: string, isLast) => [masker.push(checkedText(text), isLast)].filter((piece) => piece !== ''), '');

export function checkedText(text: string): string {
  if (typeof text === 'string') return text;
  throw new MaskpipeError(
    'INVALID_INPUT',
    'the text must be a string; for bytes use scanner() or webStream(), and for objects maskValue()',
  );
}
