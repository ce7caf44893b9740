import { figure } from '../../core/dictionary/limits.js';
import { printable } from '../../core/text/printable.js';
import { loadCrypto } from '../../node/libraries.js';
import { type Concerns, concernsOf, LEFT_OUT, MAY_BE_MISSED } from './concerns.js';
import { type PageTable, runPage } from './page-script.js';
import { PAGE_STYLE } from './page-style.js';
import { aboutRun, type BriefFile, labelOf, NAMES_ALONE, namesAlone, type Report, totalsOf } from './report.js';

const MOST_BARS = 10;
const PAGE_ROWS = 100;
/** So that the totals are not far below. */
const OPENING_ROWS = 10;

const escaped = (text: string): string => printable(text).replace(/[&<>"']/g, (char) => `&#${char.charCodeAt(0)};`);

function chart(title: string, counts: readonly (readonly [string, number])[]): string {
  const top = counts.toSorted((left, right) => right[1] - left[1]).slice(0, MOST_BARS);
  const bars = top.map(([name, count]) => {
    const bar = `<span class="bar" style="width:${((count / Math.max(1, top[0][1])) * 100).toFixed(1)}%"></span>`;
    return `<li><bdi title="${escaped(name)}">${escaped(name)}</bdi>${bar}<span class="number">${figure(count)}</span></li>`;
  });
  return top.length === 0 ? '' : `<section><h2>${title}</h2><ol>${bars.join('')}</ol></section>`;
}

/** Leaves out the columns of text that are empty in every row. */
function tableOf(id: string, columns: readonly string[], rows: (string | number)[][], pageRows = PAGE_ROWS): PageTable {
  const isUsed = columns.map((_, column) => column === 0 || rows.some((row) => row[column] !== ''));
  const used = <T>(cells: readonly T[]): T[] => cells.filter((_, column) => isUsed[column]);
  return {
    id,
    pageRows,
    columns: used(columns),
    rows: rows.map((row) => used(row).map((cell) => (typeof cell === 'string' ? printable(cell) : cell))),
  };
}

type Titled = [title: string, table: PageTable];

function openingTables({ omissions, kinds, warnings }: Concerns): Titled[] {
  const tables: Titled[] = [
    [LEFT_OUT, tableOf('omissions', ['File', 'Why'], omissions, OPENING_ROWS)],
    ['Kinds of warning', tableOf('kinds', ['Warning', 'Count'], kinds, OPENING_ROWS)],
    [MAY_BE_MISSED, tableOf('warnings', ['File', 'Warning'], warnings, OPENING_ROWS)],
  ];
  return tables.filter(([, { rows }]) => rows.length > 0);
}

function tablesOf({ stats, unmatched }: Report): Titled[] {
  const terms = stats.terms.map(({ term, category = '', count }) => [term, category, count]);
  const files = stats.files.map((file: BriefFile) => [
    labelOf(file),
    file.error === undefined ? '' : LEFT_OUT,
    file.terms[0]?.term ?? '',
    file.bytesIn,
    file.termsMatched ?? file.terms.length,
    file.replacements,
  ]);
  const tables: Titled[] = [
    ['Terms', tableOf('terms', ['Term', 'Category', 'Count'], terms)],
    ['Files', tableOf('files', ['File', 'State', 'Top term', 'Bytes', 'Terms', 'Count'], files)],
  ];
  const names = namesAlone(stats);
  if (names.length > 0) tables.splice(1, 0, ['Names alone', tableOf('names', [NAMES_ALONE, 'Of', 'Count'], names)]);
  if (stats.excluded)
    tables.push([
      'Excluded',
      tableOf(
        'excluded',
        ['File'],
        stats.excluded.map((path) => [path]),
      ),
    ]);
  const unused = unmatched?.map(({ term, category = '', source }) => [term, category, source]);
  return unused === undefined
    ? tables
    : [...tables, ['Never matched', tableOf('unmatched', ['Term', 'Category', 'Source'], unused)]];
}

function tableFrame(title: string, { id, columns, rows }: PageTable): string {
  const heads = columns.map(
    (name, column) => `<th scope="col" class="${typeof rows[0]?.[column]}"><button type="button">${name}</button></th>`,
  );
  return `<section id="${id}"><div class="tools"><h2>${title}</h2><output></output>
<button type="button" class="previous">Previous</button><button type="button" class="next">Next</button>
<input type="search" placeholder="Filter" aria-label="Filter: ${title}"></div>
<table aria-label="${title}"><thead><tr>${heads.join('')}</tr></thead><tbody></tbody></table></section>`;
}

const framesOf = (tables: readonly Titled[]): string =>
  tables.map(([name, table]) => tableFrame(name, table)).join('\n');

export function* reportAsHtml(report: Report): Generator<string> {
  const { stats, title } = report;
  const concerns = concernsOf(stats);
  const [opening, tables] = [openingTables(concerns), tablesOf(report)];
  const script = `(${runPage})();`;
  const scriptHash = loadCrypto().createHash('sha256').update(script).digest('base64');
  const topTerms = stats.terms.map(({ term, count }): [string, number] => [term, count]);
  yield `<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-${scriptHash}'">
<title>maskpipe report: ${escaped(title)}</title><style>${PAGE_STYLE}</style></head>
<body><header><h1>What maskpipe hid</h1><p>${[title, ...aboutRun(report)].map(escaped).join(' · ')}</p></header><main>
${concerns.headlines.length === 0 ? '' : `<p class="alert" role="alert">${concerns.headlines.join('<br>')}</p>`}
${framesOf(opening)}
<dl>${totalsOf(stats)
    .map(([label, value]) => `<div><dt>${label}</dt><dd>${value}</dd></div>`)
    .join('')}</dl>
<div class="charts">${chart('Top terms', topTerms)}${chart('Top categories', Object.entries(stats.categories))}</div>
<noscript>The tables need JavaScript. The same figures come from: maskpipe report --format csv</noscript>
${framesOf(tables)}
</main><footer>This page names what was hidden; share it with care. Fingerprint ${escaped(stats.fingerprint)}</footer>
<script type="application/json" id="data">`;
  yield JSON.stringify([...opening, ...tables].map(([, table]) => table)).replaceAll('<', '\\u003c');
  yield `</script><script>${script}</script></body></html>\n`;
}
