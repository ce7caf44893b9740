// A mail or a mailbox as an archive. Its members are the attachments; its headers and texts count as its own.
import { addTotals, totalsOf } from '../../core/stats/summarize.js';
import { addWarning, newTally, type Tally } from '../../core/stats/tally.js';
import type { Opened, Unpacking } from '../archive/mask-archive.js';
import type { Archive, Member } from '../archive/member.js';
import { chunksOf, inMemory } from '../archive/spool.js';
import type { Recorder } from '../files/context.js';
import { Charsets } from './charsets.js';
import { type Attachment, MessageMasker } from './message.js';
import { LEAD, messagesOf } from './recognise.js';
import { scratch } from './scratch.js';
import { Search } from './search.js';

const TNEF = 0x789f3e22;
const TNEF_PROBLEM = "this is Outlook's TNEF, whose text cannot be seen; unpack it first, or export the mail as MIME";

function memberOf(attachment: Attachment): Member {
  const { path, bytes } = attachment;
  return {
    name: path,
    kind: 'other',
    problem: bytes.length >= 4 && bytes.readUInt32BE(0) === TNEF ? TNEF_PROBLEM : undefined,
    content: () => chunksOf(inMemory(bytes)),
    prepare: () => async (body) => {
      attachment.result = body?.hasChanged ? Buffer.from(body.bytes.read(0, body.bytes.size)) : bytes;
    },
  };
}

/** A mailbox may have any number of attachments, so only one with a warning or a failure gets a line in the sidecar. */
function recorderFor({ bundles, context }: Unpacking, mail: Tally): Recorder {
  const { catalog } = context.compilation;
  return async (job, work) => {
    const tally = newTally(() => {});
    let failure: { error: unknown } | undefined;
    try {
      await work(tally);
    } catch (error) {
      failure = { error };
    }
    // Its bytes are among the mail's.
    const totals = totalsOf(catalog, { ...tally, bytesIn: 0, bytesOut: 0, warnings: [] });
    if (failure === undefined && tally.warnings.length === 0) return addTotals(catalog, mail, totals);
    return bundles.record(job, async (listed) => {
      addTotals(catalog, listed, totals);
      for (const warning of tally.warnings) addWarning(listed, warning);
      if (failure !== undefined) throw failure.error;
    });
  };
}

export function openMail(unpacking: Unpacking, opened: Opened): Archive {
  const { bundles, context } = unpacking;
  const { name, content, output, tally } = opened;
  const search = new Search(unpacking, opened);
  const charsets = new Charsets(context.compilation.settings.encoding, search);
  // The patterns that include have chosen the mail, and do not choose among its attachments.
  const isExcluded = (file: string): boolean => !bundles.filter.keepsNamed(file.replace(/^.*[/\\]/s, ''));
  const mail = { name, search, charsets, isExcluded };

  async function* members(): AsyncGenerator<Member> {
    const room = scratch();
    let count = 0;
    for await (const messages of messagesOf(name, content.chunks)) {
      for (const message of messages) {
        const isInMailbox = count++ > 0 || message.replace(LEAD, '').startsWith('From ');
        const masker = new MessageMasker(message, isInMailbox ? `${count}/` : '', mail);
        tally.bytesIn += message.length;
        if (search.hasUnreported) await search.report();
        for (const attachment of masker.attachments) {
          if (attachment.name && isExcluded(attachment.name)) {
            bundles.noteExcluded(`${name}!${attachment.path}`);
            unpacking.changes++;
          } else yield memberOf(attachment);
        }
        if (output === undefined) continue;
        const written = masker.write();
        const bytes = room(written.length);
        output.write(bytes.subarray(0, bytes.write(written, 'latin1')));
        tally.bytesOut += written.length;
      }
      await output?.drain();
    }
  }

  return { members: members(), declaredSize: 0, copiesUnchanged: true, record: recorderFor(unpacking, tally) };
}
