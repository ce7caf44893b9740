import { parse } from 'csv-parse/sync';
import { chromium } from 'playwright-core';
import { expect, onTestFinished, test } from 'vitest';
import { compile } from '../../../src/index.js';
import { lacks, onPath, sandbox } from '../../support/command.js';

const HOSTILE = ['</script><img src=x onerror=alert(1)>', '=1+1', '@cmd;=2', 'a\x1b]0;title\x07', '"quoted", too'];
const sidecarOf = (terms, text) => JSON.stringify(compile(terms).maskWithStats(text).stats);

test('the table shows counts, categories, and the terms that never matched', () => {
  const box = sandbox({
    'd.csv': 'term,category,match\nash,tree,\nASH,,\nelmm,tree,\nhunter22,,secret\nash tray,,allow\n',
  });
  box.run('-d d.csv --stats s.json', 'ash ash');
  expect(box.run('report s.json -d d.csv').stdout.split('\n')).toEqual([
    'Replacements: 2   Terms matched: 1 of 3   Files: 1   Read: 7 B',
    ...['', 'Count  Term  Category', '    2  ash   tree', '', 'Count  Category', '    2  tree', ''],
    ...['Never matched  Category  Source', 'elmm           tree      d.csv:4', 'd.csv:5        secret    d.csv:5', ''],
  ]);
});

test('columns line up after wide and combining characters', () => {
  const terms = ['李小龍', 'Jose\u0301'].map((term) => ({ term, category: 'name' }));
  const { stdout } = sandbox({ 's.json': sidecarOf(terms, '李小龍 José') }).run('report s.json');
  expect(stdout).toContain('Count  Term    Category\n    1  李小龍  name\n    1  Jose\u0301    name\n');
});

test('terms stay text in a terminal and in a spreadsheet', () => {
  const box = sandbox({ 's.json': sidecarOf(HOSTILE, HOSTILE.join(' ')) });
  expect(box.run('report s.json').stdout).toContain('a\\u001b]0;title\\u0007');
  box.run('report s.json -o r.csv');
  expect(parse(box.text('r.csv')).map(([term]) => term)).toEqual([
    'term',
    HOSTILE[0],
    "'=1+1",
    "'@cmd;'=2",
    'a\\u001b]0;title\\u0007',
    HOSTILE[4],
  ]);
  expect(box.mode('r.csv')).toBe(0o600);
});

test.each(['{"version":1', '[]', '{"version":1,"complete":true}'])('%s is refused as a sidecar', (contents) => {
  expect(sandbox({ 's.json': contents }).run('report s.json')).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringContaining('s.json: '),
  });
});

test.skipIf(lacks('chromium'))(
  'the page works offline and by keyboard, in light and dark, with 100,000 terms',
  async () => {
    const terms = [
      ...HOSTILE,
      ...Array.from({ length: 100_000 }, (_, index) => ({ term: `user${index}`, category: `<b>${index % 3}` })),
    ];
    const box = sandbox({ 's.json': sidecarOf(terms, `${terms.map((each) => each.term ?? each).join(' ')} user77`) });
    box.run('report s.json -t user1 -t typo --format html -o r.html');
    const browser = await chromium.launch({ executablePath: onPath('chromium') });
    onTestFinished(() => browser.close());
    const page = await browser.newPage({ offline: true });
    const faults = [];
    page.on('request', (request) => request.url().startsWith('file:') || faults.push(request.url()));
    for (const event of ['console', 'pageerror', 'dialog']) page.on(event, (what) => faults.push(what));
    await page.goto(`file://${box.at('r.html')}`);
    const firstColumn = (table = 'terms') => page.locator(`#${table} td:first-child`).allTextContents();
    const press = async (...keys) => {
      for (const key of keys) await page.keyboard.press(key);
    };

    expect((await firstColumn()).slice(0, 2)).toEqual(['user77', HOSTILE[0]]);
    expect(await page.locator('tr').count()).toBeLessThan(200);
    expect([await page.locator('img, b').count(), await page.locator('.bar').count()]).toEqual([0, 13]);
    expect(await firstColumn('unmatched')).toEqual(['typo']);
    await press('Tab', 'Tab', 'Enter');
    expect(await page.locator('#terms output').textContent()).toBe('101–200 of 100,005');
    await press('Tab');
    await page.keyboard.type('USER9999');
    await press('Tab', 'Enter', 'Enter');
    expect((await firstColumn()).join()).toBe(
      `${[9, 8, 7, 6, 5, 4, 3, 2, 1, 0].map((digit) => `user9999${digit}`)},user9999`,
    );

    const background = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
    const light = await background();
    await page.emulateMedia({ colorScheme: 'dark' });
    expect(await background()).not.toBe(light);
    expect(faults).toEqual([]);
  },
);

function troubledRun() {
  const stats = JSON.parse(sidecarOf(['ash'], 'ash'));
  const file = (name, more) => ({ path: `logs/eu-west-1/${name}`, bytesIn: 1, replacements: 0, terms: [], ...more });
  const files = [
    ...[7, 4711].map((line) => file(`web-${line}.log`, { warnings: [`line ${line}: bad bytes`] })),
    file('photo.png', { warnings: ['an image'] }),
    file('quarterly-customer-report.pdf', { error: `this is a PDF; ${'convert it to text first, '.repeat(9)}` }),
  ];
  return sandbox({ 's.json': JSON.stringify({ ...stats, complete: false, files }) });
}

test('the table opens with what was left out, and with like warnings counted together', () => {
  const { stdout } = troubledRun().run('report s.json');
  expect(stdout.split('\n').slice(1, 3)).toEqual(['Left out: 1 file.', 'Terms may have been missed: 3 warnings.']);
  expect(stdout).toMatch(/report\.pdf.*1 {2}an image\n +2 {2}bad bytes\n.*line 4711.*Replacements/s);
});

test.skipIf(lacks('chromium'))('the page opens with them too, and keeps each name on one line', async () => {
  const box = troubledRun();
  box.run('report s.json -o r.html');
  const browser = await chromium.launch({ executablePath: onPath('chromium') });
  onTestFinished(() => browser.close());
  const page = await browser.newPage({ viewport: { width: 500, height: 800 } });
  await page.goto(`file://${box.at('r.html')}`);
  expect((await page.locator('h2').allTextContents())[0]).toBe('Left out');
  const heights = await page.locator('td span').evaluateAll((steps) => steps.map((step) => step.offsetHeight));
  expect([heights.length, new Set(heights).size]).toEqual([24, 1]);
});
