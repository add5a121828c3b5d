import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { root } from './fingerprint.mjs';

const helpOf = (...command) =>
  execFileSync(process.execPath, [join(root, 'bin/specford.js'), ...command, '--help'], {
    encoding: 'utf8',
  });

/** Each command of the build, such as `specford merge`, with what its `--help` prints. */
export function commandHelps() {
  const main = helpOf();
  const names = main.match(/(?<=^ {2}specford )\w+/gm).sort();
  return [['specford', main], ...names.map((name) => [`specford ${name}`, helpOf(name)])];
}
