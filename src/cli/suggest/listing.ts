// Writes a survey as a text dictionary.
import { figure } from '../../core/dictionary/limits.js';
import { lineOf } from '../../core/dictionary/text-format.js';
import { printable } from '../../core/text/printable.js';
import { counted } from '../counted.js';
import { type Candidate, merged, type Place } from './candidates.js';
import type { Survey } from './survey.js';
import { rankedUsers } from './users.js';

/** A detector finds them all, so a few show what they are. */
const MOST_VALUES = 10;

const HEADING: readonly string[] = [
  'What would remain and looks sensitive, best first. Delete what is harmless, and add the rest with -d.',
  'This is a list to review. It proves nothing: what is not here may be sensitive too.',
];

const comment = (text: string): string => `# ${printable(text.toWellFormed())}\n`;

/** `gaps` say what could not be read. `limit` is the most terms of one kind. */
export function listingOf(survey: Survey, gaps: readonly string[], limit: number | undefined, usual: number): string {
  const { hosts, users, people, credentials, detected, values, encoded, unreadRows } = survey;
  const at = ({ file, line }: Place): string => survey.shownPath(file) + (line > 0 ? `:${line}` : '');
  const listed = new Set<string>();
  let withheld = 0;

  function section(title: string, ranked: readonly Candidate[], most: number, areNames = false): string {
    const fresh = ranked.filter(({ term }) => printable(term) === term && !listed.has(term.toLowerCase()));
    const safe = fresh.filter(({ term }) => !credentials.betrays(term));
    withheld += fresh.length - safe.length;
    const entries = safe.slice(0, most).map(({ term, count, place }) => {
      const keepsCase = areNames && people.isAlsoWord(term);
      listed.add(term.toLowerCase());
      return `${comment(`${counted(count, 'time')}, as at ${at(place)}`)}${lineOf(term, keepsCase)}\n`;
    });
    if (safe.length > most) entries.push(comment(`${figure(safe.length - most)} more are not shown; raise --limit`));
    return entries.length === 0 && title.startsWith('==') ? '' : `\n${comment(title)}${entries.join('')}`;
  }

  const most = limit ?? usual;
  const sections = [
    section('== Hosts and domains', hosts.ranked(), most),
    section('== User names', rankedUsers(users), most),
    section('== Likely names', people.ranked(), most, true),
    ...Array.from(detected, ([name, { count, place }]) => {
      const title = `--detect ${name} would find ${figure(count)}, first at ${at(place)}`;
      const found = values.get(name);
      return section(
        found ? title : `${title}; they are never shown`,
        merged(found?.all() ?? []),
        limit ?? MOST_VALUES,
      );
    }),
  ].join('');
  const tables = [hosts.found, users, people.introduced, people.cells, people.others, ...values.values()];
  const notes = [
    ...gaps,
    encoded && `Not read: what looks like base64, ${counted(encoded.count, 'time')}, first at ${at(encoded.place)}.`,
    unreadRows && `Not read: the rows of SQL dumps that hold credentials, first in ${at(unreadRows)}.`,
    withheld > 0 && `Left out: ${counted(withheld, 'term')} that a credential also holds.`,
    tables.some(({ hasForgotten }) => hasForgotten) &&
      'There were too many candidates to keep. Rare ones may be missing, and counts may be too low.',
    sections === '' && 'There is nothing to suggest.',
  ].filter((note) => typeof note === 'string');
  return [...HEADING, ...notes].map(comment).join('') + sections;
}
