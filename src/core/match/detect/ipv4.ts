// The dotted quad of RFC 3986 (section 3.2.2), and the same with dashes in a host's name.
import { bytesWhere, WIDE } from '../dfa/nfa.js';
import {
  backTo,
  beginsWith,
  byteAt,
  type Detector,
  endsWithWord,
  followsEscape,
  isDigit,
  isHex,
  latin1,
  opensToken,
  type Scene,
} from './detector.js';

const [DASH, DOT, SLASH] = [0x2d, 0x2e, 0x2f];
const VERSION_WORDS: readonly string[] = ['version', 'ver', 'revision', 'rv'];
const VERSION_WORDS_BY_END = Array.from({ length: 0x100 }, (_, byte) =>
  VERSION_WORDS.filter((word) => word.charCodeAt(word.length - 1) === byte),
);
/** What may part such a word from its number. */
const LEAD_INS = bytesWhere((byte) => ' =:"\'(>/'.includes(String.fromCharCode(byte)));
/** `name/1.2.3.4` is also how Java writes a host and its address, so only browsers count, and what ends in .0.0 as they do. */
const PRODUCT = /(?:Chrome|Chromium|CriOS|Edge?A?|OPR|Safari|Firefox|Browser|Electron|Vivaldi)\/$/;

/** The end of the quad at `start`, or 0. Some tools pad to three digits; only dates and times pad to two. */
function quadEnd(scene: Scene, start: number, separator: number): number {
  let at = start;
  for (let octet = 0; octet < 4; octet++) {
    if (octet > 0 && byteAt(scene, at++) !== separator) return 0;
    const first = at;
    let value = 0;
    while (at - first < 4 && isDigit(byteAt(scene, at))) value = value * 10 + scene.bytes[at++] - 0x30;
    if (at === first || at - first > 3 || value > 255 || (at - first === 2 && value < 10)) return 0;
  }
  return at;
}

/** Windows names a component by a key of sixteen hex digits and a version. */
function followsKeyToken(scene: Scene, start: number): boolean {
  if (byteAt(scene, start - 1) !== 0x5f) return false;
  let at = start - 1;
  while (start - at <= 16 && isHex(byteAt(scene, at - 1))) at--;
  return start - at === 17 && byteAt(scene, at - 1) === 0x5f;
}

/** How an RPM's release ends: in its distribution or its architecture. Read as a form, `+` is a space. */
const RPM_TAG =
  /[._](?:(?:module[_+ ])?(?:el|fc|amzn|mga|azl)\d|(?:x86_64|noarch|aarch64|i[36]86|ppc64le|s390x|armv7hl|src\.rpm)\b)/;
const RPM_RELEASE = new RegExp(`^(?:[~^+][\\w.]+)?-\\d(?:[\\w.+~]*?)${RPM_TAG.source}`);
const RPM_RELEASE_END = new RegExp(`^${RPM_TAG.source}`);
const DEBIAN_REVISION = /^(?:[+~]dfsg|-\d[\d.]*(?:ubuntu\d|build\d|[+ ~](?:deb|bpo)\d|_(?:amd64|arm64|i386|all)\.deb))/;
/** A bare revision could end a range of addresses, but not in the heading of a changelog or in a dependency. */
const CHANGELOG_HEADING = /^-[\w.+~]+\) [\w -]+; urgency=/;
const RELATION = /\((?:<<|<=|=|>=|>>) (?:\d:)?$/;

/** As in `libfoo-2.4.1.0-19.el9.x86_64`, `kernel-5.4.17-21.30.3.1.el8` and `2.4.1.0-1ubuntu2`. */
function isOfPackage(scene: Scene, start: number, end: number): boolean {
  const next = byteAt(scene, end);
  if (next === DOT && byteAt(scene, start - 1) === DASH && isDigit(byteAt(scene, start - 2)))
    return RPM_RELEASE_END.test(latin1(scene, end, 10));
  if (next === 0x20) return beginsWith(scene, end + 1, 'dfsg');
  if (next !== DASH && next !== 0x2b && next !== 0x5e && next !== 0x7e) return false;
  const after = latin1(scene, end, 80);
  if (RPM_RELEASE.test(after) || DEBIAN_REVISION.test(after) || CHANGELOG_HEADING.test(after)) return true;
  return /^-\d[\w+~]*\)/.test(after) && RELATION.test(latin1(scene, start - 6, 6));
}

function isVersion(scene: Scene, start: number, end: number): boolean {
  const before = byteAt(scene, start - 1);
  if ((before | 0x20) === 0x76) return opensToken(scene, start - 1);
  if (before === 0x7e) return !opensToken(scene, start - 1) || byteAt(scene, start - 2) === 0x7e;
  // No host has an address in 0.0.0.0/8.
  if (scene.bytes[start] === 0x30 && scene.bytes[start + 1] === DOT && latin1(scene, start, end - start) !== '0.0.0.0')
    return true;
  if (before === SLASH && byteAt(scene, start - 2) > 0x40) {
    const name = latin1(scene, start - 24, 24);
    const isRound = latin1(scene, end - 4, 5).replace(/[^/]$/, '') === '.0.0';
    if (PRODUCT.test(name) || (isRound && /(?:^|[ (])[A-Z][A-Za-z]+\/$/.test(name))) return true;
  }
  let wordEnd = start;
  while (start - wordEnd < 4 && LEAD_INS[Math.min(WIDE, byteAt(scene, wordEnd - 1))] === 1) wordEnd--;
  const word = VERSION_WORDS_BY_END[byteAt(scene, wordEnd - 1) | 0x20].find((each) =>
    endsWithWord(scene, wordEnd, each),
  );
  if (word !== undefined) return word === 'version' || byteAt(scene, wordEnd) !== SLASH;
  return followsKeyToken(scene, start) || isOfPackage(scene, start, end);
}

function isDottedAddress(scene: Scene, start: number, end: number): boolean {
  if ((byteAt(scene, start - 1) === DOT && isDigit(byteAt(scene, start - 2))) || isVersion(scene, start, end))
    return false;
  // More numbers make it a version or an object identifier, but tcpdump writes a port after a fifth dot.
  const more = byteAt(scene, end) === DOT ? /^\d+(\.\d)?/.exec(latin1(scene, end + 1, 8)) : null;
  return more === null || (more[1] === undefined && (Number(more[0]) > 255 || /^(2[1235]|53|80|123)$/.test(more[0])));
}

/** Words after which even what could be a date or a version is an address. */
const HOST_WORD = /(?<![a-z])(?:dhcp|host|pool|static|dyn|dynamic|cpe|a?dsl|ppp)[-_]?$/i;
const VERSION_WORD = new RegExp(`(?<![a-z])(?:${VERSION_WORDS.join('|')}|v|rev|release|build)[-_]?$`, 'i');
const DOMAIN = /^(?:-[a-z][\w-]*)?(?:\.[\w-]+)+\.[a-z]{2}/i;
const FILE_TYPE = /^\.(?:log|tar|txt|json|csv|gz|tgz|zip|sql|bak|png|jpg|pdf|html|md|xml)\b/;
/** A year, a month and a day in some order, and an hour. None begins with 0, since no quad does. */
const DATE_AND_HOUR =
  /^(?:\d\d-1[0-2]-(?:[12]\d|3[01])|(?:[12]\d|3[01])-1[0-2]-\d\d|1[0-2]-(?:[12]\d|3[01])-\d\d)-(?:1?\d|2[0-3])$/;
const SMALL_VERSION = /^(?:0-|\d(?:-[12]?\d){3}$)/;

/** As in `ip-10-0-0-1`, `dhcp-192-168-7-21.lab`, `worker-10-0-4-7` and `203-0-113-7.isp.example`. */
function isInHostName(scene: Scene, start: number, end: number): boolean {
  const before = latin1(scene, start - 12, 12);
  const quad = latin1(scene, start, end - start);
  if (quad.startsWith('192-168-') || /(?<![a-z])(?:ip|ec2)-$/i.test(before)) return true;
  const after = latin1(scene, end, 80);
  if (/(?<![a-z\d])\d+[.-]$/i.test(before) || /^-\d/.test(after)) return false;
  const isFile = FILE_TYPE.test(after);
  if (/(?<![a-z])(?:ip|ec2)$/i.test(before) || (DOMAIN.test(after) && !isFile)) return true;
  // The quad may be a piece of a decimal, a word or a chain of hex pairs.
  if (/^(?:[a-z]|\.\d)/i.test(after) || /(?<![a-z\d])[\da-f]{2}-[\da-f]{2}-$/i.test(before)) return false;
  if (HOST_WORD.test(before) && !isFile) return true;
  if (VERSION_WORD.test(before) || SMALL_VERSION.test(quad)) return false;
  // Private networks begin with 10 more often than dates do.
  if (DATE_AND_HOUR.test(quad) && (isFile || !quad.startsWith('10-'))) return false;
  return /(?:[a-z]{2}|(?<!\d)[a-z]\d+[a-z]?)[-_]$/i.test(before) || (/^\.[a-z]{2}/i.test(after) && !isFile);
}

/** `at` is the first separator. */
function lookForIpv4(scene: Scene, at: number): void {
  let start = at - 1;
  while (at - start < 4 && isDigit(byteAt(scene, start - 1)) && !followsEscape(scene, start)) start--;
  const separator = scene.bytes[at];
  const end = quadEnd(scene, start, separator);
  if (end !== 0 && (separator === DASH ? isInHostName : isDottedAddress)(scene, start, end)) scene.found(start, end);
}

export const ipv4: Detector = [
  ['\\d(?:\\.\\d{1,3}){2}\\.\\d', (scene, end) => lookForIpv4(scene, backTo(scene, end, DOT, 3))],
  [
    '(?:[^\\d]|%\\d\\d|%[a-fA-F]\\d)\\d{1,3}(?:-\\d{1,3}){2}-\\d',
    (scene, end) => lookForIpv4(scene, backTo(scene, end, DASH, 3)),
  ],
];
