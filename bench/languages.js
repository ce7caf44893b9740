// The messages of LibreOffice in eight languages, with 500 of each one's rare words as the terms.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { dataFile, repeated, sample } from './workloads.js';

export const LANGUAGES = {
  de: 'German',
  fr: 'French',
  vi: 'Vietnamese',
  ar: 'Arabic',
  hi: 'Hindi',
  th: 'Thai',
  ko: 'Korean',
  ja: 'Japanese',
};

/** The package is only unpacked, since installing it would bring LibreOffice itself. */
function catalogues(code) {
  const folder = dataFile(`l10n-${code}`);
  if (!fs.existsSync(`${folder}/usr`)) {
    fs.mkdirSync(folder, { recursive: true });
    execFileSync('sh', ['-c', `apt-get download -qq libreoffice-l10n-${code} 2>/dev/null && dpkg -x *.deb .`], {
      cwd: folder,
    });
  }
  return fs
    .readdirSync(folder, { recursive: true })
    .filter((name) => name.endsWith('.mo'))
    .sort()
    .map((name) => fs.readFileSync(`${folder}/${name}`));
}

/** A .mo file has the number of its messages at 8, and at 16 where their lengths and offsets are. */
function messagesOf(bytes) {
  return Array.from({ length: bytes.readUInt32LE(8) - 1 }, (_, index) => {
    const row = bytes.readUInt32LE(16) + (index + 1) * 8;
    const start = bytes.readUInt32LE(row + 4);
    return bytes.toString('utf8', start, start + bytes.readUInt32LE(row));
  });
}

export function language(code) {
  const text = catalogues(code)
    .flatMap(messagesOf)
    .join('\n')
    .replace(/[~_\0]/g, '');
  const counts = new Map();
  for (const [word] of text.toLowerCase().matchAll(/\p{L}[\p{L}\p{M}]*/gu))
    counts.set(word, (counts.get(word) ?? 0) + 1);
  const rare = [...counts].filter(([word, count]) => count <= 5 && Buffer.byteLength(word) >= 6);
  return {
    text: repeated(text),
    terms: sample(
      rare.map(([word]) => word),
      500,
    ),
  };
}
