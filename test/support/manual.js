import fs from 'node:fs';
import path from 'node:path';
import { ROOT } from './command.js';

const MARK = '--- next command ---';

export function blocksOf(page, language) {
  const text = fs.readFileSync(path.join(ROOT, page), 'utf8');
  return Array.from(text.matchAll(new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\`$`, 'gms')), ([, block]) => block);
}

/** Each command after a `$`, which goes on while its line ends in `\` or `|`, and the output shown under it. */
export function commandsOf(page) {
  const steps = blocksOf(page, 'console').flatMap((block) => block.split(/^\$ /m).slice(1));
  return steps.map((step) => /^((?:[^\n]*[\\|]\n)*[^\n]*\n)(.*)$/s.exec(step).slice(1));
}

/** Runs the commands in one shell, and gives what each prints. */
export function outputsOf(box, commands) {
  const script = commands.map((command) => `${command}echo '${MARK}'\n`).join('');
  return box.shell(`exec 2>&1\n${script}`).stdout.split(`${MARK}\n`).slice(0, -1);
}
