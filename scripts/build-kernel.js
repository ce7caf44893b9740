// Compiles the AssemblyScript kernel into a module that holds it as base64, so that it loads without a file system.
import fs from 'node:fs';
import path from 'node:path';
import asc from 'assemblyscript/asc';
import { transformSync } from 'esbuild';

const KERNEL = 'src/core/kernel';
const keptApart = new Set();

/**
 * Decorators on functions are not TypeScript, so the source says `@inline` in a doc comment that the linter can read.
 * AssemblyScript has no character literals either, so `ascii('%')` is replaced by its number.
 */
function readFile(name, folder) {
  const file = path.resolve(folder, name.replace(/\.js\.ts$/, '.ts'));
  if (!fs.existsSync(file)) return null;
  const source = fs.readFileSync(file, 'utf8');
  for (const [, functionName] of source.matchAll(/@noinline \*\/\nfunction (\w+)/g)) keptApart.add(functionName);
  return source
    .replace(/@inline(\s+)\*\//g, '$1*/ @inline')
    .replace(/\bascii\((['"])\\?(.)\1\)/g, (_call, _quote, character) => character.charCodeAt(0));
}

/** Copies of one loop that are inlined side by side would be merged again, so those marked `@noinline` stay functions. */
class KeepApart {
  afterCompile(module) {
    for (const name of keptApart) {
      this.binaryen.setPassArgument('no-inline', `*/${name}`);
      module.runPasses(['no-inline']);
    }
  }
}

async function compile(name, flags) {
  const { code } = transformSync(fs.readFileSync(`${KERNEL}/layout.ts`), { loader: 'ts' });
  const { STATIC_DATA } = await import(`data:text/javascript,${encodeURIComponent(code)}`);
  const common = `--runtime stub --enable simd --importMemory --use abort= --disableWarning 201 --memoryBase ${STATIC_DATA}`;
  let binary;
  const { error, stderr } = await asc.main(
    [`${KERNEL}/assembly/index.ts`, '-o', 'kernel.wasm', ...`${common} ${flags}`.split(' ')],
    {
      readFile,
      transforms: [KeepApart],
      writeFile(_name, contents) {
        binary = Buffer.from(contents);
      },
    },
  );
  process.stderr.write(stderr.toString());
  if (error) throw error;
  const source = `export const KERNEL_BASE64: string =\n  '${binary.toString('base64')}';\n`;
  fs.writeFileSync(`${KERNEL}/${name}.generated.ts`, source);
  return binary;
}

/** Each file in decoders/ is an encoding, so that to add one is to add a file. */
function listDecoders() {
  const folder = `${KERNEL}/assembly/decode/decoders`;
  const names = fs
    .readdirSync(folder)
    .filter((file) => !file.includes('.generated.'))
    .sort();
  const imports = names.map(
    (file, index) => `import { addRows as add${index} } from './${path.basename(file, '.ts')}';`,
  );
  const calls = names.map((_, index) => `  add${index}();`);
  fs.writeFileSync(
    `${folder}/all.generated.ts`,
    [...imports, 'export function addAllRows(): void {', ...calls, '}\n'].join('\n'),
  );
}

/** The tests of the source run on the checked kernel, in which a failed `assert` traps and names its function. */
export async function buildKernel({ withChecked }) {
  listDecoders();
  const binary = await compile('binary', `-O3 --noAssert${process.env.MASKPIPE_KERNEL_NAMES ? ' --debug' : ''}`);
  if (withChecked) await compile('checked', '--debug');
  return binary;
}
