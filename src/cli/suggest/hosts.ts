// Tells hosts from the other dotted words: files, packages, versions and properties.
import { parse } from 'tldts';
import { type Candidate, Candidates, detached, LONGEST_CANDIDATE, merged, type Passage } from './candidates.js';
import { BLANK } from './remainder.js';
import {
  CODE_BEGINNINGS,
  COMMON_ACCOUNTS,
  FILE_ENDINGS,
  HOST_ENDINGS,
  NEVER_NAMES,
  ORDINARY,
  PROPERTY_ENDINGS,
  PUBLIC_DOMAINS,
} from './vocabulary.js';

/** `if-named` is a host only where a URL, an address or a key says so. */
type Verdict = 'host' | 'if-named' | 'never';

const MOST_VERDICTS = 20_000;
const LABELS = /^(?:[\p{L}\d_](?:[\p{L}\d_-]*[\p{L}\d])?\.)*\p{L}(?:[\p{L}\d_-]*[\p{L}\d])?$/u;
/** systemd's instances and images for dense screens have an `@` too. */
const NO_DOMAIN = /\.(?:service|slice|socket|timer|target|mount|scope|png|jpe?g|gif|svg|webp|js|json|log|sock|arpa)$/;
const PARSING = { allowPrivateDomains: true, extractHostname: false };

function verdictOf(word: string): Verdict {
  const name = word.toLowerCase();
  if (name.length < 3 || !LABELS.test(name) || NO_DOMAIN.test(name) || name.startsWith('localhost')) return 'never';
  const labels = name.split('.');
  if (labels.length === 1)
    return COMMON_ACCOUNTS.has(name) || ORDINARY.has(name) || NEVER_NAMES.has(name) ? 'never' : 'if-named';
  const { domain, isIcann, isPrivate } = parse(name, PARSING);
  if (PUBLIC_DOMAINS.has(domain ?? name) || PUBLIC_DOMAINS.has(name)) return 'never';
  const ending = labels.at(-1) as string;
  const hasMixedEnding = /\p{Ll}/u.test(word) && !word.endsWith(ending);
  if (CODE_BEGINNINGS.has(labels[0]) || hasMixedEnding || /^(?:.\.)+..?$/.test(name)) return 'if-named';
  if (HOST_ENDINGS.has(ending) || (isPrivate && domain !== null) || labels[0] === 'www') return 'host';
  if (!isIcann || word !== name || name.includes('_') || FILE_ENDINGS.has(ending)) return 'if-named';
  const isNumbered = labels.length > 2 && /^[a-z].*[\d-]/.test(labels[0]);
  const isCountry = ending.length === 2 && !PROPERTY_ENDINGS.has(ending) && (labels.at(-2) as string).length > 1;
  return isNumbered || isCountry ? 'host' : 'if-named';
}

export class Hosts {
  readonly found: Candidates = new Candidates();
  private readonly verdicts: Map<string, Verdict> = new Map();

  /** Any word with a dot inside. */
  noteDotted(passage: Passage, start: number, end: number): void {
    const { text } = passage;
    if (text[end] === '(' || text[end] === '@' || text[start - 1] === BLANK) return;
    const word = text.slice(start, end);
    if (this.verdictOn(word) === 'host') this.found.add(word, passage, start);
  }

  /** A word that stands where a host does. */
  noteNamed(word: string, passage: Passage, index: number): void {
    // The others are counted as dotted words.
    if (this.verdictOn(word) === 'if-named') this.found.add(word, passage, index);
  }

  /** With each domain that several of them share, which also covers the hosts that are not shown. */
  ranked(): Candidate[] {
    const hosts = merged(this.found.all());
    const domainOf = ({ term }: Candidate): string => parse(term.toLowerCase(), PARSING).domain ?? term;
    const sizes = new Map<string, number>();
    for (const domain of hosts.map(domainOf)) sizes.set(domain, (sizes.get(domain) ?? 0) + 1);
    const shared = hosts
      .map((host) => ({ ...host, term: domainOf(host) }))
      .filter(({ term }, at) => (sizes.get(term) as number) > 1 && term !== hosts[at].term.toLowerCase());
    return merged([...shared, ...hosts]);
  }

  private verdictOn(word: string): Verdict {
    if (word.length > LONGEST_CANDIDATE) return 'never';
    let verdict = this.verdicts.get(word);
    if (verdict === undefined) {
      verdict = verdictOf(word);
      if (this.verdicts.size === MOST_VERDICTS) this.verdicts.clear();
      this.verdicts.set(detached(word), verdict);
    }
    return verdict;
  }
}
