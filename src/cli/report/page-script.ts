// The script of the HTML report. It is embedded as its own source, so it may use nothing from outside itself.

export interface PageTable {
  readonly id: string;
  readonly pageRows: number;
  readonly columns: readonly string[];
  readonly rows: (string | number)[][];
}

/** Only a page of rows is in the document at a time, which keeps any number of them quick. */
export function runPage(): void {
  const collator = new Intl.Collator(undefined, { numeric: true });
  const compare = (left: string | number, right: string | number): number =>
    typeof left === 'number' ? left - (right as number) : collator.compare(left, right as string);

  /** A path may wrap only after a folder or an archive. */
  const stepsOf = (path: string): HTMLElement[] =>
    path.split(/(?<=[/\\!])/).map((step) => Object.assign(document.createElement('span'), { textContent: step }));

  function runTable({ id, pageRows, columns, rows }: PageTable): void {
    const part = <T extends Element>(selector: string): T => document.querySelector(`#${id} ${selector}`) as T;
    const [filter, body, status] = [
      part<HTMLInputElement>('input'),
      part<HTMLTableSectionElement>('tbody'),
      part('output'),
    ];
    const [previous, next] = [part<HTMLButtonElement>('.previous'), part<HTMLButtonElement>('.next')];
    const heads = [...document.querySelectorAll(`#${id} th`)];
    const texts = new Map(
      rows.map((row) => [
        row,
        row
          .filter((cell) => typeof cell === 'string')
          .join('\n')
          .toLowerCase(),
      ]),
    );
    let shown = rows;
    let first = 0;

    function showFrom(index: number): void {
      if (index < 0 || (index > 0 && index >= shown.length)) return;
      first = index;
      body.replaceChildren();
      for (const row of shown.slice(first, first + pageRows)) {
        const line = body.insertRow();
        for (const [column, value] of row.entries()) {
          const text = value.toLocaleString('en');
          const cell = Object.assign(line.insertCell(), { className: typeof value });
          cell.append(...(['File', 'Source'].includes(columns[column]) ? stepsOf(text) : [text]));
        }
      }
      const [from, to, all] = [first + 1, first + body.rows.length, shown.length].map((count) =>
        count.toLocaleString('en'),
      );
      status.textContent = shown.length === 0 ? 'No rows' : `${from}–${to} of ${all}`;
      // A disabled button would drop the keyboard's focus.
      previous.ariaDisabled = String(first === 0);
      next.ariaDisabled = String(first + pageRows >= shown.length);
      previous.hidden = next.hidden = shown.length <= pageRows;
    }

    function applyFilter(): void {
      const wanted = filter.value.trim().toLowerCase();
      shown = rows.filter((row) => texts.get(row)?.includes(wanted));
      showFrom(0);
    }

    function sortBy(column: number): void {
      const was = heads[column].ariaSort;
      const isRising = was === null ? typeof rows[0]?.[column] === 'string' : was === 'descending';
      for (const head of heads) head.ariaSort = null;
      heads[column].ariaSort = isRising ? 'ascending' : 'descending';
      rows.sort((left, right) => compare(left[column], right[column]) * (isRising ? 1 : -1));
      applyFilter();
    }

    for (const [column, head] of heads.entries()) head.addEventListener('click', () => sortBy(column));
    filter.addEventListener('input', applyFilter);
    previous.addEventListener('click', () => showFrom(first - pageRows));
    next.addEventListener('click', () => showFrom(first + pageRows));
    showFrom(0);
  }

  for (const table of JSON.parse(document.getElementById('data')?.textContent as string) as PageTable[])
    runTable(table);
}
