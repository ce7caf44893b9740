// Addresses as RFC 5321 and 6531 write them, less the marks (= / ? and the like) that in a log more often come before one.
import { KIND_OTHER } from '../../text/constants.js';
import { characterLength, codePointAt, decodeLeniently } from '../../text/utf8.js';
import { ANY, byteAt, type Detector, followsEscape, isAlphanumeric, type Scene } from './detector.js';

const LONGEST_PART = 255;
const LOCAL_MARKS = [..."._%+-'"].map((char) => char.charCodeAt(0));
const DOMAIN = /^(?:[^.-][^.]*\.)+(?:xn--[a-z0-9-]+|[^\d.-]{2,})/i;
/** As in logo@2x.png. */
const IMAGE_SCALE = /^\dx\.(?:png|jpe?g|gif|webp|svg|avif)$/i;

/** The length of the letter or mark at `at` that is not ASCII, or 0. */
function wideLetterLength({ bytes, limit, folder }: Scene, at: number): number {
  const length = characterLength(bytes, at, limit);
  const { kind, role } = folder.character(codePointAt(bytes, at, length));
  return kind !== KIND_OTHER || role === 'mark' ? length : 0;
}

function localStart(scene: Scene, end: number): number {
  const { bytes, calls } = scene;
  let start = end;
  while (start > scene.context && end - start < LONGEST_PART) {
    const byte = bytes[start - 1];
    const before = byte < 0x80 ? start - 1 : calls.baseOf(start - 1);
    const isPart =
      byte < 0x80 ? isAlphanumeric(byte) || LOCAL_MARKS.includes(byte) : wideLetterLength(scene, before) > 0;
    if (!isPart || calls.csiAround(before) !== 0 || end - before > LONGEST_PART) break;
    // The n of \n is no part of the address, unless it is all there is.
    if (start < end && bytes[start - 2] === 0x5c && followsEscape(scene, start)) break;
    start = before;
  }
  while (start < end && ".'-".includes(String.fromCharCode(bytes[start]))) start++;
  return start;
}

function domainEnd(scene: Scene, start: number): number {
  let end = start;
  while (end < scene.limit && end - start < LONGEST_PART) {
    const byte = scene.bytes[end];
    const length =
      byte >= 0x80 ? wideLetterLength(scene, end) : Number(isAlphanumeric(byte) || byte === 0x2d || byte === 0x2e);
    if (length === 0) break;
    end += length;
  }
  const domain = DOMAIN.exec(decodeLeniently(scene.bytes, start, end))?.[0];
  if (domain === undefined || IMAGE_SCALE.test(domain)) return start;
  let at = start;
  for (const _ of domain) at += characterLength(scene.bytes, at, end);
  return at;
}

export const email: Detector = {
  // In a URL the @ is written %40.
  triggers: [
    [ANY, /@/],
    [/%/, /4/],
  ],
  look(scene: Scene, at: number): void {
    const isEncoded = scene.bytes[at] === 0x34;
    if (isEncoded && byteAt(scene, at + 1) !== 0x30) return;
    const [localEnd, domainStart] = isEncoded ? [at - 1, at + 2] : [at, at + 1];
    const end = domainEnd(scene, domainStart);
    const start = end === domainStart ? localEnd : localStart(scene, localEnd);
    if (start < localEnd) scene.found(start, end);
  },
};
