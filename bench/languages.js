// The messages of LibreOffice in eight languages, with 500 of each one's rare words as the terms.
import { filesIn, unpacked } from './packages.js';
import { repeated, sample } from './workloads.js';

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

/** A .mo file has the number of its messages at 8, and at 16 where their lengths and offsets are. */
function messagesOf(bytes) {
  return Array.from({ length: bytes.readUInt32LE(8) - 1 }, (_, index) => {
    const row = bytes.readUInt32LE(16) + (index + 1) * 8;
    const start = bytes.readUInt32LE(row + 4);
    return bytes.toString('utf8', start, start + bytes.readUInt32LE(row));
  });
}

export function language(code) {
  const text = filesIn(unpacked(`libreoffice-l10n-${code}`), /\.mo$/)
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
