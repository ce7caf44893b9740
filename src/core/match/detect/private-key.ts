import { figure } from '../../dictionary/limits.js';
import { BARE_KEYS } from './bare-key.js';
import { LONGEST_CREDENTIAL } from './credentials.js';
import { beginsWith, byteAt, type Detector, latin1, type Scene } from './detector.js';

const DASH = 0x2d;

/** RFC 7468, and the like armour of OpenSSH, SSH2 and OpenPGP. */
const ARMOUR = /^-{4}[- ](BEGIN|END) [A-Z0-9 ]{0,40}PRIVATE KEY(?: BLOCK)?[- ]-{4}/;
/** What may follow a first line that no last line answers: lines of base64 or headers, with real or escaped breaks. */
const KEY_BODY = /^(?:(?:\s|\\[rn])+(?:[A-Za-z-]+: [^\r\n\\]*|[A-Za-z0-9+/=]{16,}|[A-Za-z0-9+/]+=+))*/;

const armourAt = (scene: Scene, start: number): RegExpExecArray | null =>
  beginsWith(scene, start, '----') && byteAt(scene, start + 5) > 0x40 ? ARMOUR.exec(latin1(scene, start, 80)) : null;

/** The last word of a value, if it is a line of base64. Ids and hashes lack one of the cases. */
const KEY_LINE =
  /(?<![^\s\0])(?:(?=[a-z\d+/]*[A-Z])(?=[A-Z\d+/]*[a-z])[A-Za-z\d+/]{16,}=*|[A-Za-z\d+/]{2,}=+)(?=\s*(?:\0|$))/g;

/** A logger may write each line of a key as a record. Then the lines are masked, and the records' other values stay. */
function foundBlock(scene: Scene, start: number, end: number, hasLastLine: boolean): void {
  const text = scene.hasRecords ? latin1(scene, start, end - start) : '';
  const [firstEnd, lastStart] = [text.indexOf('\0'), text.lastIndexOf('\0') + 1];
  if (hasLastLine) scene.found(start, firstEnd < 0 ? end : start + text.slice(0, firstEnd).trimEnd().length);
  if (firstEnd < 0) return;
  const pieces = new Map([...text.matchAll(KEY_LINE)].map(({ index, 0: line }) => [index, line.length]));
  // The last line may be short, and is known by having the key that the first had.
  const key = /[^\0]+\0[\0\n]*\0(?=[^\0]*$)/.exec(latin1(scene, start - 256, 256))?.[0];
  for (let at = key ? text.indexOf(key) : -1; key && at >= 0; at = text.indexOf(key, at + 1)) {
    const line = /^[A-Za-z\d+/]+=*(?=\s*\0)/.exec(text.slice(at + key.length, at + key.length + 80));
    if (line !== null) pieces.set(at + key.length, line[0].length);
  }
  if (hasLastLine) pieces.set(lastStart, text.length - lastStart);
  for (const [index, length] of [...pieces].sort(([left], [right]) => left - right))
    if (index > firstEnd) scene.foundLater(start + index, start + index + length);
}

/** In a diff, each line is masked by itself, and keeps its sign. Returns false if the block is in none. */
function foundInDiff(scene: Scene, start: number, end: number): boolean {
  if (!/^\n[-+ ]$/.test(latin1(scene, start - 2, 2))) return false;
  const text = latin1(scene, start, end - start);
  if (!text.includes('\n') || /\n[^-+ ]|\n {2}/.test(text)) return false;
  scene.found(start, start + text.search(/[\r\n]/));
  for (const { index, 1: line } of text.matchAll(/\n.([^\r\n]+)/g))
    scene.foundLater(start + index + 2, start + index + 2 + line.length);
  return true;
}

function lookForPrivateKey(scene: Scene, start: number): void {
  const first = start >= scene.from ? armourAt(scene, start) : null;
  if (first === null) return;
  const body = start + first[0].length;
  const stop = start + LONGEST_CREDENTIAL;
  let end = body;
  for (
    ;
    end < Math.min(scene.limit, stop) && !(scene.hasValues && !scene.hasRecords && scene.bytes[end] === 0);
    end++
  ) {
    const next = scene.bytes[end] === DASH ? armourAt(scene, end) : null;
    if (next?.[1] === 'BEGIN') break;
    if (next === null) continue;
    if (!foundInDiff(scene, start, end + next[0].length)) foundBlock(scene, start, end + next[0].length, true);
    return;
  }
  // A last line that is still arriving may begin just short of the stop.
  if (!scene.isLast && (end === scene.limit || (end === stop && scene.limit < stop + 80))) {
    scene.calls.holdFrom(start);
    return;
  }
  scene.warn(
    `a private key has no END line within ${figure(LONGEST_CREDENTIAL)} bytes, so a part of it may show; check the output`,
    start,
  );
  scene.found(start, body + (KEY_BODY.exec(latin1(scene, body, end - body)) as RegExpExecArray)[0].length);
  if (scene.hasRecords) foundBlock(scene, start, end, false);
}

/** The secret numbers of a key, as `openssl pkey -text` prints them: a name, and then lines of bytes in hex. */
const NUMBER_NAME = '(?:priv|privateExponent|(?:prime|exponent)\\d|coefficient):';
const NAME_AT_END = new RegExp(`${NUMBER_NAME}$`);
const NUMBER_LINES = /^ ?(?:(?:\r?\n|(?:\\r)?\\n) {2,32}(?:[\da-f]{2}:){0,32}[\da-f]{2}:?(?![\w:]))+/;
const NEXT_LINE_SO_FAR = /^(?:\s|\\[rn]?){0,36}[\da-f:]{0,99}$/;
const SHORTEST_NUMBER = 48;
/** Room for that of a key of 16,384 bits. */
const LONGEST_NUMBER = 12 * 1024;

function lookForNumber(scene: Scene, nameEnd: number): void {
  const start = nameEnd - (NAME_AT_END.exec(latin1(scene, nameEnd - 16, 16))?.[0].length ?? 0);
  if (start < scene.from) return;
  const text = latin1(scene, nameEnd, LONGEST_NUMBER);
  const length = NUMBER_LINES.exec(text)?.[0].length ?? 0;
  if (!scene.isLast && text.length < LONGEST_NUMBER && NEXT_LINE_SO_FAR.test(text.slice(length)))
    scene.calls.holdFrom(start);
  else if (length >= SHORTEST_NUMBER) scene.found(start, nameEnd + length);
}

export const privateKey: Detector = [
  ['-{4}[- ]BEGIN ', (scene, end) => lookForPrivateKey(scene, end - '-----BEGIN '.length)],
  [NUMBER_NAME, lookForNumber],
  ...BARE_KEYS,
];
