// npx esbuild bundle.js --bundle --platform=node --format=esm --outfile=out.mjs, or --format=cjs
import { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { compile, loadDictionary } from 'maskpipe';

async function main(list) {
  const entries = [
    ...(await loadDictionary(list)),
    ...(await loadDictionary('builtin:countries')),
    { term: 'INV-\\d+', kind: 'regex', category: 'invoice' },
  ];
  const masker = compile(entries, { mask: 'pseudonym', encoding: 'windows-1252' });
  console.log(await text(Readable.from(['Jos&eacute; Ortiz of Portugal paid INV-42']).pipe(masker.stream())));
}

main(process.argv[2]);
