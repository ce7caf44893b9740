// Finds users, hosts and people by what stands around them.
import type { Passage } from './candidates.js';
import { BLANK } from './remainder.js';

export type Role = 'user' | 'host' | 'person';
export type Note = (role: Role, value: string, passage: Passage, index: number) => void;

const KEYS: Readonly<Record<Role, string>> = {
  user: 'user(?:[_ -]?(?:name|id))?|login|logname|account(?:[_ ]?name)?|owner|uid|acct',
  host: 'host(?:[_ -]?name)?|server(?:[_ ]?name)?|domain|fqdn|computer(?:name)?',
  person: '(?:first|last|full|given|family|sur|display)[_ -]?name|author|customer|contact|assignee',
};

const WORD = String.raw`[\w\u00c0-\u024f\u0400-\u04ff]`;
/** It ends cleanly, so it is no piece of something longer, and no call. */
const VALUE = String.raw`(${WORD}(?:[.-]?${WORD}){1,80})(?=\.?(?:[\s"'<>,;:)\]}&/\\@|]|$))`;
/** With spaces around `=` and no quotes it is code. */
const IS = `(?:(?:["']?=|["']:|["']?: )[<[]?|["']? ?(?:=>?|:) ?["']|>)`;
const DOMAIN = String.raw`(?:[\w-]{2,15}\\{1,2})?`;

type Cue = readonly [Role, RegExp];

const after = (role: Role, key: string, rest: string, flags = ''): Cue => [
  role,
  new RegExp(`(?<=${key})${rest}`, `y${flags}`),
];

/** These are tried at the end of each word that ends as one of theirs. Each has its value in its only group. */
const WORD_CUES: readonly (readonly [string, Cue])[] = [
  [
    'user,name,userid,_id,-id, id,login,account,owner,uid,acct',
    after('user', KEYS.user, `(?:${IS}|:\\t+| ["'[<])${DOMAIN}${VALUE}`, 'i'),
  ],
  ['home,Users', after('user', String.raw`[/\\](?:home|Users)`, String.raw`[/\\]{1,2}${VALUE}`)],
  ['user,username, as', after('user', '(?:for|valid|llegal) user|--user|--username|ogged in as', ` ${VALUE}`)],
  [
    'for,user',
    after('user', 'for|[Uu]ser', String.raw` ([\w.-]{2,40})(?: from (?=[\d${BLANK}]|\S{1,254}[.:]\w)| logged |\(uid)`),
  ],
  ['sudo', after('user', 'sudo', String.raw`(?:\[\d+\])?: +${VALUE} :`)],
  ['host,name,server,domain,fqdn,computer', after('host', KEYS.host, IS + VALUE, 'i')],
];

/** A word's last three letters, in any case, as an index. */
export function endingOf(third: number, second: number, last: number): number {
  return ((third & 31) << 10) | ((second & 31) << 5) | (last & 31);
}

/** A bit for each of the word cues. */
export const CUES_BY_ENDING: Int32Array = new Int32Array(1 << 15);
for (const [bit, [words]] of WORD_CUES.entries())
  for (const word of words.split(',')) {
    const [third, second, last] = Array.from(word.slice(-3), (char) => char.charCodeAt(0));
    CUES_BY_ENDING[endingOf(third, second, last)] |= 1 << bit;
  }

export function tryCues(cues: number, passage: Passage, end: number, note: Note): void {
  for (let left = cues; left !== 0; left &= left - 1) {
    const [role, cue] = WORD_CUES[31 - Math.clz32(left & -left)][1];
    cue.lastIndex = end;
    const match = cue.exec(passage.text);
    if (match !== null) note(role, match[1], passage, end);
  }
}

/** These begin with a sign, and are sought only in a passage that has it. */
const SIGN_CUES: readonly (readonly [string, Cue])[] = [
  // The user in a web server's log.
  ['/', ['user', /\[\d\d\/(?<= - ([\w.-]{2,40}) \[\d\d\/)/g]],
  [
    '@',
    [
      'user',
      new RegExp(
        String.raw`@(?<=(?:^|[\s"'<([=,;:])([\w.-]{2,40})'?@)(?='?[a-zA-Z${BLANK}]|'?\d+\.\d+\.\d+\.\d)(?!latest\b)`,
        'gm',
      ),
    ],
  ],
  ['://', ['host', new RegExp(`://(?:${BLANK}@)?${VALUE}`, 'g')]],
  ['@', ['host', new RegExp(String.raw`@(?<=[\w'${BLANK}]@)'?(?!latest\b)${VALUE}`, 'g')]],
  ['\\\\', ['host', new RegExp(String.raw`\\\\(?<=[\s"']\\\\)${VALUE}\\`, 'g')]],
  // The field after syslog's time, and before its program.
  [
    ':',
    [
      'host',
      /:\d\d:\d\d(?<=(?:[a-z]{2} [ \d]?\d |\dT)\d\d:\d\d:\d\d)(?:[.+Z-][\d:+Z-]*)? ([a-z][\w.-]+) [\w./-]+(?:\[\d+\])?: /g,
    ],
  ],
  // What is left of a host whose domain is listed.
  [BLANK, ['host', new RegExp(String.raw`\.${BLANK}(?<=[\s"'=/@([]([a-z]+[\d-][\w-]{0,40})\.${BLANK})`, 'g')]],
];

const keyOf = (role: Role): RegExp => new RegExp(`^(?:\\w+[_. ])?(?:${KEYS[role]})$`, 'i');
const COLUMNS: readonly (readonly [Role, RegExp])[] = (['user', 'host', 'person'] as const).map((role) => [
  role,
  keyOf(role),
]);

/** Whether the text ends in a key whose value is a person. */
export const BEFORE_PERSON: RegExp = new RegExp(`(?:${KEYS.person}|\\bfrom|\\bto|\\bcc|-by)["']? ?[:=>] *["']?$`, 'i');

export function findBySigns(passage: Passage, note: Note): void {
  const { text } = passage;
  for (const [sign, [role, cue]] of SIGN_CUES) {
    if (!text.includes(sign)) continue;
    for (let match = cue.exec(text); match !== null; match = cue.exec(text)) note(role, match[1], passage, match.index);
  }
}

/** Reads the columns of one table whose headers say what they hold. */
export class Columns {
  private roles: (Role | undefined)[] | undefined;
  /** A title may stand above the header. */
  private headersToTry = 6;
  private cell = /$/g;

  find(passage: Passage, note: Note): void {
    let index = 0;
    for (const line of passage.text.split('\n')) {
      if (this.roles === undefined && this.headersToTry === 0) return;
      if (this.roles === undefined) this.readHeader(line);
      else
        for (const [column, value] of this.cellsOf(line).entries()) {
          const role = this.roles[column];
          if (role !== undefined) note(role, value, passage, index);
        }
      index += line.length + 1;
    }
  }

  private readHeader(line: string): void {
    const delimiter = /[,;\t|]/.exec(line)?.[0] ?? ',';
    this.cell = new RegExp(`(?<=^|[${delimiter}])(?:"((?:[^"]|"")*)"|([^${delimiter}]*))`, 'g');
    const roles = this.cellsOf(line).map((name) => COLUMNS.find(([, key]) => key.test(name))?.[0]);
    if (roles.some((role) => role !== undefined)) this.roles = roles;
    this.headersToTry--;
  }

  private cellsOf(line: string): string[] {
    return Array.from(line.matchAll(this.cell), ([, quoted, plain]) => (quoted ?? plain).trim());
  }
}
