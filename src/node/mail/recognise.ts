// Tells mail from other text by its opening, and cuts a mailbox into its messages.
import { MaskpipeError, option } from '../../core/errors.js';
import { asBuffer, ByteReader } from '../files/byte-reader.js';
import type { Chunks } from '../files/input.js';

const OPENING_BYTES = 64 * 1024;
const LONGEST_MESSAGE = 256 * 2 ** 20;
/** What editors and exporters put before the first line. */
export const LEAD: RegExp = /^(?:\xef\xbb\xbf)?[\r\n]*/;
const FIRST_LINE = /^(?:From |[!-9;-~]+[ \t]*:)[^\r\n]*\r*(?:\n|$)/;
const MAIL_FIELD =
  /^(?:from|to|cc|subject|date|received|message-id|mime-version|content-type|content-transfer-encoding|return-path|delivered-to)[ \t]*:/im;
/** A sentence may begin with "From" too, but it has neither a time in it nor a header after it. */
const SEPARATOR = /From (?:[^\n]* \d\d?:\d\d[^\n]*\d{4}|[^\n]*\n[!-9;-~]+:)/y;
/** Enough to hold a separator and the name of the field after it. */
const SEPARATOR_REACH = 2048;

/** The chunks are those that were given, from the start. */
export async function recognise(given: Chunks): Promise<{ isMail: boolean; chunks: Chunks }> {
  const reader = new ByteReader(given);
  const opening = (await reader.peek(OPENING_BYTES)).toString('latin1').replace(LEAD, '');
  const [header] = opening.split(/\n\r?\n/, 1);
  async function* chunks(): Chunks {
    try {
      yield* reader.stream();
    } finally {
      reader.close();
    }
  }
  return { isMail: FIRST_LINE.test(header) && MAIL_FIELD.test(header), chunks: chunks() };
}

function separatorAfter(text: string, from: number): number {
  for (let at = text.indexOf('\nFrom ', from); at >= 0; at = text.indexOf('\nFrom ', at + 1)) {
    SEPARATOR.lastIndex = at + 1;
    if (SEPARATOR.test(text)) return at + 1;
  }
  return text.length;
}

/** Where the message at `start` ends. A mailbox that states lengths need not quote "From" in its bodies. */
function endOfMessage(text: string, start: number, isLast: boolean): number {
  const end = separatorAfter(text, start);
  const message = text.slice(start, end);
  const blank = /\n\r?\n/.exec(message);
  const length = blank && /\ncontent-length: *(\d{1,8})\r?$/im.exec(message.slice(0, blank.index));
  const stated = length ? start + blank.index + blank[0].length + Number(length[1]) : 0;
  if (stated <= end) return end;
  if (!isLast && stated + SEPARATOR_REACH > text.length) return text.length;
  const next = separatorAfter(text, stated - 1);
  return stated <= text.length && next - stated <= 2 ? next : end;
}

/** Yields the messages that are whole so far, with a character for each byte. Together they are all of the input. */
export async function* messagesOf(name: string, chunks: Chunks): AsyncGenerator<string[]> {
  let held = '';
  /** A long message is looked through again only when it has doubled. */
  let due = 0;
  const cut = (isLast: boolean): string[] => {
    const messages: string[] = [];
    const first = (LEAD.exec(held) as RegExpExecArray)[0].length;
    const isMailbox = held.startsWith('From ', first);
    let start = 0;
    while (start < held.length) {
      const end = isMailbox ? endOfMessage(held, Math.max(start, first), isLast) : held.length;
      if (end - start > LONGEST_MESSAGE) {
        const problem = `a message is over ${LONGEST_MESSAGE / 2 ** 20} MiB; mask its attachments as files, or use ${option('format', 'text')}`;
        throw new MaskpipeError('UNSUPPORTED_INPUT', `${name}: ${problem}`);
      }
      if (!isLast && end + SEPARATOR_REACH > held.length) break;
      messages.push(held.slice(start, end));
      start = end;
    }
    held = held.slice(start);
    due = Math.min(held.length * 2, LONGEST_MESSAGE);
    return messages;
  };
  for await (const chunk of chunks) {
    for (let at = 0; at < chunk.length; at += OPENING_BYTES) {
      held += asBuffer(chunk).toString('latin1', at, at + OPENING_BYTES);
      if (held.length > due) yield cut(false);
    }
  }
  yield cut(true);
}
