// Tokens of no fixed length, and passwords in URLs.
import { figure } from '../../dictionary/limits.js';
import { decodeLeniently } from '../../text/utf8.js';
import {
  beginsWith,
  byteAt,
  type Detector,
  isAlphanumeric,
  LONGEST_SHORT_MATCH,
  latin1,
  OPENING,
  opensToken,
  runEnd,
  type Scene,
} from './detector.js';

/** In bytes, of a token or a key block. A 16,384-bit RSA key has under 13,000. */
export const LONGEST_CREDENTIAL = 65_536;
/** Of a token that starts inside another run. There may be many such starts, and the time must stay linear. */
const LONGEST_INNER = 2000;

export const isTokenByte = (byte: number): boolean =>
  isAlphanumeric(byte) || byte === 0x2d || byte === 0x5f || byte === 0x2e || byte === 0x3d;

interface Token {
  readonly start: number;
  readonly text: string;
  readonly most: number;
}

/** The run of bytes at `start`; undefined, and held back, if it has not ended. */
export function tokenAt(scene: Scene, start: number, holds: (byte: number) => boolean): Token | undefined {
  let runStart = start;
  while (start - runStart < LONGEST_INNER && holds(byteAt(scene, runStart - 1))) runStart--;
  const most = start - runStart < LONGEST_INNER ? LONGEST_CREDENTIAL : LONGEST_INNER;
  const end = runEnd(scene, start, most, holds);
  if (end < scene.limit || scene.isLast) return { start, text: latin1(scene, start, end - start), most };
  scene.calls.holdFrom(start);
  return undefined;
}

export function foundToken(scene: Scene, { start, most }: Token, length: number, what: string): void {
  if (length === most)
    scene.warn(`${what} is over ${figure(most)} bytes long, and only that much is masked; check the output`, start);
  scene.found(start, start + length);
}

/** RFC 7515 and 7516: three parts or five, of which the first is a JSON object that names an algorithm. Some issuers pad them. */
const JWT = /^([\w-]{10,})=*\.(?:[\w-]*=*(?:\.[\w-]+=*){3}|[\w-]*=*\.(?:[\w-]+={1,2}(?![\w-])|[\w-]*)|[\w-]+$)/;

function namesAlgorithm(header: string): boolean {
  const whole = header.slice(0, header.length % 4 === 1 ? -1 : undefined);
  return /"alg"\s*:/.test(atob(whole.replaceAll('-', '+').replaceAll('_', '/')));
}

function lookForJwt(scene: Scene, start: number): void {
  const token = start >= scene.from && opensToken(scene, start) ? tokenAt(scene, start, isTokenByte) : undefined;
  const [whole, header] = (token && JWT.exec(token.text)) ?? [];
  if (token && whole && namesAlgorithm(header)) foundToken(scene, token, whole.length, 'a JWT');
}

/** A brace, and then a quote, a space or a line break. */
export const jwt: Detector = [[`${OPENING}e[yw][JAo0k][\\w-]{7}`, (scene, end) => lookForJwt(scene, end - 10)]];

/** People leave `@`, `/` and `#` in a password unescaped. Digits before a path are a port. */
const USER_INFO = /^([^/:?#[]*:)(?!\d*[/?#,;]|\d*$)([^/?#]+|[^@]+)@[\w[]/;
const LONGEST_USER_INFO = LONGEST_SHORT_MATCH - 8;
const isUrlByte = (byte: number): boolean => byte > 0x22 || byte === 0x21;

/** Where the password that ends at an @ begins, if there is one. */
export function urlPasswordStart(scene: Scene, at: number): number | undefined {
  const opensAuthority = (start: number): boolean =>
    byteAt(scene, start - 3) === 0x3a && beginsWith(scene, start - 2, '//');
  let start = at;
  while (at - start < LONGEST_USER_INFO && isUrlByte(byteAt(scene, start - 1)) && !opensAuthority(start)) start--;
  if (!opensAuthority(start)) return undefined;
  const text = latin1(scene, start, runEnd(scene, start, LONGEST_USER_INFO + 2, isUrlByte) - start);
  const [, user, password] = USER_INFO.exec(text) ?? [];
  return password !== undefined && start + user.length + password.length === at ? start + user.length : undefined;
}

function lookForUrlPassword(scene: Scene, at: number): void {
  const start = urlPasswordStart(scene, at);
  if (start !== undefined && !scene.isMask(decodeLeniently(scene.bytes, start, at))) scene.found(start, at);
}

export const urlPassword: Detector = [
  ['://[^\\0- "]*:[^\\0- "]+@', (scene, end) => lookForUrlPassword(scene, end - 1)],
];
