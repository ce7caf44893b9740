import { expect, test } from 'vitest';
import { lacks, sandbox } from '../support/command.js';

test.skipIf(lacks('script'))('a terminal gets a summary, a bar on a long run, and colour unless told not to', () => {
  const box = sandbox({ 'a.log': 'ash' });
  const onTerminal = (command) =>
    box.shell(`TERM=xterm script -qec '${command.replace('maskpipe', '"$NODE" "$BIN"')}' /dev/null`).stdout;
  expect(onTerminal('maskpipe -t ash a.log -o b.log')).toMatch(/masked 1 match of 1 term/);
  expect(onTerminal('maskpipe -t ash a.log -o b.log -q')).toBe('');
  expect(onTerminal('(echo ash; sleep 3) | maskpipe -t ash -o b.log')).toMatch(/B\/s/);
  expect(onTerminal('NO_COLOR= maskpipe -t ash a.log --preview')).toContain('\x1b[1;31mash');
  expect(onTerminal('NO_COLOR=1 maskpipe -t ash a.log --preview')).not.toContain('\x1b');
});
