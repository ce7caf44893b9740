import { latin1Of } from '../text/latin1.js';
import type { Block, BlockReader, Filler } from './image-finder.js';

export const JPEG_SIGNATURE = '\xff\xd8\xff';
const [START, END, SCAN, COMMENT] = [0xd8, 0xd9, 0xda, 0xfe];
const HEADER = 4;

/** What readers know a segment of an application by. */
const IDENTIFIER =
  /^(?:JF(?:IF|XX)\0|Exif\0\0(?:II|MM)|http:\/\/ns\.adobe\.com\/[\w/.]+\0|ICC_PROFILE\0|Photoshop 3\.0\0|MPF\0|Adobe(?=\0))/;
const LONGEST_IDENTIFIER = 64;

const isApplication = (marker: number): boolean => marker >= 0xe0 && marker <= 0xef;
/** In a scan, 0xFF is followed by zero or by a restart marker. */
const isInScan = (marker: number): boolean => marker === 0 || (marker >= 0xd0 && marker <= 0xd7);

function scanLength(bytes: Uint8Array): number {
  let at = bytes.indexOf(0xff);
  while (at >= 0 && isInScan(bytes[at + 1])) at = bytes.indexOf(0xff, at + 2);
  return at < 0 ? bytes.length : at;
}

/** The stretches of pixels and tables of the JPEG that these bytes open; none unless it is whole. */
function pixelsOf(bytes: Uint8Array): [start: number, end: number][] {
  const read = jpegReader();
  const pixels: [number, number][] = [];
  for (let at = 0; at < bytes.length; ) {
    const block = read(bytes.subarray(at));
    if (typeof block === 'string') break;
    if (block.mask === undefined) pixels.push([at, at + block.length]);
    if (bytes[at] === 0xff && bytes[at + 1] === END) return pixels;
    at += block.length;
  }
  return [];
}

/** Fills the matches in metadata, but not in the pixels of a thumbnail that it holds. */
export function fillAroundThumbnails(bytes: Uint8Array, filler: Filler): boolean {
  const thumbnail = latin1Of(bytes).indexOf(JPEG_SIGNATURE);
  let [from, hasMatch] = [0, false];
  for (const [start, end] of thumbnail < 0 ? [] : pixelsOf(bytes.subarray(thumbnail))) {
    if (thumbnail + start > from) hasMatch = filler.fill(bytes.subarray(from, thumbnail + start)) || hasMatch;
    from = thumbnail + end;
  }
  return filler.fill(bytes.subarray(from)) || hasMatch;
}

function maskSegment(segment: Uint8Array, filler: Filler): Uint8Array {
  const opening = segment[1] === COMMENT ? '' : latin1Of(segment.subarray(HEADER, HEADER + LONGEST_IDENTIFIER));
  fillAroundThumbnails(segment.subarray(HEADER + (IDENTIFIER.exec(opening)?.[0].length ?? 0)), filler);
  return segment;
}

export function jpegReader(): BlockReader {
  let last = END;
  return (bytes: Uint8Array): Block | 'more' | 'end' => {
    const scanned = last === SCAN ? scanLength(bytes) : 0;
    if (scanned > 0) return { length: scanned };
    if (bytes[0] !== 0xff) return 'end';
    if (bytes.length < 2) return 'more';
    const marker = bytes[1];
    // Cameras put a preview or a depth map straight after the picture.
    if (last === END && marker !== START) return 'end';
    if (marker === 0xff) return { length: 1 };
    if (marker === START || marker === END) {
      last = marker;
      return { length: 2 };
    }
    if (bytes.length < HEADER) return 'more';
    const length = 2 + bytes[2] * 256 + bytes[3];
    if (marker < 0xc0 || length < HEADER) return 'end';
    last = marker;
    return marker === COMMENT || isApplication(marker) ? { length, mask: maskSegment } : { length };
  };
}
