// Tells a file's format from its name.
import path from 'node:path';
import type { Compilation } from '../../core/compile/compilation.js';
import type { Layout } from '../../core/stream/scanner.js';
import type { Job } from './plan.js';

const JSON_EXTENSIONS: readonly string[] =
  '.json .jsonl .ndjson .har .ipynb .geojson .topojson .cast .sarif .jsonld'.split(' ');
/** What compression, rotation and backups add to a name: `.json.1`, `.json-20240131.gz`, `.csv.bak`. */
const ADDED_ENDINGS = /(?:\.(?:gz|zst|xz|bz2|bak|old|orig)|[._-]\d[\d_T:-]*|~)$/i;

function extensionOf(name: string): string {
  const shorter = name.replace(ADDED_ENDINGS, '');
  return shorter === name ? path.extname(name).toLowerCase() : extensionOf(shorter);
}

const LAYOUTS: Readonly<Record<string, Layout>> = {
  ...Object.fromEntries(JSON_EXTENSIONS.map((extension): [string, Layout] => [extension, { format: 'json' }])),
  '.csv': { format: 'csv' },
  '.tsv': { format: 'csv', delimiter: '\t' },
};

export function layoutOf(job: Job, { settings: { format, columns, keepKeys } }: Compilation): Layout {
  const byName: Layout | undefined = LAYOUTS[extensionOf(job.path)];
  // In a tree, --columns is for its tables; the other files are masked whole.
  const assumed = columns.length > 0 && job.wasNamed ? 'csv' : 'text';
  return { ...byName, format: format ?? byName?.format ?? assumed, columns, keepKeys };
}
