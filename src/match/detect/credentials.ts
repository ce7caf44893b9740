// Tokens and keys.
import { figure } from '../../dictionary/limits.js';
import { byteAt, type Detector, isAlphanumeric, latin1, opensToken, runEnd, type Scene } from './detector.js';

/** In bytes, of a JWT or a key block. A 16,384-bit RSA key has under 13,000. */
export const LONGEST_CREDENTIAL = 65_536;
const LONGEST_API_KEY = 512;
const DASH = 0x2d;

const isTokenByte = (byte: number): boolean => isAlphanumeric(byte) || byte === DASH || byte === 0x5f || byte === 0x2e;

function beginsWith(scene: Scene, start: number, text: string): boolean {
  for (let index = 0; index < text.length; index++)
    if (byteAt(scene, start + index) !== text.charCodeAt(index)) return false;
  return true;
}

/** Each issuer's prefixes, and what follows them. Checksums are not tested: a mistyped key is still a secret. */
const API_KEYS: readonly [prefixes: string, rest: RegExp][] = [
  ['AKIA ASIA ABIA ACCA', /^[A-Z0-9]{16}(?![A-Za-z0-9])/], // AWS
  ['ghp_ gho_ ghu_ ghs_ ghr_', /^\w{36,}/], // GitHub
  ['github_pat_', /^\w{22,}/],
  ['glpat- gldt- glrt- glptt-', /^[\w-]{20,}(?:\.[a-z0-9]{2}\.[a-z0-9]{9})?/], // GitLab
  ['xoxa- xoxb- xoxe- xoxp- xoxr- xoxs- xapp-', /^\d[\w-]{10,}/], // Slack
  ['sk_live_ sk_test_ rk_live_ rk_test_ whsec_', /^[A-Za-z0-9]{16,}/], // Stripe
  ['AIza', /^[\w-]{35,}/], // Google
  ['sk-', /^(?=[\w-]*\d)(?=[\w-]*\w{16})[\w-]{20,}/], // OpenAI, Anthropic
  ['npm_', /^[A-Za-z0-9]{36,}/],
  ['pypi-AgE', /^[\w-]{50,}/],
  ['hf_', /^[A-Za-z0-9]{34,}/], // Hugging Face
  ['SG.', /^[\w-]{22}\.[\w-]{43,}/], // SendGrid
  ['dop_v1_ doo_v1_', /^[\da-f]{64}/], // DigitalOcean
  ['shpat_ shpss_ shpca_', /^[\da-f]{32}/], // Shopify
];

/** A prefix is triggered by its last two bytes, which are rarer in text than its first. */
const PREFIXES: Map<number, [prefix: string, rest: RegExp][]> = new Map();
for (const [prefixes, rest] of API_KEYS) {
  for (const prefix of prefixes.split(' ')) {
    const pair = (prefix.charCodeAt(prefix.length - 2) << 8) | prefix.charCodeAt(prefix.length - 1);
    PREFIXES.set(pair, [...(PREFIXES.get(pair) ?? []), [prefix, rest]]);
  }
}
const only = (byte: number): RegExp => new RegExp(`\\x${byte.toString(16)}`);

export const apiKey: Detector = {
  triggers: [...PREFIXES.keys()].map((pair) => [only(pair >> 8), only(pair & 0xff)]),
  look(scene: Scene, at: number): void {
    for (const [prefix, rest] of PREFIXES.get((scene.bytes[at - 1] << 8) | scene.bytes[at]) ?? []) {
      const start = at + 1 - prefix.length;
      if (!beginsWith(scene, start, prefix) || !opensToken(scene, start)) continue;
      const length = rest.exec(latin1(scene, at + 1, runEnd(scene, at + 1, LONGEST_API_KEY, isTokenByte) - at - 1))?.[0]
        .length;
      if (length !== undefined) scene.found(start, at + 1 + length);
    }
  },
};

/** RFC 7515 and 7516: three parts or five, of which the first is a JSON object that names an algorithm. */
const JWT = /^([\w-]{10,})\.(?:[\w-]*\.[\w-]+\.[\w-]+\.[\w-]+|[\w-]*\.[\w-]*|[\w-]+$)/;

function namesAlgorithm(header: string): boolean {
  const whole = header.slice(0, header.length % 4 === 1 ? -1 : undefined);
  return /"alg"\s*:/.test(atob(whole.replaceAll('-', '+').replaceAll('_', '/')));
}

export const jwt: Detector = {
  triggers: [[/y/, /[JA]/]],
  look(scene: Scene, at: number): void {
    const start = at - 2;
    if (start < scene.from || scene.bytes[start] !== 0x65 || !opensToken(scene, start)) return;
    const end = runEnd(scene, start, LONGEST_CREDENTIAL, isTokenByte);
    if (end === scene.limit && !scene.isLast) {
      scene.calls.holdFrom(start);
      return;
    }
    const [token, header] = JWT.exec(latin1(scene, start, end - start)) ?? [];
    if (token === undefined || !namesAlgorithm(header)) return;
    if (token.length === LONGEST_CREDENTIAL)
      scene.warn(
        `a JWT is over ${figure(LONGEST_CREDENTIAL)} bytes long, and only that much is masked; check the output`,
      );
    scene.found(start, start + token.length);
  },
};

/** RFC 7468, and the like armour of OpenSSH, SSH2 and OpenPGP. */
const ARMOUR = /^-{4}[- ](BEGIN|END) [A-Z0-9 ]{0,40}PRIVATE KEY(?: BLOCK)?[- ]-{4}/;
/** What may follow a first line that no last line answers: lines of base64 or headers, with real or escaped breaks. */
const KEY_BODY = /^(?:(?:\s|\\[rn])+(?:[A-Za-z-]+: [^\r\n\\]*|[A-Za-z0-9+/=]{16,}|[A-Za-z0-9+/]+=+))*/;

const armourAt = (scene: Scene, start: number): RegExpExecArray | null =>
  beginsWith(scene, start, '----') && byteAt(scene, start + 5) > 0x40 ? ARMOUR.exec(latin1(scene, start, 80)) : null;

export const privateKey: Detector = {
  triggers: [[/[- ]/, /B/, /E/, /G/, /I/, /N/]],
  look(scene: Scene, at: number): void {
    const start = at - 5;
    const first = start >= scene.from ? armourAt(scene, start) : null;
    if (first === null) return;
    const body = start + first[0].length;
    const stop = start + LONGEST_CREDENTIAL;
    let end = body;
    for (; end < Math.min(scene.limit, stop) && !(scene.hasValues && scene.bytes[end] === 0); end++) {
      const next = scene.bytes[end] === DASH ? armourAt(scene, end) : null;
      if (next?.[1] === 'BEGIN') break;
      if (next === null) continue;
      scene.found(start, end + next[0].length);
      return;
    }
    // A last line that is still arriving may begin just short of the stop.
    if (!scene.isLast && (end === scene.limit || (end === stop && scene.limit < stop + 80))) {
      scene.calls.holdFrom(start);
      return;
    }
    scene.warn(
      `a private key has no END line within ${figure(LONGEST_CREDENTIAL)} bytes or its own value, so a part of it may show; check the output`,
    );
    scene.found(start, body + (KEY_BODY.exec(latin1(scene, body, end - body)) as RegExpExecArray)[0].length);
  },
};
