// npm run bench [-- SECTION...] [-- --chart]. docs/benchmark.md gives the method.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { bundles } from './bundles.js';
import { chart } from './chart.js';
import { command, startup, threads } from './command.js';
import { decoding } from './decoding.js';
import { features, regexes, support } from './features.js';
import { files, growth } from './growth.js';
import { library } from './library.js';
import { mail } from './mail.js';
import { scale } from './scale.js';
import { sql } from './sql.js';
import { suggest } from './suggest.js';
import { small, throughput } from './throughput.js';
import { titles } from './titles.js';
import { workbook } from './workbook.js';

const SECTIONS = {
  throughput,
  small,
  library,
  decoding,
  features,
  support,
  regexes,
  startup,
  command,
  suggest,
  bundles,
  mail,
  sql,
  workbook,
  threads,
  scale,
  files,
  growth,
};
/** These run only when they are named. */
const LONG_SECTIONS = { titles };
const ALL = { ...SECTIONS, ...LONG_SECTIONS };
const flags = process.argv.slice(2).filter((arg) => arg === '--chart');
const asked = process.argv.slice(2).filter((arg) => arg !== '--chart');
if (!asked.every((name) => Object.hasOwn(ALL, name))) {
  console.error(`The sections are: ${Object.keys(ALL).join(', ')}`);
  process.exit(2);
}
// The prose has a few bytes that are not UTF-8, which is known.
process.removeAllListeners('warning');
if (asked.length === 1) {
  const result = await ALL[asked[0]]();
  if (asked[0] === 'throughput' && flags.length > 0)
    fs.writeFileSync(new URL('../docs/throughput.svg', import.meta.url), chart(result));
} else {
  // Each has a process of its own, so that none runs with another's heap and optimised code.
  for (const name of asked.length > 0 ? asked : Object.keys(SECTIONS))
    execFileSync(process.execPath, [import.meta.filename, name, ...flags], { stdio: 'inherit' });
}
