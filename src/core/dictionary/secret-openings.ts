// Finds where a secret is secret, if it opens with what innocent text holds too.
import { looksRandom } from './secret-randomness.js';

export type Span = readonly [start: number, end: number];

const URL_SCHEME = /^(?:[a-z][\w+.-]{0,30}:){1,3}\/\//i;
const CREDENTIAL_NAME = String.raw`[\w. -]{0,60}(?:password|passwd|pwd|secret|token|key|signature|sig)`;
/** A credential in a connection string or a query, or as a setting of its own. */
const CREDENTIAL = new RegExp(
  String.raw`(?:^|[;?& ])${CREDENTIAL_NAME} ?= ?(?=[^=])("[^"]*"|'[^']*'|\{[^}]*\}|[^;]+)`,
  'di',
);

/** Every secret of its kind opens with one of these. */
const COMMON_OPENINGS: readonly RegExp[] = [
  /^(?:(?:proxy-)?authorization: *)?(?:bearer|basic|token|bot|apikey) +/i,
  // A JWT's header
  /^eyJ[\w-]{10,}\.(?=[\w-]*\.)/,
  // Prefixes of API keys that are long enough to pass for a secret cut short
  /^(?:sk-ant-[a-z]+\d\d-|sk-svcacct-|github_pat_|AGE-SECRET-KEY-1|pypi-AgEIcHlwaS5vcmc)/,
  // PKCS #8 names its algorithm as certificates do: RSA, P-256 and Ed25519
  /^(?:MII.{3}IBADANBgkqhkiG9w0BAQEFAASC.{18}|MIGHAgEAMBMGByqGSM49AgEGCCqGSM49AwEHBG0wawIBAQQg|MC4CAQAwBQYDK2VwBCIEI)/,
];

/** The password; else a random user; else all from the first random piece after the scheme, or after the host. */
function spanInUrl(url: string, hostStart: number): Span {
  const rest = url.slice(hostStart);
  const password = /^[^:/?;]*:(?!\d+[/?;])(.+)@/d.exec(rest)?.indices?.[1];
  if (password !== undefined) return [hostStart + password[0], hostStart + password[1]];
  const user = /^[^/?@]+(?=@)/.exec(rest)?.[0];
  if (user !== undefined && looksRandom(user)) return [hostStart, hostStart + user.length];
  const host = /^[^/?;]*[/?;](?=.)/.exec(rest)?.[0] ?? '';
  const pieces = rest.slice(host.length).matchAll(/[^/?&;=]+/g);
  const random = [...pieces].find(([piece]) => looksRandom(piece));
  return credentialIn(url, /&.*/) ?? [hostStart + host.length + (random?.index ?? 0), url.length];
}

function credentialIn(text: string, nextSetting: RegExp): Span | undefined {
  const match = CREDENTIAL.exec(text);
  const start = match?.indices?.[1]?.[0];
  return match && start ? [start, start + match[1].replace(nextSetting, '').length] : undefined;
}

/** Undefined if the line is secret from its first character, for all we know. */
export function secretSpan(line: string): Span | undefined {
  const scheme = URL_SCHEME.exec(line);
  if (scheme !== null) return spanInUrl(line, scheme[0].length);
  for (const opening of COMMON_OPENINGS) {
    const length = opening.exec(line)?.[0].length;
    if (length !== undefined && length < line.length) return [length, line.length];
  }
  return /^[\w. -]+=/.test(line) ? credentialIn(line, / \w+=.*/) : undefined;
}
