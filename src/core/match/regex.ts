// Regular expressions, a line at a time. A line that is too long to hold is searched in overlapping segments.
import { figure } from '../dictionary/limits.js';
import { option, type WarnAt } from '../errors.js';
import { CR, LF } from '../text/constants.js';
import type { Folder } from '../text/folder.js';
import type { Dfa } from './dfa/dfa.js';
import type { Expression, Span } from './expression.js';
import { hasOddByte, type RegexText, regexText } from './regex-text.js';
import { withSequel } from './sequel.js';
import { addBetweenEscapes, characterAt, type Matcher, type Reading, type Window } from './window.js';

const SEGMENT = 256 * 1024;
/** In bytes: the overlap of segments, and so the longest match that is sure to be found in an over-long line. */
const LONGEST_SURE_MATCH = 64 * 1024;
const LONG_LINE =
  `a line is over ${figure(SEGMENT + LONGEST_SURE_MATCH)} bytes long, and in such a line a regex match or a field of over ` +
  `${figure(LONGEST_SURE_MATCH)} bytes may be missed or cut short; break the line`;
const TRY_JSON = `, or use ${option('format', 'json')}`;

/** NUL parts values and decoded stretches, and no match crosses it in plain text either. */
const endsLine = (byte: number): boolean => byte <= CR && (byte === LF || byte === CR || byte === 0);

/**
 * The DFA's first shapes are those of its expressions. Unlike the other matchers it has a state for each stream, so
 * that no line is searched twice.
 */
export class RegexMatcher implements Matcher {
  private readonly expressions: readonly Expression[];
  private readonly dfa: Dfa;
  private readonly separator: number;
  private readonly folder: Folder;
  private readonly reading: Reading;
  private readonly warn: WarnAt;
  /** The offset of the next line or segment. */
  private next = 0;
  /** Inside a long line: for each expression, the offset at which its last match ended. */
  private resumes: number[] | undefined;
  /** Start, end and entry of the hits that another matcher may still hold back, as offsets. */
  private hits: number[] = [];
  /** The line in hand must be searched again when more lines have come. */
  private awaitsSequel = false;
  /** For each expression, the address at which its shape first ends in the line in hand, or 0. */
  private readonly firstEnds: number[];

  constructor(expressions: readonly Expression[], dfa: Dfa, folder: Folder, reading: Reading, warn: WarnAt) {
    this.expressions = expressions;
    this.firstEnds = expressions.map(() => 0);
    this.dfa = dfa;
    this.separator = reading === 'values' || reading === 'stretches' ? 0 : LF;
    this.folder = folder;
    this.reading = reading;
    this.warn = warn;
  }

  scan(window: Window): void {
    const { from, limit, origin, calls } = window;
    if (this.hits.length > 0)
      this.hits = this.hits.filter((_, index, hits) => hits[index - (index % 3)] >= from + origin);
    const { firstEnds } = this;
    let start = this.next - origin;
    const list = this.dfa.endsIn(window);
    for (let item = 0; start < limit; ) {
      while (
        item < list.length &&
        (list[item] <= start || this.dfa.shapesOf(list[item + 1])[0] >= this.expressions.length)
      )
        item += 2;
      if (this.resumes === undefined)
        start = this.lineStart(window, start, item < list.length ? list[item] - 1 : limit);
      const stop = Math.min(limit, start + SEGMENT + LONGEST_SURE_MATCH);
      const end = this.lineEnd(window, start, stop);
      if (end === limit && !window.isLast) break;
      if (end < stop || end === limit) {
        let hasShape = false;
        firstEnds.fill(0);
        for (; item < list.length && list[item] <= end; item += 2)
          for (const shape of this.dfa.shapesOf(list[item + 1])) {
            if (shape >= firstEnds.length) break;
            firstEnds[shape] ||= list[item];
            hasShape = true;
          }
        const hitsBefore = this.hits.length;
        this.awaitsSequel = false;
        if (end > start && (hasShape || this.resumes !== undefined))
          this.search(window, start, end, end, this.resumes === undefined ? firstEnds : undefined);
        if (this.awaitsSequel) {
          this.hits.length = hitsBefore;
          break;
        }
        this.resumes = undefined;
        start = end + 1;
      } else {
        start = this.searchSegment(window, start, end);
      }
    }
    this.next = start + origin;
    if (!window.isLast) calls.holdFrom(start);
    const { hits } = this;
    for (let index = 0; index < hits.length; index += 3)
      addBetweenEscapes(window, hits[index] - origin, hits[index + 1] - origin, hits[index + 2]);
  }

  private lineEnd({ bytes, words }: Window, start: number, stop: number): number {
    let at = start;
    while (at < stop && !endsLine(bytes[at]))
      if ((++at & 3) === 0) while (at + 4 <= stop && !hasOddByte(words[at >> 2])) at += 4;
    return at;
  }

  /** The start of the line that holds `at`, or `first` if that is later. */
  private lineStart({ bytes, words }: Window, first: number, at: number): number {
    let start = at;
    while (start > first && !endsLine(bytes[start - 1]))
      if ((--start & 3) === 0) while (start - 4 >= first && !hasOddByte(words[(start >> 2) - 1])) start -= 4;
    return start;
  }

  /** Returns where the next segment starts. */
  private searchSegment(window: Window, start: number, end: number): number {
    if (this.reading !== 'probe')
      this.warn(this.reading === 'values' ? LONG_LINE : LONG_LINE + TRY_JSON, start + window.origin);
    const next = characterAt(window, start + SEGMENT);
    const resumes = this.search(window, start, next, characterAt(window, end - 4));
    this.resumes = resumes;
    return next;
  }

  /**
   * Records the matches that start before `startsBefore`, and returns where each expression's last one ended. With
   * `firstEnds`, only the expressions whose shapes first end at those addresses are tried.
   */
  private search(
    window: Window,
    start: number,
    startsBefore: number,
    end: number,
    firstEnds?: readonly number[],
  ): number[] {
    const { resumes, expressions } = this;
    // A segment is searched with a character before it, so that ^ and \b mean what they would in the whole line.
    const line = regexText(window, this.folder, resumes === undefined ? start : characterAt(window, start - 1), end);
    const ends: number[] = [];
    for (let index = 0; index < expressions.length; index++) {
      if (firstEnds?.[index] === 0 || (this.reading === 'probe' && !expressions[index].hasSequels)) continue;
      const earliest = line.isPlain ? (firstEnds?.[index] ?? start) - expressions[index].longest : start;
      const first = Math.max(start, earliest, (resumes?.[index] ?? 0) - window.origin);
      ends[index] = this.searchWith(expressions[index], line, first, startsBefore, window);
    }
    return ends;
  }

  private searchWith(
    expression: Expression,
    line: RegexText,
    first: number,
    startsBefore: number,
    window: Window,
  ): number {
    const { origin } = window;
    let index = line.isPlain ? Math.min(line.text.length, first - line.startOf(0)) : 0;
    while (index < line.text.length && line.startOf(index) < first) index++;
    let lastEnd = first;
    const warn: WarnAt = (message, at = 0) => this.warn(message, line.startOf(at) + origin);
    const { partsCells } = window;
    const endsCell = partsCells && ((at: number): boolean => partsCells(line.startOf(at) + origin));
    for (const match of expression.find(line.text, index, warn, endsCell)) {
      const { start, end, maskStart, maskEnd, entry } = match;
      if (line.startOf(start) >= startsBefore) break;
      const own: Span | undefined = maskEnd > maskStart ? [line.startOf(maskStart), line.endOf(maskEnd)] : undefined;
      const spans =
        match.sequel === undefined
          ? own && [own]
          : withSequel(window, match, own, line.startOf(line.text.length), this.separator, this.warn);
      if (spans === 'unfinished') this.awaitsSequel = true;
      if (spans === 'unfinished' || !spans?.length) continue;
      lastEnd = line.endOf(end);
      for (const span of spans) this.hits.push(span[0] + origin, span[1] + origin, entry);
    }
    return lastEnd + origin;
  }
}
