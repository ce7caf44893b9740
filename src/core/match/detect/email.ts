// Addresses as RFC 5321 and 6531 write them, less the marks (/ ? and the like) that in a log more often come before one.
import { KIND_OTHER } from '../../text/constants.js';
import { characterLength, codePointAt, decodeLeniently } from '../../text/utf8.js';
import { urlPasswordStart } from './credentials.js';
import {
  beginsWith,
  byteAt,
  type Detector,
  followsEscape,
  isAlphanumeric,
  isDigit,
  latin1,
  type Scene,
} from './detector.js';

const LONGEST_PART = 255;
/** RFC 5321's limit. It is all that ends a name in a script without spaces. */
const LONGEST_UNSPACED = 64;
const EQUALS = 0x3d;
const PLUS = 0x2b;
const LOCAL_MARKS = [..."._%+-'&"].map((char) => char.charCodeAt(0));
const DOMAIN = /^(?:[^.-][^.]*\.)+(?:xn--[a-z0-9-]+|[^\d.-]{2,})/i;
/** As in logo@2x.png, and the units of systemd, as in user@1000.service. */
const NO_DOMAIN =
  /^\dx\.(?:png|jpe?g|gif|webp|svg|avif)$|\.(?:service|socket|timer|slice|scope|(?:auto)?mount|device|swap|target|path)$/i;
/** Mail gives it to an address whose mask has taken its domain. */
export const MASKED_DOMAIN = 'masked.invalid';
const UNSPACED_TOP_LEVEL = /^(?:中[国國]|香港|台[湾灣]|公司|网络|한국|コム|みんな|ไทย)/;
/** How the return addresses of lists and forwarders begin, in which `=` is no sign of a setting. */
const RETURN_ADDRESS = /^(?:SRS\d|prvs|btv1|msprvs1)=|^[^=&]*(?:[^=&]\+|bounces?-|-(?:return|owner)-)[^&]*=[^&]*$/i;
/** What comes before the last of these is the name of a setting. */
const SETTING = /^.*(?:='|(?:mail|address)=)/i;
/** SSH names its algorithms and extensions so (RFC 4251), as in aes128-gcm@openssh.com. */
const SSH_NAME =
  /^(?:[a-z\d]+(?:-[a-z\d]+)+|zlib|keepalive|eow|ping|tun|f?statvfs|fsync|hardlink|limits|lsetstat)@(?:openssh\.com|libssh\.org)$/;

const [NO_LETTER, SPACED, UNSPACED] = [0, 1, 2];

function letterAt({ bytes, limit, folder }: Scene, at: number): number {
  const code = codePointAt(bytes, at, characterLength(bytes, at, limit));
  const { kind, role, unspaced } = folder.character(code);
  return unspaced ? UNSPACED : kind !== KIND_OTHER || role === 'mark' || code === 0x2019 ? SPACED : NO_LETTER;
}

/** An address in a script without spaces has only that script, so that one in ASCII ends where the sentence begins. */
function runStart(scene: Scene, end: number, takesEquals: boolean): number {
  const { bytes, calls } = scene;
  const isUnspaced = bytes[end - 1] >= 0x80 && letterAt(scene, calls.baseOf(end - 1)) === UNSPACED;
  const most = isUnspaced ? LONGEST_UNSPACED : LONGEST_PART;
  let start = end;
  while (start > scene.context) {
    const byte = bytes[start - 1];
    const before = byte < 0x80 ? start - 1 : calls.baseOf(start - 1);
    const letter = byte < 0x80 ? NO_LETTER : letterAt(scene, before);
    const isPart =
      byte < 0x80
        ? isAlphanumeric(byte) || LOCAL_MARKS.includes(byte) || (takesEquals && byte === EQUALS)
        : letter === SPACED || (letter === UNSPACED && isUnspaced);
    if (!isPart || calls.csiAround(before) !== 0 || end - before > most) break;
    // The n of \n is no part of the address, unless it is all there is.
    if (start < end && bytes[start - 2] === 0x5c && followsEscape(scene, start)) break;
    start = before;
  }
  return start;
}

function localStart(scene: Scene, end: number): number {
  let start = runStart(scene, end, false);
  if (byteAt(scene, start - 1) === EQUALS) {
    const longest = runStart(scene, end, true);
    const first = longest + (SETTING.exec(latin1(scene, longest, end - longest))?.[0].length ?? 0);
    const run = latin1(scene, first, end - first);
    const starts = [0, ...Array.from(run.matchAll(/[=&]/g), ({ index }) => index + 1)];
    const isBracketed = byteAt(scene, first - 1) === 0x3c;
    const own = isBracketed ? 0 : starts.find((index) => RETURN_ADDRESS.test(run.slice(index)));
    // Of `to=a=b@…`, only the first word is a setting's name.
    const afterName = /^[\w.-]+=(?=[^&]+=[^&]+$)/.exec(run)?.[0].length;
    start = first + (own ?? afterName ?? Math.max(0, start - first));
  }
  while (start < end && (".'&-".includes(String.fromCharCode(scene.bytes[start])) || scene.bytes[start] === 0xe2))
    start += characterLength(scene.bytes, start, end);
  // A plus sign is a diff's, unless it begins a phone number.
  return scene.bytes[start] === PLUS && start + 1 < end && !isDigit(scene.bytes[start + 1]) ? start + 1 : start;
}

function domainEnd(scene: Scene, start: number): number {
  const { bytes, limit } = scene;
  let end = start;
  let label = NO_LETTER;
  let lastLabel = NO_LETTER;
  let isAscii = true;
  while (end < limit && end - start < LONGEST_PART) {
    const byte = bytes[end];
    const isMark = byte === 0x2d || byte === 0x2e || isDigit(byte);
    const letter = byte >= 0x80 ? letterAt(scene, end) : isAlphanumeric(byte) && !isMark ? SPACED : NO_LETTER;
    if ((letter === NO_LETTER && !isMark) || (byte === 0xe2 && bytes[end + 1] === 0x80)) break;
    isAscii &&= byte < 0x80;
    if (letter === UNSPACED && label === NO_LETTER && lastLabel === SPACED) {
      end += (UNSPACED_TOP_LEVEL.exec(decodeLeniently(bytes, end, Math.min(limit, end + 12)))?.[0].length ?? 0) * 3;
      break;
    }
    if (letter === UNSPACED && label === SPACED) break;
    if (byte === 0x2e) lastLabel = label;
    label = byte === 0x2e ? NO_LETTER : letter || label;
    end += byte < 0x80 ? 1 : characterLength(bytes, end, limit);
  }
  const domain = DOMAIN.exec(isAscii ? latin1(scene, start, end - start) : decodeLeniently(bytes, start, end))?.[0];
  if (domain === undefined || domain === MASKED_DOMAIN || NO_DOMAIN.test(domain)) return start;
  if (isAscii) return start + domain.length;
  let at = start;
  for (const _ of domain) at += characterLength(bytes, at, end);
  return at;
}

function lookForEmail(scene: Scene, localEnd: number, domainStart: number): void {
  // As an address, a password would enter the vault.
  if (scene.findsUrlPasswords && urlPasswordStart(scene, localEnd) !== undefined) return;
  const end = domainEnd(scene, domainStart);
  const start = end === domainStart ? localEnd : localStart(scene, localEnd);
  const isSshName =
    beginsWith(scene, end - 'ssh.com'.length, 'ssh.') && SSH_NAME.test(latin1(scene, start, end - start));
  if (start < localEnd && !isSshName) scene.found(start, end);
}

/** In a URL the @ is written %40. */
export const email: Detector = [
  ['[^\\0- ]@', (scene, end) => lookForEmail(scene, end - 1, end)],
  ['%40', (scene, end) => lookForEmail(scene, end - 3, end)],
];
