import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { displayPath } from '../base/display-path';
import { UsageError } from '../base/usage-error';
import { findEnvFile } from '../runner/find-files';
import { defineCommand } from './command';
import { STARTER_FILES, starterTsconfig } from './starter-files';

export const init = defineCommand(
  'specford init [folder]\n\nWrites an env file, a feature, a .spec file and a tsconfig.json. It overwrites nothing.',
  {},
  ({ paths: [folder = '.', ...others] }) => {
    if (others.length > 0) throw new UsageError('specford init takes one folder at most.');
    const root = resolve(folder);
    // A project's own tsconfig.json stays as it is, and the tests get one beside them.
    const tsconfig = existsSync(join(root, 'tsconfig.json'))
      ? 'features/tsconfig.json'
      : 'tsconfig.json';
    const wasInitialised = existsSync(join(root, 'features', 'example.ts'));
    const files = {
      ...STARTER_FILES,
      ...(!wasInitialised && { [tsconfig]: starterTsconfig(tsconfig !== 'tsconfig.json') }),
    };
    const ownEnv = findEnvFile(join(root, 'features'));
    for (const [name, content] of Object.entries(files)) {
      // A new env.ts would hide an env.js.
      const file = name === 'env.ts' && ownEnv?.startsWith(root) ? ownEnv : join(root, name);
      const isNew = !existsSync(file);
      if (isNew) mkdirSync(dirname(file), { recursive: true });
      if (isNew) writeFileSync(file, content, { flag: 'wx' });
      process.stdout.write(`${isNew ? 'wrote' : 'kept '} ${displayPath(file)}\n`);
    }
    process.stdout.write(
      `\nRun the examples with: npx specford ${displayPath(join(root, 'features'))}/\n`,
    );
    return 0;
  },
);
