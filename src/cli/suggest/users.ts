import { type Candidate, type Candidates, merged } from './candidates.js';
import { COMMON_ACCOUNTS, NEVER_NAMES, ORDINARY } from './vocabulary.js';

const ACCOUNT = /^\p{L}[\p{L}\d._-]{1,31}$/u;

/** People type their password at the prompt for a name, and tokens stand in for users. */
const looksRandom = (term: string): boolean =>
  (/\d/.test(term) && /\p{Lu}/u.test(term) && /\p{Ll}/u.test(term)) || /\d\p{L}+\d+\p{L}+\d/u.test(term);

const mayBeUser = (term: string): boolean => {
  const name = term.toLowerCase();
  if (COMMON_ACCOUNTS.has(name) || ORDINARY.has(name) || NEVER_NAMES.has(name)) return false;
  // SSH names its algorithms as if they were addresses.
  if (/^(?:ssh|sk|rsa|ecdsa|hmac|umac|aes\d+|chacha20|curve25519|kex)-/.test(name)) return false;
  // As in `imap-login: Disconnected`.
  if (/^\p{Lu}\p{Ll}{4,}(?:ed|ing)$/u.test(term)) return false;
  return ACCOUNT.test(term) && !looksRandom(term) && !/^(?:this|self|req|options|config|user)\./.test(name);
};

export const rankedUsers = (found: Candidates): Candidate[] =>
  merged(found.all().filter(({ term }) => mayBeUser(term)));
