// Passwords with no name beside them, which the command, the statement or the line that they stand in gives away.

import { inAnyCase, writtenShape } from '../dfa/written-shape.js';
import type { Expression, LineMatch, Sequel, Span } from '../expression.js';
import type { Fields } from './fields.js';
import { wordAt } from './text-values.js';

/** Between two arguments, in a shell or in a list of strings. */
const GAP = String.raw`(?:[ \t]+|["'], *)`;
/** An option whose value is the next argument, or follows at once. */
const option = (names: string): string => String.raw`[\s"'](?:${names})(?:${GAP}(?!["']?-)|=|(?![\s,-]|["'][,\]]))`;
/** Alone, it asks for the password. The words are those of `find`, after a folder of the command's name. */
const ATTACHED_P = String.raw`[\s"']-p(?!(?:rint[0f]?|erm|ath|rune)\b|["'](?:[,\]]|\s|$))`;

/** The commands, what leads up to the argument, and the sign in it after a user's name. */
const COMMANDS: readonly [commands: string, lead: string, afterUser?: string][] = [
  ['mysql(?:dump|admin|import|show|check|binlog|pump|sh)?|mariadb(?:-dump|-admin)?|7z[az]?|unrar', ATTACHED_P],
  ['curl', option('-[fiksvILS]*[uU]|--(?:proxy-)?user(?![\\w-])'), ':'],
  // A later -p is the port of ssh.
  ['sshpass', `^(?: +-v)?(?:["'], *)?${option('-p')}`],
  ['(?:docker|podman|buildah|skopeo|nerdctl|oras|registry|oc|az|cf) login', option('-p')],
  ['mongo(?:sh|dump|restore|export|import)?|cqlsh', option('-p')],
  ['(?:redis|valkey)-cli', option('-a')],
  ['sqlcmd|bcp|ipmitool|mosquitto_[ps]ub|(?:un)?zip', option('-P')],
  ['ldap(?:search|add|modify|delete|passwd|whoami)', option('-[xLZ]*w')],
  ['smbclient|rpcclient', option('-U|--user'), '%'],
  ['sqlplus|expdp|impdp', String.raw`\s(?=["']?\w+/)`, '/'],
  ['openssl', String.raw`\s-pass(?:in|out)? +(?=["']?pass:)`, ':'],
  ['htpasswd', String.raw`^(?=.* -[a-zA-Z]*b).*? (?=(?:"[^"]*"|'[^']*'|[^\s"'>]+)["']?\s*(?:$|\d?>))`],
];

const QUOTED = String.raw`'((?:[^'\\]|\\.|'')+)'|"([^"]+)"`;

/** The shape of a telling part, and a pattern of which the group that takes part is the password. */
const STATEMENTS: readonly [shape: string, pattern: RegExp][] = [
  [
    `${inAnyCase('identified')} +(?:${['by', 'with', 'via'].map(inAnyCase).join('|')}) `,
    new RegExp(
      String.raw`(?<=\b(?:user|grant|role)\b.{1,400}|^\s{0,64}|['"\x60] )identified +(?:(?:with|via) +\S+ +(?:by|as|using)|by(?: +password| +values)?) +(?:${QUOTED})`,
      'dgi',
    ),
  ],
  // Oracle needs no quotes.
  ['IDENTIFIED BY ', /IDENTIFIED BY (?!PASSWORD\b|RANDOM\b|VALUES\b)([A-Za-z][\w$#]*)/dg],
  ['PASSWORD(?:\\(| FOR )', new RegExp(String.raw`PASSWORD(?:\(| FOR \S+ *= *)(?:${QUOTED})`, 'dg')],
  ['\\| *(?:sudo )?chpasswd', /echo +(?:'[\w.-]+:([^']+)'|"[\w.-]+:([^"]+)"|[\w.-]+:(\S+)) *\| *(?:sudo )?chpasswd/dg],
  [
    '\\| *sudo -S|--password-stdin|passwd --stdin',
    /echo +(?:-n +)?(?:'([^']+)'|"([^"]+)"|([^\s"'|]+)) *\| *(?:sudo -S|[^|]{0,200}(?:--password-stdin|passwd --stdin))/dg,
  ],
  // HAProxy's page of statistics, and the users of Redis and of its Sentinel.
  ['stats[ \\t]+auth[ \\t]', /\bstats[ \t]+auth[ \t]+[^\s:]+:(\S+)/dg],
  [' o(?:n|ff) (?:[^ ]+ )?>', /(?<=\b(?:user|SETUSER|setuser) \S+ o(?:n|ff) (?:\S+ ){0,8})>([^\s"']+)/dg],
  ['sentinel auth-pass ', /\bsentinel auth-pass \S+ (?:"([^"]+)"|(\S+))/dg],
  // A line of .pgpass: host, port, database, user and password.
  [
    ':(?:\\d{4}\\d?|\\*):[A-Za-z_*][\\w.-]*:[A-Za-z_*][\\w.@-]*:',
    /^[\w.*/-]+:(?:\d{4,5}|\*):[A-Za-z_*][\w.-]*:[A-Za-z_*][\w.@-]*:((?:[^\s:\\]|\\.)+)$/dg,
  ],
  // The hashes of crypt(3), as in shadow and htpasswd, and those of LDAP, PostgreSQL and Django.
  [
    '\\$(?:[1567yPH]|2[abxy]|gy|apr1|argon2i?d?|scrypt)\\$',
    /(\$(?:[1567yPH]|2[abxy]|gy|apr1|argon2i?d?|scrypt)\$(?:[\w./+=,-]{1,64}\$\$?){0,4}[A-Za-z\d./+]{22,})/dg,
  ],
  ['[{](?:S?SHA\\d*|S?MD5)[}]', /(\{(?:S?SHA\d*|S?MD5)\}[A-Za-z\d+/]{22,}=*)/dg],
  ['SHA-256\\$|_sha\\d+\\$', /((?:SCRAM-SHA-256|pbkdf2_sha\d+)\$\d+[:$][\w+/=$:]{22,})/dg],
];

/** In characters: how far after a command its password is sought. */
const LONGEST_COMMAND = 4096;
/** Up to a pipe or the next command, over lines that end in a backslash. */
const ARGUMENTS = /^(?:(?<=[ =])(?:"[^"\n]*"|'[^'\n]*')|\\\r?\n|(?! (?:\||&&)|; )[^\r\n])*/;
/** Ports or ids, as in `docker run --name mysql -p3306:3306`. */
const NUMBERS = /^(?:[\d.]+:)+\d+(?:\/\w+)?$/;

const NAMES = COMMANDS.map(([commands]) => commands);
const COMMAND = new RegExp(String.raw`(?<![\w.-])(?:(${NAMES.join(')|(')}))(?:\.exe)?(?=[ \t]|["'],)`, 'g');
const LEADS = COMMANDS.map(([, lead]) => new RegExp(lead));

const groupOf = (found: RegExpExecArray): number => found.findIndex((text, index) => index > 0 && text !== undefined);

function passwordIn(text: string, row: number): Span | undefined {
  const lead = LEADS[row].exec(text);
  if (lead === null) return undefined;
  let [start, end, isQuoted] = wordAt(text, lead.index + lead[0].length);
  const afterUser = COMMANDS[row][2];
  if (afterUser === undefined && NUMBERS.test(text.slice(start, end))) return undefined;
  if (afterUser !== undefined) {
    const sign = text.slice(start, end).indexOf(afterUser);
    if (sign < 0) return undefined;
    // No mask may take half of what reads as an escape.
    start += sign + Number(!/^%[\da-f]{2}/i.test(text.slice(start + sign, end)));
    if (!isQuoted) [start, end, isQuoted] = wordAt(text, start);
  }
  // The command may stand in the backticks of Markdown, or in a substitution.
  const closer = isQuoted ? '' : (/`[.,:)]*$|(?<!\(.*)\)$|^\\$/.exec(text.slice(start, end))?.[0] ?? '');
  return [start, end - closer.length];
}

const argumentsAt = (text: string, start: number): string =>
  (ARGUMENTS.exec(text.slice(start, start + LONGEST_COMMAND)) as RegExpExecArray)[0];

/** For a command whose line ends in a backslash. */
const passwordBelow =
  (row: number): Sequel =>
  (rest, isComplete) => {
    const text = argumentsAt(`\\${rest}`, 0).slice(1);
    const mayGoOn = !/[\r\n]./s.test(rest.slice(text.length)) && rest.length < LONGEST_COMMAND;
    return mayGoOn && !isComplete ? 'unfinished' : passwordIn(text, row);
  };

export function unnamedPasswords(fields: Fields, entry: number): Expression {
  const isMatch = (value: string): boolean => fields.isMatch(fields.secrets, value);
  const tellers = STATEMENTS.map(([shape]) => new RegExp(shape));

  function find(text: string, from: number): LineMatch[] {
    const matches: LineMatch[] = [];
    const add = (start: number, maskStart: number, maskEnd: number): void => {
      if (isMatch(text.slice(maskStart, maskEnd))) matches.push({ start, end: maskEnd, maskStart, maskEnd, entry });
    };
    COMMAND.lastIndex = from;
    for (let found = COMMAND.exec(text); found !== null; found = COMMAND.exec(text)) {
      const [row, at, end] = [groupOf(found) - 1, COMMAND.lastIndex, text.length];
      const own = argumentsAt(text, at);
      const span = passwordIn(own, row);
      if (span !== undefined) add(found.index, at + span[0], at + span[1]);
      else if (at + own.length === end && own.endsWith('\\'))
        matches.push({
          start: found.index,
          end,
          maskStart: end,
          maskEnd: end,
          entry,
          sequel: passwordBelow(row),
          isMatch,
        });
    }
    STATEMENTS.forEach(([, pattern], row) => {
      if (!tellers[row].test(text)) return;
      pattern.lastIndex = from;
      for (let found = pattern.exec(text); found !== null; found = pattern.exec(text))
        add(found.index, ...(found.indices as Span[])[groupOf(found)]);
    });
    return matches.sort((left, right) => left.start - right.start);
  }

  const commands = String.raw`(?:${NAMES.join('|')})(?:\.exe)?(?:[ \t]|["'],)`;
  const shape = [commands, ...STATEMENTS.map(([telling]) => telling)].join('|');
  return { find, longest: Infinity, shape: writtenShape(shape, true), hasSequels: true };
}
