// Tells a file's format from its name, or for an SQL dump from its first lines.
import path from 'node:path';
import type { Compilation } from '../../core/compile/compilation.js';
import { FORMAT_NAMES, FORMATS, type Layout } from '../../core/view/formats.js';
import type { Job } from './plan.js';

/** What compression, rotation and backups add to a name: `.json.1`, `.json-20240131.gz`, `.csv.bak`. */
const ADDED_ENDINGS = /(?:\.(?:gz|zst|xz|bz2|bak|backup|old|orig)|[._-]\d[\d_T:-]*|~)$/i;

function withoutEndings(name: string): string {
  const shorter = name.replace(ADDED_ENDINGS, '');
  return shorter === name ? name.toLowerCase() : withoutEndings(shorter);
}

const extensionOf = (name: string): string => path.extname(withoutEndings(name));

const formatsBy = (list: 'extensions' | 'names'): ReadonlyMap<string, Layout['format']> =>
  new Map(
    FORMAT_NAMES.flatMap((format) =>
      (FORMATS[format][list]?.match(/\S+/g) ?? []).map((each) => [each, format] as const),
    ),
  );

const FORMAT_BY_EXTENSION = formatsBy('extensions');
const FORMAT_BY_NAME = formatsBy('names');

/** A name such as `config` tells only with its folder, which may be the working one. */
function formatByName({ path: given, wasNamed }: Job): Layout['format'] | undefined {
  const steps = withoutEndings(wasNamed ? path.resolve(given) : given).split(/[\\/!]/);
  return FORMAT_BY_NAME.get(steps.slice(-2).join('/')) ?? FORMAT_BY_NAME.get(steps[steps.length - 1]);
}

export const mayBeMail = (job: Job, { settings }: Compilation): boolean =>
  (settings.format ?? FORMAT_BY_EXTENSION.get(extensionOf(job.path))) === 'mail';

/** No first line may wait for the second if lines are buffered. */
export const mayBeDump = ({ settings }: Compilation): boolean =>
  settings.format === undefined && !settings.lineBuffered;

const unlessMail = (format: Layout['format'] | undefined): Layout['format'] | undefined =>
  format === 'mail' ? undefined : format;

/** Mail is unpacked before this is asked, so what is left is an attachment, or no mail after all. */
export function layoutOf(job: Job, { settings: { format, columns, keepKeys, lineBuffered } }: Compilation): Layout {
  const extension = extensionOf(job.path);
  // In a tree, --columns is for its tables; the other files are masked whole.
  const assumed = columns.length > 0 && job.wasNamed ? 'csv' : job.isDump ? 'sql' : 'text';
  const layout = {
    format: unlessMail(format) ?? unlessMail(FORMAT_BY_EXTENSION.get(extension)) ?? formatByName(job) ?? assumed,
    columns,
    keepKeys,
    lineBuffered,
  };
  return extension === '.tsv' ? { ...layout, delimiter: '\t' } : layout;
}
