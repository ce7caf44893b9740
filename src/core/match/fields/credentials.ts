// Which names say that their value is a credential, and which values plainly are none.

/** A password's name may go on, as `PASSWORD_ADMIN` does. It may also end another word, as in `PGPASSWORD`. */
const PASSWORD = /(?:password|passwd|passphrase|passcode)(?: |$)/;
/** The other words must come last, but for a QUALIFIER. */
const LAST_WORDS =
  /(?:secret|token|apikey|accesskey|secretkey|privatekey|(?:store|key|require|db|user|smtp)pass|(?:bind|root)pw|masterauth|(?:^| )(?:pass|pw|pwd|psk|credentials?|auth|authtok|authorization|cookies?|sessionid|jsessionid|phpsessid|bearer|pepper|secret id|(?:logged in|nonce) (?:key|salt)|auth salt)|(?:^| )(?:api|access|secret|private|account|app|application|auth|client|consumer|encryption|signing|master|license|licence|shared|subscription|session|storage|hmac|jwt|ssh|admin|service role|machine|preshared|decryption|validation) key(?: base| data| pem)?)$/;
/** These name a credential only if the value looks random. */
const DOUBTFUL = /(?: key|(?:^| )(?:salt|sig|signature)| pat)$|^(?:secret|token) /;
const NOT_SECRET =
  /(?:^| )(?:public|pub|host|primary|foreign|sort|partition|range|hash|cache|idempotency|routing|object|s ?3|row|lock|gpg|publishable|site|socket) key$| (?:id|name|arn|ref|version|hash|sha ?\d*|uid|file|path)$/;
const IF_RANDOM = 'random';
const QUALIFIER =
  /(?: (?:\d+|value|values|string|text|plain|b64|base64|hex|raw|hash|new|old|prod|production|staging|dev|test|live))+$/;
/** What is said about a credential, and is not it. */
const ABOUT =
  /^(?:is|has|use|no|show|hide|allow|enable|disable|require|need|ask|min|max|num|total|existing) |(?:^| )(?:next|prev|previous|page|continuation|cancel|cancellation|eos|bos|pad|unk|sep|cls) token$|(?:^| )proxy pass$|(?:password|passwd|passphrase|passcode) (?:\w+ )*(?:file|path|dir|name|key|ref|env|var|cmd|command|url|uri|type|length|len|size|min|max|count|attempts|polic(?:y|ies)|expir\w+|age|days|time|timeout|date|at|set|changed?|reset|required|enabled|field|label|placeholder|prompt|hint|error|message|pattern|regex|strength|encoder|encryption|algorithm|method|format|mode|source|provider|callback|authentication|auth|input|id|history|last used)$/;

/** Every name of a credential holds one of these, in some letter case. */
export const CREDENTIAL_STEMS: readonly string[] =
  'pass pw psk secret token key credential auth cookie sess bearer pepper salt sig _pat'.split(' ');

const wordsOf = (key: string): string =>
  key
    .replace(/(?<=[a-z])(?=[A-Z\d])|(?<=[A-Z])(?=[A-Z][a-z])|(?<=[A-Z])(?=\d+$)/g, ' ')
    .toLowerCase()
    .replace(/base 64/, 'base64')
    .replace(/\bb 64/, 'b64')
    .replace(/[^a-z\d]+/g, ' ')
    .trim();

/** The word that makes this the name of a credential; undefined if it is none. */
export function namesCredential(key: string): string | undefined {
  const words = wordsOf(key);
  if (ABOUT.test(words) || ABOUT.test(wordsOf(key.slice(key.lastIndexOf('.') + 1)))) return undefined;
  if (PASSWORD.test(words)) return 'password';
  const name = words.replace(QUALIFIER, '');
  const last = LAST_WORDS.exec(name)?.[0].trim();
  if (last === undefined) return DOUBTFUL.test(name) && !NOT_SECRET.test(name) ? IF_RANDOM : undefined;
  return name === last && WEAK_ALONE.includes(last) ? `${last} alone` : last;
}

const COOKIE_ATTRIBUTE =
  /^(?:name|key|path|domain|url|expir\w*|max-?_?age|http-?_?only|secure|same-?_?site|comment|size|priority|enabled)$/i;

/** In an object of cookies each key is a cookie's name, unless the object is one cookie, as in a HAR. */
export const isCookie = (around: string | undefined, key: string): boolean =>
  around === 'cookies' && !COOKIE_ATTRIBUTE.test(key);

/** Alone, these are as often a word of a log or of a parser, so their values must look like credentials too. */
const WEAK_ALONE: readonly string[] = ['pass', 'auth', 'bearer', 'pepper', 'credentials', 'pw'];

const NO_VALUE =
  /^(?:true|false|yes|no|on|off|null|nil|none|undefined|~|\[\]|\{\}|\*+|x{3,}|\.{3}|…|n\/a|redacted|\[(?:filtered|redacted|hidden)\]|\(sensitive[ \w]*\)|\(known after apply\)|\((?:null|none|empty|not set)\)|not set|required|optional|enabled|disabled)$/i;
/** A variable of a shell, of Windows, of a template or of a build, with nothing written beside it. */
const REFERENCE =
  /^(?:(?:Bearer|Basic|token) )?(?:\$\{\{.*\}\}|\{\{.*\}\}|\$\{[^{}:]*(?::[-?]?)?\}|\$\([^()]*\)|\$[A-Z_][A-Z_\d]*|\$\d|\$[a-z_]+(?:[A-Z][a-z]+)*|%[A-Za-z_]\w*%|%[sdv]|#\{[^{}]*\}|<%.*%>|<[\w -]+>|\{[A-Za-z_]\w*\})$/s;
/** A call, a member, a type or an operator. */
const CODE =
  /^(?:(?:new |await |typeof |!|&|\*|\$|\.\.\.)*[A-Za-z_][\w$]*(?:(?:\??\.|::|->)[A-Za-z_#][\w$]*)*(?:[([<](?:.*[)\]>,;{(].*|['"`].*)?|\s+[|&?=+].*)|(?:this|self|process\.env|os|var|local|data|module|options?|opts|config|args|params|props|state|req|request|ctx|context|settings|env)\??\.[A-Za-z_#][\w$.?]*.*|[[({`/].*[\s,;{(].*|[[({]|[A-Za-z_$.]+;|\d{1,3},|[iuf](?:32|64)|(?:string|str|number|int|boolean|bool|any|unknown|object|bytes|function|void|never|await|new|typeof|const|char)\b.*|[=>].*)$/s;
/** What follows `passwd` in /etc/services and in nsswitch.conf. One source alone could be a password. */
const SYSTEM_SETTING =
  /^(?:\d{1,5}\/(?:tcp|udp)|(?:files|compat|sss|db)(?:\s+(?:files|compat|systemd|sss|db|nis|nisplus|ldap|winbind|mymachines|altfiles|extrausers|\[!?[A-Z]+=[a-z]+\]))+)$/;
const LONGEST_JUDGED = 200;

export function isCredential(word: string, text: string, isBare: boolean): boolean {
  const value = text.trim();
  if (
    value === '' ||
    NO_VALUE.test(value) ||
    REFERENCE.test(value) ||
    SYSTEM_SETTING.test(value) ||
    (isBare && CODE.test(value.slice(0, LONGEST_JUDGED)))
  )
    return false;
  if (word === IF_RANDOM)
    return (
      /^[\w+/=%:.-]{12,}$/.test(value) && /(?=[a-z]*\d)(?=\d*[a-z])[a-z\d]{10}/i.test(value) && !/^\/|:\/\//.test(value)
    );
  // HTML's is a key of the keyboard.
  if (word === 'accesskey' && value.length === 1) return false;
  // A shell's PWD is a folder.
  if (word === 'pwd') return !/^(?:\/|[A-Z]:\\)/.test(value);
  if (word.endsWith(' alone'))
    return value.length >= 8 && /^\S+$/.test(value) && /\d/.test(value) && /[a-z]/i.test(value);
  if (word === 'auth') return value.length >= 8 && !/^[a-z_-]+$/.test(value);
  // A short number is a count or an index, but a password may be a PIN.
  return word === 'password' || word === 'pass' || !/^-?\d{1,5}$/.test(value);
}
