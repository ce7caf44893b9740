// Joins the copier of values to a masker's engine.
import type { Sniffer } from '../encoding/sniff.js';
import { type Engine, warnerFor } from '../engine/engine.js';
import { isOfUnreadPlan } from '../match/fields/unread-plans.js';
import type { Strings } from '../stream/strings.js';
import { maskBytes } from '../stream/whole-bytes.js';
import { ValueCopier } from '../values/copier.js';
import type { ValueMasks } from '../values/masks.js';
import { restoreInUrls } from '../values/restore-urls.js';
import type { Usage } from './usage.js';

/** `plain` reads its strings as text, whatever the masker's format. */
export function valueMasksOf(
  engine: Engine,
  plain: Strings,
  sniff: Sniffer,
  { tally }: Usage,
  keepsKeys: boolean,
): ValueMasks {
  const { fields, restores = false } = engine;
  // What is located is JSON whose marks have been read, and each of its strings is searched again on its own.
  const warnOfJson = (message: string): void => {
    if (!isOfUnreadPlan(message)) warnerFor(engine, undefined)(message);
  };
  return {
    keepsKeys,
    restores,
    root: fields?.root,
    secrets: fields?.credentialEntry === undefined ? undefined : fields.secrets,
    text(text, place): string {
      if (restores) return restoreInUrls(text, plain.edits(text));
      return place?.entry === undefined ? plain.mask(text, tally) : plain.maskAt(text, place, tally);
    },
    bytes: (bytes) => maskBytes(engine, sniff, bytes, tally),
    locate: (text) => plain.locate(text, warnOfJson).filter(({ entry }) => !fields?.entries.has(entry)),
  };
}

export const copyValue = (masks: ValueMasks, value: unknown): unknown =>
  new ValueCopier(masks).copyAll(value, masks.root, 0);
