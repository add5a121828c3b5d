import {
  appendFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { displayPath } from '../../base/files/display-path';
import { commandWord } from '../../base/system/command-word';
import { UsageError } from '../../base/usage-error';
import { defineCommand } from '../command';
import { DEFAULT_RESULTS } from '../flags';
import { placeIn } from './placement';
import { STARTER_SPEC, starterEnv, starterFeature } from './starter-files';
import { appTsconfig, keepOutOfBuild, ownTsconfigs, starterTsconfig } from './tsconfigs';

const USAGE = `specford init [folder]

Writes an env file, a feature, a .spec file and a tsconfig.json. It overwrites nothing.
It keeps them out of the project's own build, and the results out of git.`;

const textOf = (file: string): string => (existsSync(file) ? readFileSync(file, 'utf8') : '');

function write(file: string, content: string): string {
  if (existsSync(file)) return `kept  ${displayPath(file)}`;
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, content, { flag: 'wx' });
  return `wrote ${displayPath(file)}`;
}

function ignoreResults(folder: string): string | undefined {
  const file = join(folder, '.gitignore');
  const text = textOf(file);
  if (text.includes(DEFAULT_RESULTS)) return undefined;
  const end = text.includes('\r\n') ? '\r\n' : '\n';
  appendFileSync(file, `${/[^\n]$/.test(text) ? end : ''}${DEFAULT_RESULTS}/${end}`);
  return text
    ? `changed ${displayPath(file)}: git leaves out ${DEFAULT_RESULTS}/`
    : `wrote ${displayPath(file)}`;
}

/** Bundlers and frameworks take a tsconfig.json beside their source for their own. */
const holdsSource = (folder: string): boolean =>
  existsSync(folder) &&
  readdirSync(folder).some((name) =>
    /^(src|app|pages|lib|[tj]sconfig\.json)$|^(?!env\.).*\.[cm]?[jt]sx?$/.test(name),
  );

export const init = defineCommand(USAGE, {}, ({ paths: [folder = '.', ...others] }) => {
  if (others.length > 0) throw new UsageError('specford init takes one folder at most.');
  const { home, envFile, packageRoot, notes } = placeIn(resolve(folder));
  const features = join(home, 'features');
  const own = ownTsconfigs(packageRoot, home);
  const hasOtherGlobals = /"(@types\/)?(jest|vitest|jasmine|cypress)"/.test(
    textOf(join(packageRoot, 'package.json')),
  );
  const entry = hasOtherGlobals ? 'specford/no-globals' : 'specford';
  const tsconfig = join(holdsSource(home) ? features : home, 'tsconfig.json');
  const paths = dirname(envFile) === features ? [features] : [features, envFile];
  const wasInitialised = existsSync(join(features, 'example.ts'));
  const app = appTsconfig(own);
  const lines = [
    write(envFile, starterEnv(entry)),
    write(join(features, 'example.ts'), starterFeature(entry)),
    write(join(features, 'example.spec'), STARTER_SPEC),
    !wasInitialised && write(tsconfig, starterTsconfig(tsconfig, paths, packageRoot, app)),
    ...own.map((one) => keepOutOfBuild(one, paths)),
    ignoreResults(packageRoot),
    ...notes,
    `\nRun the examples with: npx specford ${commandWord(`${displayPath(features)}/`)}`,
  ];
  process.stdout.write(`${lines.filter(Boolean).join('\n')}\n`);
  return 0;
});
