// Texts that real programs wrote, from Debian's packages and our own dependencies.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { capitalised, dataFile, fullNames, repeated, SIZE, sample } from './workloads.js';

/** Fetches a Debian package and returns its folder. It is only unpacked, since installing may bring much more. */
export function unpacked(name) {
  const folder = dataFile(name);
  if (!fs.existsSync(`${folder}/usr`)) {
    fs.mkdirSync(folder, { recursive: true });
    execFileSync('sh', ['-c', `apt-get download -qq ${name} 2>/dev/null && dpkg -x *.deb .`], { cwd: folder });
  }
  return folder;
}

/** The contents of the files under a folder whose paths fit the pattern, in order. */
export const filesIn = (folder, pattern) =>
  fs
    .readdirSync(folder, { recursive: true })
    .filter((name) => pattern.test(name) && fs.lstatSync(path.join(folder, name)).isFile())
    .sort()
    .map((name) => fs.readFileSync(path.join(folder, name)));

/** Files from all through the list, up to this many bytes. */
function someOf(files, bytes) {
  let left = bytes;
  return sample(files, files.length).filter((file) => {
    if (file.length > Math.min(left, bytes / 20)) return false;
    left -= file.length;
    return true;
  });
}

const withFullNames = (files) => ({ text: repeated(Buffer.concat(files)), terms: fullNames(500) });

export const html = () => withFullNames(someOf(filesIn(unpacked('python3.11-doc'), /\.html$/), SIZE));

export const xml = () =>
  withFullNames(['shared-mime-info', 'iso-codes', 'xkb-data'].flatMap((name) => filesIn(unpacked(name), /\.xml$/)));

export function sourceCode() {
  const files = [
    ...filesIn(path.join(import.meta.dirname, '../node_modules/'), /\.js$/),
    ...filesIn(unpacked('libpython3.11-stdlib'), /\.py$/),
    ...filesIn(unpacked('linux-libc-dev'), /\.h$/),
  ];
  return withFullNames(someOf(files, SIZE));
}

/** The lines of some ninety servers that fail2ban's tests collect, less their comments, and as much from dpkg and apt. */
export function realLogs() {
  const lines = String(Buffer.concat(filesIn(unpacked('fail2ban'), /tests\/files\/logs\//))).split('\n');
  const servers = Buffer.from(`${lines.filter((line) => /^[^#]/.test(line)).join('\n')}\n`);
  const installs = filesIn('/var/log', /^(dpkg|apt\/term)\.log$/).map((log) => log.subarray(0, servers.length / 2));
  return withFullNames([servers, ...installs]);
}

export const realLogsWithWords = () => ({ ...realLogs(), terms: sample(capitalised(), 500) });
