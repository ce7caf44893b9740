// Keys that their issuers mark with a prefix. Checksums are not tested: a mistyped key is still a secret.
import { literally } from '../screen/written-shape.js';
import { foundToken, isTokenByte, tokenAt } from './credentials.js';
import { type Detector, type Form, opensToken, type Scene } from './detector.js';

/** Each issuer's prefixes, and what follows them. */
const API_KEYS: readonly [prefixes: string, rest: RegExp][] = [
  ['AKIA ASIA ABIA ACCA', /^[A-Z0-9]{16}(?![A-Za-z0-9])/], // AWS
  ['ghs_', /^\d+_[\w-]{10,}\.[\w-]+\.[\w-]*/], // GitHub, whose newer installation tokens end in a JWT
  ['ghp_ gho_ ghu_ ghs_ ghr_', /^\w{36,}/],
  ['github_pat_', /^\w{22,}/],
  [
    'glpat- gloas- gldt- glrt- glrtr- glcbt- glptt- glft- glimt- glagent- glsoat- glffct- glwt- GR1348941', // GitLab
    /^[\w-]{20,}(?:(?:\.[\w-]{20,}){2}|(?:\.[a-z0-9]{2})?\.[a-z0-9]{9})?/,
  ],
  ['xoxa- xoxb- xoxc- xoxe- xoxo- xoxp- xoxr- xoxs- xapp- xoxe.xoxb- xoxe.xoxp-', /^\d[\w-]{10,}/], // Slack
  ['xwfp-', /^[\w-]{20,}/],
  ['xoxd-', /^[\w%+/-]{20,}=*/],
  ['hooks.slack.com/ hooks.slack-gov.com/', /^(?:services|workflows|triggers|commands|actions)\/[\w/]{20,}/],
  ['sk_live_ sk_test_ sk_prod_ rk_live_ rk_test_ rk_prod_ sk_org_ sk_org_live_ sk_org_test_', /^[A-Za-z0-9]{16,}/], // Stripe
  ['whsec_', /^[A-Za-z0-9]{16,}(?:[A-Za-z0-9+/]*=+)?|^[A-Za-z0-9+/]{32,}=*/],
  ['AIza', /^[\w-]{35,}/], // Google
  ['GOCSPX- 1//0 AQ.Ab', /^[\w-]{24,}/],
  ['ya29.', /^(?:\w{1,2}\.)?[\w-]{20,}(?:\.[\w-]{20,})*/],
  ['sk-', /^(?=[\w-]*\d)(?=[\w-]*\w{16})[\w-]{20,}/], // OpenAI, Anthropic
  ['npm_', /^[A-Za-z0-9]{36,}/],
  ['pypi-AgE', /^[\w-]{50,}/],
  ['hf_ api_org_', /^[A-Za-z0-9]{34,}/], // Hugging Face
  ['hf_oauth_ hf_jwt_', /^[\w-]{30,}(?:\.[\w-]+){0,2}/],
  ['SG.', /^[\w-]{22}\.[\w-]{43,}/], // SendGrid
  ['dop_v1_ doo_v1_ dor_v1_', /^[\da-f]{64}/], // DigitalOcean
  ['shpat_ shpss_ shpca_ shppa_ shpua_', /^[\da-f]{32}/i], // Shopify
];

const isKeyByte = (byte: number): boolean => isTokenByte(byte) || byte === 0x2f || byte === 0x2b || byte === 0x25;

function lookForKey(scene: Scene, start: number, prefix: string, rest: RegExp): void {
  const token = start >= scene.from && opensToken(scene, start) ? tokenAt(scene, start, isKeyByte) : undefined;
  const length = token && rest.exec(token.text.slice(prefix.length))?.[0].length;
  if (token && length) foundToken(scene, token, prefix.length + length, 'an API key');
}

/** Every key has at least this many bytes after its prefix. */
const SHORTEST_REST = 10;

export const apiKey: Detector = API_KEYS.flatMap(([prefixes, rest]) =>
  prefixes
    .split(' ')
    .map(
      (prefix): Form => [
        `${literally(prefix)}[\\w.%+/=-]{${SHORTEST_REST}}`,
        (scene, end) => lookForKey(scene, end - SHORTEST_REST - prefix.length, prefix, rest),
      ],
    ),
);
