// Notices input in which terms cannot be seen.
import { containerOf, LONGEST_SIGNATURE, mediumOf } from '../encoding/containers.js';
import { holdsWideText } from '../encoding/wide-text.js';
import { option, type Warn } from '../errors.js';
import { ByteQueue } from '../text/byte-queue.js';

const NAME_IT = `name its encoding with ${option('encoding')}`;
export const WIDE_TEXT = `some of it looks like UTF-16 or UTF-32, where terms are missed; save it all in one encoding, or ${NAME_IT}`;
const INVALID_BYTES = `some bytes are not valid in its encoding, so unless the text is Windows-1252, terms may be missed; ${NAME_IT}`;
/** Past this, looking would slow every stream. The command, which has a quicker way to look, goes on. */
const WATCHED_BYTES = 4096;

export class InputWatch {
  /** It is no text at all, so there is nothing more to say of it. */
  isOpaque = false;
  private readonly warn: Warn;
  private opening: ByteQueue | undefined;
  private seen = 0;
  private hasInvalidBytes = false;

  /** A range from the middle of a file has no opening. */
  constructor(warn: Warn, hasOpening: boolean) {
    this.warn = warn;
    this.opening = hasOpening ? new ByteQueue() : undefined;
  }

  noteInput(bytes: Uint8Array, isLast: boolean, isUtf8: boolean): void {
    if (this.opening !== undefined) this.noteOpening(this.opening, bytes, isLast, isUtf8);
    const isWatched = isUtf8 && !this.isOpaque && this.seen < WATCHED_BYTES;
    if (isWatched && holdsWideText(bytes.subarray(0, WATCHED_BYTES))) this.warn(WIDE_TEXT);
    this.seen += bytes.length;
  }

  noteInvalidBytes(): void {
    if (!this.hasInvalidBytes && !this.isOpaque) this.warn(INVALID_BYTES);
    this.hasInvalidBytes = true;
  }

  private noteOpening(opening: ByteQueue, bytes: Uint8Array, isLast: boolean, isUtf8: boolean): void {
    opening.append(bytes.subarray(0, LONGEST_SIGNATURE - opening.length));
    const container = isUtf8 && containerOf(opening.view(), isLast);
    const medium = mediumOf(opening.view());
    this.isOpaque = Boolean(container || medium);
    if (this.isOpaque || opening.length === LONGEST_SIGNATURE) this.opening = undefined;
    if (container) this.warn(`this is ${container}, whose text cannot be seen; unpack it or convert it to text first`);
    else if (medium)
      this.warn(`this is ${medium}, in which names cannot be seen; look at it yourself, or leave it out`);
  }
}
