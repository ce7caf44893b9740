// Keys that their issuers mark. Checksums are not tested: a mistyped key is still a secret.
import { bytesWhere, WIDE } from '../dfa/nfa.js';
import { literally } from '../dfa/written-shape.js';
import { foundToken, isTokenByte, tokenAt } from './credentials.js';
import { beginsWith, type Detector, endsWithWord, type Form, OPENING, opensToken, type Scene } from './detector.js';
import { BY_MARK, BY_PREFIX, LONGEST_HEAD } from './issuers.js';

/** What keys and webhooks have besides the bytes of a token. */
const SIGNS = '/+%~$:@?&;';
const KEY_BYTES = bytesWhere((byte) => isTokenByte(byte) || SIGNS.includes(String.fromCharCode(byte)));
const isKeyByte = (byte: number): boolean => byte < WIDE && KEY_BYTES[byte] === 1;

/** Every key has at least this many bytes after its prefix. */
const SHORTEST_REST = 10;

/** The shape of any of these texts, as a trie. */
function anyOf(texts: readonly string[]): string {
  const branches = [...new Set(texts.map((text) => text.slice(0, 1)))].map((first) =>
    first === ''
      ? ''
      : literally(first) + anyOf(texts.filter((text) => text[0] === first).map((text) => text.slice(1))),
  );
  return branches.length === 1 ? branches[0] : `(?:${branches.join('|')})`;
}

function lookAfterPrefix(scene: Scene, start: number, prefix: string, rest: RegExp): void {
  const token = start >= scene.from && opensToken(scene, start) ? tokenAt(scene, start, isKeyByte) : undefined;
  const length = token && rest.exec(token.text.slice(prefix.length))?.[0].length;
  if (token && length) foundToken(scene, token, prefix.length + length, 'an API key');
}

/** All prefixes are one shape, which begins only where a token does and has one tail. So each adds few states to the DFA. */
function prefixForm(): Form {
  const keys = BY_PREFIX.flatMap(([, prefixes, rest]) => prefixes.split(' ').map((prefix) => ({ prefix, rest })));
  const byLastByte = Array.from({ length: 0x80 }, (): typeof keys => []);
  for (const key of keys) byLastByte[key.prefix.charCodeAt(key.prefix.length - 1)].push(key);
  return [
    `${OPENING}${anyOf(keys.map(({ prefix }) => prefix))}[\\w.=${SIGNS}-]{${SHORTEST_REST}}`,
    (scene: Scene, end: number): void => {
      for (const { prefix, rest } of byLastByte[scene.bytes[end - SHORTEST_REST - 1]]) {
        const start = end - SHORTEST_REST - prefix.length;
        if (beginsWith(scene, start, prefix)) lookAfterPrefix(scene, start, prefix, rest);
      }
    },
  ];
}

function lookAroundMark(scene: Scene, end: number, key: RegExp): void {
  let first = end;
  while (first > scene.from && end - first < LONGEST_HEAD && isKeyByte(scene.bytes[first - 1])) first--;
  const run = tokenAt(scene, first, isKeyByte);
  for (let start = first; run !== undefined && start < end; start++) {
    // Telegram's URLs have `bot` just before the token.
    if (!opensToken(scene, start) && !endsWithWord(scene, start, 'bot')) continue;
    const length = key.exec(run.text.slice(start - first))?.[0].length ?? 0;
    if (start + length < end) continue;
    foundToken(scene, { ...run, start, most: run.most - (start - first) }, length, 'an API key');
    return;
  }
}

export const apiKey = (): Detector => [
  prefixForm(),
  ...BY_MARK.map(([, mark, key]): Form => [mark, (scene, end) => lookAroundMark(scene, end, key)]),
];
