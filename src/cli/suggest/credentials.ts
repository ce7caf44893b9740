// Keeps credentials out of the suggestions, also where they come again with nothing to mark them.
import { unescapeTerm } from '../../core/compile/unescape.js';
import { WordFilter } from './hashed-words.js';
import { BLANK } from './remainder.js';
import { ORDINARY } from './vocabulary.js';

/** A longer one is a key or a whole header, whose words say nothing of it. */
const LONGEST_PASSWORD = 80;
const SHORTEST_WORD = 4;
const WORD = /[\p{L}\p{N}]+/gu;

const wordsOf = (text: string): string[] => text.toLowerCase().match(WORD) ?? [];

/** What no detector is sure of, but may be a credential. Each alternative has one group, which ends it. */
const DOUBTFUL = new RegExp(
  [
    // A URL's userinfo, whose password may hold any sign.
    /:\/\/([^\s/@:"]{0,200}:(?!\d+[/"])[^\s"]{1,200}|[^\s/"]{1,200})(?=@)/,
    // The same with no scheme, as in a DSN.
    /:(?<=\w:)(?<!\b(?:mailto|sips?|xmpp|smtp|from|to|cc|user|e?mail|rfc822):)([^\s:@"<[/]{1,80})(?=@)/,
    /p(?:ass(?:word|phrase|code|wort|wd)|wd?)(?: (?:for|of) \S{1,80})?(?: is| was| ist| set to| changed to):? ["'“]?([^\s"']{1,80})/,
  ]
    .map(({ source }) => source)
    .join('|'),
  'gi',
);

export class Credentials {
  private readonly wholes: WordFilter = new WordFilter();
  private readonly words: WordFilter = new WordFilter();

  add(credential: string): void {
    if (credential.length > LONGEST_PASSWORD * 4) return;
    for (const form of [credential, ...unescapeTerm(credential)]) {
      const words = wordsOf(form);
      this.wholes.add(words.join(' '));
      if (form.length > LONGEST_PASSWORD) continue;
      // A value with spaces is often a sentence that follows a word such as "token:".
      if (/\s/.test(form.trim())) this.wholes.add(wordsOf(form.trim().split(/\s/, 1)[0]).join(' '));
      else for (const word of words) if (word.length >= SHORTEST_WORD) this.words.add(word);
    }
  }

  withoutDoubtful(text: string): string {
    return text.replace(DOUBTFUL, (match: string, userinfo?: string, password?: string, told?: string): string => {
      const hidden = (userinfo ?? password ?? told) as string;
      if (userinfo === undefined) this.add(hidden);
      else if (userinfo.includes(':')) this.add(userinfo.slice(userinfo.indexOf(':') + 1));
      return match.slice(0, -hidden.length) + BLANK;
    });
  }

  /** Whether a term is a word of a credential, or holds a whole one that is no ordinary word. */
  betrays(term: string): boolean {
    const words = wordsOf(term);
    if (words.join('').length < 2) return false;
    if (this.words.has(words.join(' ')) || this.wholes.has(words.join(' '))) return true;
    return words.some((_, first) =>
      words.slice(first, first + 8).some((_word, more) => {
        const phrase = words.slice(first, first + more + 1).join(' ');
        return phrase.length >= SHORTEST_WORD && !ORDINARY.has(phrase) && this.wholes.has(phrase);
      }),
    );
  }
}
