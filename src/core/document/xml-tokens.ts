// The tokens of XML, in a string that has a character for each byte.

const BLANK = '[ \\t\\r\\n]';
const NAME = '[A-Za-z_:\\x80-\\xff][\\w.:\\x80-\\xff-]*';
const LITERAL = `(?:"[^"]*"|'[^']*')`;
const sticky = (source: string): RegExp => new RegExp(source, 'y');
export const TAG_NAME: RegExp = sticky(NAME);
export const START_TAG: RegExp = sticky(`<${NAME}(?:${BLANK}+${NAME}${BLANK}*=${BLANK}*${LITERAL})*${BLANK}*/?>`);
export const END_TAG: RegExp = sticky(`</${NAME}${BLANK}*>`);
/** All the rest may be the opening of a tag. */
export const OPEN_TAG: RegExp = sticky(
  `</?(?:${NAME}(?:[^<>"']+(?![^<>"'])|${LITERAL})*(?:"[^"]*|'[^']*)?)?$|<![\\[A-Z-]{0,7}$`,
);
/** A DOCTYPE up to its subset, or a declaration in that. */
export const DECLARATION: RegExp = sticky(`<![A-Z]+(?:[^"'>[]+(?![^"'>[])|${LITERAL})*[>[]`);
export const DECLARED: RegExp = new RegExp(`${NAME}|${LITERAL}`, 'g');
export const SECTIONS = [
  ['<!--', '-->', 'comment'],
  ['<![CDATA[', ']]>', 'cdata'],
  ['<?', '?>', 'instruction'],
] as const;

/** What stands in place of a token's end. */
export const UNFINISHED = -1;
export const NOT_XML = -2;

export function endOfMatch(pattern: RegExp, bytes: string, at: number): number {
  pattern.lastIndex = at;
  return pattern.test(bytes) ? pattern.lastIndex : NOT_XML;
}
