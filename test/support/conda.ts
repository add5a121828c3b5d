import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { runIn } from './npm';
import { requireCommands, ROOT } from './project';

/** Packages from conda-forge, which are kept for later runs. Gives the path of `program` among them. */
export async function fromConda(suite, name, program, ...wanted) {
  const [micromamba] = requireCommands(suite, 'micromamba');
  const folder = join(ROOT, 'test', '.programs', name);
  if (!existsSync(join(folder, program)))
    await runIn(ROOT, micromamba, 'create', '-yq', '-p', folder, '-c', 'conda-forge', ...wanted);
  return join(folder, program);
}
