// Compiles the AssemblyScript kernel into a module that holds it as base64, so that it loads without a file system.
import fs from 'node:fs';
import path from 'node:path';
import asc from 'assemblyscript/asc';

const keptApart = new Set();

// Decorators on functions are not TypeScript, so the source says `@inline` in a doc comment that the linter can read.
function readFile(name, folder) {
  const file = path.resolve(folder, name);
  if (!fs.existsSync(file)) return null;
  const source = fs.readFileSync(file, 'utf8');
  for (const [, functionName] of source.matchAll(/@noinline \*\/\nfunction (\w+)/g)) keptApart.add(functionName);
  return source.replace(/@inline(\s+)\*\//g, '$1*/ @inline');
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

const STATIC_DATA = Number(/STATIC_DATA = (\w+)/.exec(fs.readFileSync('src/core/kernel/decode-layout.ts', 'utf8'))[1]);

export async function buildKernel() {
  let binary;
  const flags = '-O3 --runtime stub --noAssert --enable simd --importMemory --use abort= --disableWarning 201';
  const debug = process.env.MASKPIPE_KERNEL_NAMES ? ['--debug'] : [];
  const { error, stderr } = await asc.main(
    [
      'src/core/kernel/assembly/index.ts',
      '-o',
      'kernel.wasm',
      '--memoryBase',
      String(STATIC_DATA),
      ...flags.split(' '),
      ...debug,
    ],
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
  fs.writeFileSync('src/core/kernel/binary.generated.ts', source);
}
