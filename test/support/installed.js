import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { ROOT } from './command.js';

/** A project with the packed tarball in it, its dependencies and the named libraries beside it, and the examples. */
export function installedProject(libraries) {
  const project = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'maskpipe-project-')));
  const home = path.join(project, 'node_modules/maskpipe');
  const { files, dependencies } = JSON.parse(fs.readFileSync(path.join(ROOT, 'package.json')));
  // It is packed from a copy with no build script, since a build would take dist/ from under the other tests.
  const source = path.join(project, 'source');
  for (const name of [...files, 'package.json'])
    fs.cpSync(path.join(ROOT, name), path.join(source, name), { recursive: true });
  execFileSync('npm', ['pkg', 'delete', 'scripts'], { cwd: source });
  const tarball = String(execFileSync('npm', ['pack', '--silent'], { cwd: source })).trim();
  fs.mkdirSync(home, { recursive: true });
  execFileSync('tar', ['-xzf', path.join(source, tarball), '--strip-components=1', '-C', home]);
  for (const name of [...Object.keys(dependencies), ...libraries]) {
    const link = path.join(project, 'node_modules', name);
    fs.mkdirSync(path.dirname(link), { recursive: true });
    fs.symlinkSync(path.join(ROOT, 'node_modules', name), link);
  }
  fs.cpSync(path.join(home, 'examples'), project, { recursive: true });
  fs.writeFileSync(path.join(project, 'package.json'), '{"type":"module"}');
  return project;
}
