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

/** Each begins with a literal where it can, which is quick to look for, and has its value in its only group. */
const CUES: readonly (readonly [Role, RegExp])[] = [
  ['user', new RegExp(`(?:${KEYS.user})(?:${IS}|:\\t+| ["'[<])${DOMAIN}${VALUE}`, 'gi')],
  ['user', new RegExp(String.raw`[/\\](?:home|Users)[/\\]{1,2}${VALUE}`, 'g')],
  ['user', new RegExp(`(?:for user|valid user|llegal user|--user|--username|ogged in as) ${VALUE}`, 'g')],
  [
    'user',
    new RegExp(String.raw`(?:for|[Uu]ser) ([\w.-]{2,40})(?: from (?=[\d${BLANK}]|\S+[.:]\w)| logged |\(uid)`, 'g'),
  ],
  ['user', new RegExp(String.raw`sudo(?:\[\d+\])?: +${VALUE} :`, 'g')],
  ['user', / - ([\w.-]{2,40}) \[\d\d\//g],
  [
    'user',
    new RegExp(String.raw`@(?<=(?:^|[\s"'<([=,;:])([\w.-]{2,40})'?@)(?='?[a-zA-Z${BLANK}]|'?\d+\.\d+\.\d+\.\d)`, 'gm'),
  ],
  ['host', new RegExp(`(?:${KEYS.host})${IS}${VALUE}`, 'gi')],
  ['host', new RegExp(`://(?:${BLANK}@)?${VALUE}`, 'g')],
  ['host', new RegExp(String.raw`@(?<=[\w'${BLANK}]@)'?${VALUE}`, 'g')],
  ['host', new RegExp(String.raw`\\\\(?<=[\s"']\\\\)${VALUE}\\`, 'g')],
  // The field after syslog's time, and before its program.
  [
    'host',
    /:\d\d(?<=(?:[a-z]{2} [ \d]?\d |\dT)\d\d:\d\d:\d\d)(?:[.+Z-][\d:+Z-]*)? ([a-z][\w.-]+) [\w./-]+(?:\[\d+\])?: /g,
  ],
  // What is left of a host whose domain is listed.
  ['host', new RegExp(String.raw`\.${BLANK}(?<=[\s"'=/@([]([a-z]+[\d-][\w-]{0,40})\.${BLANK})`, 'g')],
];

const keyOf = (role: Role): RegExp => new RegExp(`^(?:\\w+[_. ])?(?:${KEYS[role]})$`, 'i');
const COLUMNS: readonly (readonly [Role, RegExp])[] = (['user', 'host', 'person'] as const).map((role) => [
  role,
  keyOf(role),
]);

/** Whether the text ends in a key whose value is a person. */
export const BEFORE_PERSON: RegExp = new RegExp(`(?:${KEYS.person}|\\bfrom|\\bto|\\bcc|-by)["']? ?[:=>] *["']?$`, 'i');

export function findCued(passage: Passage, note: Note): void {
  for (const [role, cue] of CUES)
    for (let match = cue.exec(passage.text); match !== null; match = cue.exec(passage.text))
      note(role, match[1], passage, match.index);
}

/** Reads the columns of one table whose headers say what they hold. */
export class Columns {
  private roles: (Role | undefined)[] | undefined;
  private cell = /$/g;

  find(passage: Passage, note: Note): void {
    let index = 0;
    if (this.roles?.every((role) => role === undefined)) return;
    for (const line of passage.text.split('\n')) {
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
    this.roles = this.cellsOf(line).map((name) => COLUMNS.find(([, key]) => key.test(name))?.[0]);
  }

  private cellsOf(line: string): string[] {
    return Array.from(line.matchAll(this.cell), ([, quoted, plain]) => (quoted ?? plain).trim());
  }
}
