import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { ROOT, sandbox } from './support/command.js';
import { blocksOf, commandsOf, outputsOf } from './support/manual.js';

const PAGES = [
  'README.md',
  ...fs
    .readdirSync(path.join(ROOT, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
const textOf = (page) => fs.readFileSync(path.join(ROOT, page), 'utf8');

function clone() {
  const box = sandbox();
  fs.cpSync(path.join(ROOT, 'examples'), box.at('examples'), { recursive: true });
  fs.mkdirSync(box.at('node_modules'));
  fs.symlinkSync(ROOT, box.at('node_modules/maskpipe'));
  return box;
}

test.each(['README.md', 'docs/guide.md'])('the commands of %s print what it shows', (page) => {
  const steps = commandsOf(page);
  expect(steps.length).toBeGreaterThan(3);
  expect(
    outputsOf(
      clone(),
      steps.map(([command]) => command),
    ),
  ).toEqual(steps.map(([, output]) => output));
});

test.each(['README.md', 'docs/library.md'].flatMap((page) => blocksOf(page, 'js').map((code) => [page, code])))(
  'a program in %s prints what its comments say',
  (_, code) => {
    const box = clone();
    box.write('program.mjs', code);
    expect(box.shell('"$NODE" program.mjs 2>&1').stdout).toBe(code.match(/(?<=console\.log.*; \/\/ ).*\n/g).join(''));
  },
);

test.each(PAGES)('the links in %s lead somewhere', (page) => {
  const broken = [...textOf(page).matchAll(/\]\((?!https:)([^)#]*)#?([^)]*)\)/g)].filter(([, file, anchor]) => {
    const target = file === '' ? page : path.join(path.dirname(page), file);
    const headings = () =>
      textOf(target)
        .match(/(?<=^#+ ).*/gm)
        .map((heading) => heading.toLowerCase().replaceAll(' ', '-'));
    return !fs.existsSync(path.join(ROOT, target)) || (anchor !== '' && !headings().includes(anchor));
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});

test('the reference names every flag of the help', () => {
  const flags = sandbox()
    .run('--help')
    .stdout.match(/(?<=^ {2}(?:-\w, )?)--[\w-]+/gm);
  expect(flags.filter((flag) => !new RegExp(`${flag}\\b`).test(textOf('docs/cli.md')))).toEqual([
    '--version',
    '--help',
  ]);
});
