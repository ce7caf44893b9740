// Directives, in which only blanks part a name from its value: `SetEnv DB_PASSWORD x`, `requirepass x`. So do they in prose,
// so the words before the name, or the look of the name and the value, must show that it is none.
import { namesCredential } from './credentials.js';
import { type Found, type Key, NEAR } from './forms.js';
import { argumentBelow } from './sequels.js';
import { quotedAt, type Value } from './text-values.js';

/** A bare value: to a blank that has no escape, or to the end of the string or element that the directive stands in. */
const WORD = /(?:(?:Bearer|Basic|[Tt]oken) +(?=\S))?(?:\\ |\S)+?(?=;?["'`]?(?:\s|$)|["'][,;)\]}]|<\/[\w:.-]+>)/y;
const TO_SEMICOLON = /[^;]+?(?=\s*;)|[^\s;]+/y;
const TO_LINE_END = /.+?(?=\s*\\?$|["'][,)\]}]|"$)/y;
const ONLY_QUOTED = /(?!)/y;
/** Routers say how a password is stored before it. */
const GAP = /["']?[ \t]+(?:(?:\d|ENC|!=|!?~\*?)[ \t]+(?=\S)(?!#\s))?/y;
/** What nginx, Apache, HAProxy, Caddy and shells put a value in place of, beyond the variables that any field may have. */
const COMPUTED =
  /^(?:(?:Bearer|Basic)\\? )?(?:(?:expr=)?%[[{].*[\]}]\w?|\{[$\w.-]+\}|\$(?:http|arg|cookie|upstream)_\w+)$/;
const SUBSTITUTION = /^(?:`|\$?\([a-z]+\s|\$\{\{|\{\{|<%|\\$)/;

const OPTIONS = String.raw`(?: -[\w-]+)*`;
const CREDENTIAL_OF_USER = '(?: (?:privilege|role|algorithm-type) \\S+| there with| with)*';

/** What stands before the name, with a space for any blanks; how a bare value ends; and whether prose may have those words. */
const SETTERS: readonly [words: string, bare: RegExp, mayBeProse?: true][] = [
  // nginx
  [
    '(?:fastcgi|uwsgi|scgi)_param|(?:proxy|grpc)_set_header|add_(?:header|trailer)|passenger_(?:env_var|set_header)',
    TO_SEMICOLON,
  ],
  // Apache
  ['[Ss]et[Ee]nv(?:If(?:NoCase)?)?|PerlSet(?:Env|Var)|php_(?:admin_)?value', WORD],
  ['(?:(?:Request)?Header|requestheader)(?: always| onsuccess)? (?:set|add|append|merge|setifempty)', WORD],
  // HAProxy and Caddy
  ['(?:set|add)-header|header_(?:up|down)|request_header', WORD],
  ['ENV', TO_LINE_END, true],
  // Shells
  [`(?:(?:pre)?setenv|set-environment|setx|SETX|Set-Variable)${OPTIONS}|set(?: -[\\w-]+)+|SETUVAR${OPTIONS}`, WORD],
  // Commands that store a setting
  [`(?:(?:config(?:ure)?|secrets) set|CONFIG SET|git config)${OPTIONS}`, WORD],
  // .netrc
  [
    String.raw`(?:machine (?:[\w-]+\.[\w.-]+|localhost)|(?:machine \S+|default) login \S+)(?: (?:login|account|port) \S+)*`,
    WORD,
  ],
  [
    '# ?define|setq|defvar|option|user "[^"]+"(?: there)?(?: with)?|(?:CREATE|ALTER|[Cc]reate|[Aa]lter) (?:USER|ROLE|user|role) \\S+(?: \\w+){0,6}',
    ONLY_QUOTED,
  ],
  [`set|[Dd]efine|env|ARG|header|enable|(?:user(?:name)?|login|neighbor) \\S+${CREDENTIAL_OF_USER}`, WORD, true],
];

const withBlanks = (words: string): string => words.replaceAll(' ?', '[\\t\\x20]*').replaceAll(' ', '[ \\t]+');
/** A comment's sign, a diff's, the place that grep gives, or the end of the last statement. */
const STATEMENT_OPENING = String.raw`(?:^[\s#+>-]*|[:;{]\s*|(?:#\(nop\)|ONBUILD|\])\s+)`;
const LEADS = SETTERS.map(
  ([words, , mayBeProse]) =>
    new RegExp(`${mayBeProse ? STATEMENT_OPENING : '(?<![\\w-])'}(?:${withBlanks(words)})[ \\t]+["']?(?:\\S+:|[+>])?$`),
);
const [NGINX_LEAD] = LEADS;
const NGINX_VARIABLE = /(?:\b(?:set|js_var|auth_request_set)[ \t]+|\bif *\( *)\$$/;

/** The source of a shape for what stands before the name. It stops short of any free word, which would cost many states. */
export const SETTER_SHAPE: string = String.raw`(?:_param|[Hh]eader(?:_up|_down)?|_trailer|Env(?:If|IfNoCase)?|[vV]ar|_value|ENV|ARG|env|[sS][eE][tT][xX]?|add|append|merge|setifempty|[dD]efine|enable|config)(?:[ \t]+(?:-[\w-]+[ \t]+)*\$?|\()`;
/** That of a password after a user's name, which more may follow. */
export const ACCOUNT_SHAPE: string = String.raw`(?:password|secret)[ \t]+(?:[^\0- ]*\d|[^\0- ]+[ \t]+(?:login|machine|account|port|default)[ \t])`;

/** What logs and manuals say of a password. */
const SAID_OF_ONE =
  /^(?:is|was|has|and|or|for|to|in|of|as|if|not|here|first|again|below|above|too|ok|(?:in)?(?:correct|valid)|wrong|empty|missing|unset|mismatch|match(?:es|ed)?|fail(?:s|ed|ure)?|success(?:ful(?:ly)?)?|succeeded|(?:accept|reject|deni|updat|sav|stor|verifi|generat|creat|delet|remov|rotat|revok|refresh|enter|provid|need|protect|encrypt|unchang)ed|(?:not)?found|sent|update|check|hash(?:ing)?|manag(?:er|ement)|recovery|rotation|protection|storage|support|verification|validation|confirmation|headers?|variables?|values?|options?|instead|before|correctly)$/i;

const isProse = (word: string): boolean =>
  SAID_OF_ONE.test(word) ||
  /^[A-Za-z][a-z]*[.,:?)]+$/.test(word) ||
  (/^[a-z]+$/i.test(word) && namesCredential(`password ${word}`) === undefined);

const isPlainWord = (word: string): boolean => /^[A-Za-z][a-z]*$/.test(word);
const endsStatement = (text: string, at: number): boolean =>
  /^(?:\s*;|["']?\s*(?:$|#|\/\/))/.test(text.slice(at, at + NEAR));

function argumentAfter({ text, end, before }: Key, bare: RegExp): Value | undefined {
  GAP.lastIndex = end;
  if (!GAP.test(text)) return undefined;
  const start = GAP.lastIndex;
  if (start === text.length || SUBSTITUTION.test(text.slice(start, start + NEAR))) return undefined;
  bare.lastIndex = start;
  const value = quotedAt(text, start) ?? (bare.test(text) ? ([start, bare.lastIndex, true] as Value) : undefined);
  if (value === undefined) return undefined;
  // In a string, an escape may end the line.
  const lineEnd = /\\n|"/.test(before) && value[0] === start ? text.slice(start, value[1]).search(/\\[rn]/) : -1;
  if (lineEnd >= 0) value[1] = start + lineEnd;
  return COMPUTED.test(text.slice(value[0], value[1])) ? undefined : value;
}

const isQuoted = (text: string, [start]: Value): boolean => /["']/.test(text[start - 1]);

/** The value after a directive that sets any name, as in `proxy_set_header X-Api-Key x;`. */
function valueOfSetter(key: Key): Value | undefined {
  const { text, start, end, before } = key;
  if (NGINX_VARIABLE.test(before)) {
    const value = argumentAfter(key, /\( *\$$/.test(before) ? /[^\s)]+/y : TO_SEMICOLON);
    return value && /^["']?\s*[;)]/.test(text.slice(value[1], value[1] + NEAR)) ? value : undefined;
  }
  // CMake's `set(NAME x)`.
  if (/^\s*(?:set|SET) ?\($/.test(before)) return argumentAfter(key, /[^\s)]+/y);
  const row = LEADS.findIndex((lead) => lead.test(before));
  if (row < 0) return undefined;
  const [, bare, mayBeProse] = SETTERS[row];
  const value = argumentAfter(key, bare);
  if (value === undefined || isQuoted(text, value)) return value;
  const [word] = text.slice(value[0], value[1]).split(/\s/, 1);
  const isLast = endsStatement(text, value[1]);
  const isSentence = isProse(word) && (mayBeProse || !isLast);
  if (!mayBeProse) return isSentence ? undefined : value;
  // After a logger's prefix, words alone are a message: `sshd: user ann password invalidated`.
  if (isPlainWord(text.slice(start, end)) && isPlainWord(word) && /[:\]]\s/.test(before)) return undefined;
  // HAProxy's `user ann insecure-password x groups admin` goes on after its value.
  const isSure = text.startsWith('insecure-password', start) || /\d\D|\D\d/.test(word);
  return !isSentence && (isLast || isSure) ? value : undefined;
}

/** These are no words, so they may stand in a comment, or after a file's name. */
const NO_WORD = /^(?:requirepass|masterauth|(?:bind|root)pw|auth_pass|[\w-]+-pass)$/i;
/** The word of .netrc and msmtprc, and names such as Apache's `AuthLDAPBindPassword` and Gradle's `storePassword`. */
const OWN_NAME = /^(?:password|passwd|\w+(?:Password|Passphrase|PassPhrase)|[\w-]+-password)$/;
const OPENING = new RegExp(`${STATEMENT_OPENING}$`);

/** The value after a directive that is itself the name of a credential, as in `masterauth x`. */
function valueOfName(key: Key): Value | undefined {
  const { text, start, end, before } = key;
  const name = text.slice(start, end);
  if (!(NO_WORD.test(name) ? OPENING : /^\s*$/).test(before)) return undefined;
  const value = argumentAfter(key, WORD);
  if (value === undefined || !endsStatement(text, value[1] + Number(isQuoted(text, value)))) return undefined;
  if (isQuoted(text, value)) return value;
  const word = text.slice(value[0], value[1]);
  const isNamed = NO_WORD.test(name) || OWN_NAME.test(name) || (/[._]/.test(name) && !isPlainWord(word));
  return isNamed && !isProse(word) && !/^[*&[=:{]/.test(word) ? [value[0], value[1], NO_WORD.test(name)] : undefined;
}

export function directiveOf(key: Key): Found | undefined {
  const after = key.text.slice(key.end, key.end + NEAR);
  // Only a semicolon ends a directive of nginx.
  if (after.trim() === '') return NGINX_LEAD.test(key.before) ? { values: [], sequel: argumentBelow } : undefined;
  if (!/^["']?[ \t]/.test(after)) return undefined;
  const value = valueOfSetter(key) ?? (key.isCredential ? valueOfName(key) : undefined);
  return value && { values: [value], mayBeKey: true };
}
