import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { runIn } from '../support/npm';
import { requireCommands } from '../support/project';

/** A Node from conda-forge, which is kept for later runs. Gives the path of `program` in it. */
export async function nodeFromConda(suite, name, program, ...wanted) {
  const [micromamba] = requireCommands(suite, 'micromamba');
  const folder = join(__dirname, '.runtimes', name);
  if (!existsSync(join(folder, program)))
    await runIn(
      __dirname,
      micromamba,
      'create',
      '-yq',
      '-p',
      folder,
      '-c',
      'conda-forge',
      ...wanted,
    );
  return join(folder, program);
}
