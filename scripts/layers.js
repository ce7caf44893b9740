// Writes the linter's rules for imports inside src/core/, from the table of its folders in docs/design.md.
// With --check it writes nothing, and fails if the rules are out of date.
import fs from 'node:fs';
import path from 'node:path';

const CORE = 'src/core';
const PAGE = 'docs/design.md';
const RULES = 'biome.layers.json';

function fail(message) {
  console.error(message);
  process.exit(1);
}

/** From the highest to the lowest. */
function readOrder() {
  const [table = ''] = /^\| Folder in `src\/core\/`.*(?:\r?\n\|.*)+/m.exec(fs.readFileSync(PAGE, 'utf8')) ?? [];
  return [...table.matchAll(/^\| `([\w-]+)\/`/gm)].map(([, folder]) => folder);
}

/** An import is matched as it is written, so each depth needs a rule: kernel/ has a decode/ and a view/ of its own. */
function ruleFor(files, toCore, above) {
  const group = [...above.map((folder) => `${toCore}${folder}/**`), '**/node/**', '**/browser/**', '**/cli/**'];
  const patterns = [{ group, message: `Import only from lower folders: see "The source" in ${PAGE}.` }];
  const noRestrictedImports = { level: 'error', options: { patterns } };
  return { includes: [files], linter: { rules: { style: { noRestrictedImports } } } };
}

const order = readOrder();
const sources = fs
  .readdirSync(CORE, { recursive: true })
  .filter((file) => file.endsWith('.ts'))
  .map((file) => file.split(path.sep))
  .filter((steps) => steps.length > 1);
for (const [folder] of sources) if (!order.includes(folder)) fail(`${PAGE}: add ${folder}/ to the table of ${CORE}/`);

const rules = [ruleFor(`${CORE}/*.ts`, './', order)];
for (const [index, folder] of order.entries()) {
  const depths = sources.filter(([top]) => top === folder).map((steps) => steps.length - 1);
  if (depths.length === 0) fail(`${PAGE}: ${CORE}/ has no folder ${folder}/; take it out of the table`);
  for (let depth = 1; depth <= Math.max(...depths); depth++)
    rules.push(ruleFor(`${CORE}/${folder}/${'*/'.repeat(depth - 1)}*.ts`, '../'.repeat(depth), order.slice(0, index)));
}

const text = `{ "overrides": [\n${rules.map((rule) => JSON.stringify(rule)).join(',\n')}\n] }\n`;
if (!process.argv.includes('--check')) fs.writeFileSync(RULES, text);
else if (fs.readFileSync(RULES, 'utf8').replaceAll('\r', '') !== text)
  fail(`${RULES} is out of date; run node scripts/layers.js`);
