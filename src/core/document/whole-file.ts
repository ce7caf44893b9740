import { option, type WarnAt } from '../errors.js';
import { LONGEST_PIECE, type Piece, type Source, unparsed } from './piece.js';

/** The `next` of a reader that takes its file as one piece. */
export function readingWhole(
  format: string,
  warn: WarnAt,
  pieceOf: (source: Source) => Piece,
): (source: Source, isLast: boolean) => Piece | undefined {
  const tooLong = `this ${format} is over ${LONGEST_PIECE / 2 ** 20} MiB, so it is read as text, where a mask may not fit; split it, or use ${option('format', 'text')}`;
  let isText = false;
  return (source, isLast) => {
    if (!isText && source.bytes.length > LONGEST_PIECE) {
      warn(tooLong, source.start);
      isText = true;
    }
    if (isText) return unparsed(source.start, source.bytes);
    return isLast ? pieceOf(source) : undefined;
  };
}
