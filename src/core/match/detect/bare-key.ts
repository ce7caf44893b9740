// A private key or a key store in base64 or hex with no armour, as in a ConfigMap or a column of bytes.
import { keyStoreOf } from '../../encoding/key-stores.js';
import { platform } from '../../platform.js';
import { foundToken, LONGEST_CREDENTIAL } from './credentials.js';
import { byteAt, type Form, HEX, isHex, latin1, OPENING, type Scene } from './detector.js';

const DIGIT = String.raw`(?:[\w+/-]|\\/)`;
const LINE_BREAK = String.raw`(?:\r?\n|(?:\\r)?\\n)[ \t]{0,32}`;
/** A run goes on after each line that is as wide as encoders make them, unless the next is prose or a key of YAML. */
const RUN = new RegExp(`^(?:${DIGIT}{60,76}${LINE_BREAK}(?=${DIGIT}+=*(?![\\w+/=: -])))*${DIGIT}+=*`);
const REST_SO_FAR = /^(?:\r?\n?|(?:\\r)?\\?n?)[ \t]{0,32}[\w+/=\\-]*$/;
const AFTER_ARMOUR = /BEGIN [A-Z ]*PRIVATE KEY-----\s+$/;
/** In characters. No key is shorter, and so many tell what it is. */
const SHORTEST = 64;
/** Most are shorter, so only this much is read at first. */
const USUAL_LENGTH = 4096;
const LONGEST_LINE = 128;

type Decoder = (digits: string) => Uint8Array;

const fromBase64: Decoder = (digits) => platform.fromBase64(digits.replaceAll('-', '+').replaceAll('_', '/'));
const fromHex: Decoder = (digits) => Uint8Array.from(digits.match(/../g) ?? [], (pair) => Number.parseInt(pair, 16));

function lookForBareKey(scene: Scene, start: number, decode: Decoder): void {
  if (start < scene.from || AFTER_ARMOUR.test(latin1(scene, start - LONGEST_LINE, LONGEST_LINE))) return;
  const opening = /^[\w+/-]{48}/.exec(latin1(scene, start, SHORTEST).replaceAll('\\/', '/'))?.[0];
  if (opening === undefined || keyStoreOf(decode(opening)) === undefined) return;
  for (const most of [USUAL_LENGTH, LONGEST_CREDENTIAL]) {
    const text = latin1(scene, start, most);
    const { length } = (RUN.exec(text) as RegExpExecArray)[0];
    if (most === USUAL_LENGTH && length > most - LONGEST_LINE) continue;
    if (!scene.isLast && text.length < most && REST_SO_FAR.test(text.slice(length))) scene.calls.holdFrom(start);
    else if (length >= SHORTEST) foundToken(scene, { start, text, most }, length, 'a key store');
    return;
  }
}

function inBase64(scene: Scene, end: number): void {
  if (!'+/-_'.includes(String.fromCharCode(byteAt(scene, end - 6)))) lookForBareKey(scene, end - 5, fromBase64);
}

const inHex =
  (length: number): Form[1] =>
  (scene, end) => {
    if (!isHex(byteAt(scene, end - length - 1))) lookForBareKey(scene, end - length, fromHex);
  };

/** How a sequence of DER opens, and in base64 the stores of Java and OpenSSH too. */
export const BARE_KEYS: readonly Form[] = [
  [`${OPENING}(?:MI[A-I][\\w+/]{2}|M[C-H][\\w+/]CA|/u3\\+7|zs7Oz|b3Blb)`, inBase64],
  [`30(?:[2-7]${HEX}0201|81${HEX}{2}02)`, inHex(8)],
  [`3082${HEX}{4}(?:0201|30${HEX}{2})`, inHex(12)],
];
