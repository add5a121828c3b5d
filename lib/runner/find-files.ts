import { realpathSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { globSync, hasMagic } from 'glob';
import { UsageError } from '../base/usage-error';
import { SCRIPT_EXTENSIONS, TEST_EXTENSIONS, hasExtension } from '../loader/extensions';

/** Test files that share an env file, or have none. */
export interface Group {
  envFile?: string;
  files: string[];
}

export const DEFAULT_FOLDERS = ['features', 'specs', 'spec'];
const ENV_FILES = SCRIPT_EXTENSIONS.map((extension) => `env${extension}`);
const NOT_TESTS = ['node_modules', 'fixtures', 'specford-results'].map((name) => `**/${name}/**`);

const statOf = (path: string) => statSync(path, { throwIfNoEntry: false });

export function findEnvFile(folder: string): string | undefined {
  const found = ENV_FILES.map((name) => join(folder, name)).find((file) => statOf(file)?.isFile());
  return found
    ? realpathSync(found)
    : dirname(folder) === folder
      ? undefined
      : findEnvFile(dirname(folder));
}

const isTestFile = (file: string): boolean =>
  hasExtension(file, TEST_EXTENSIONS) &&
  !ENV_FILES.includes(basename(file)) &&
  !/\.d\.[cm]?ts$/.test(file);

/** In the same order on every machine, which shards rely on. */
const sorted = (files: string[]): string[] =>
  files.sort((a, b) => (a.replaceAll('\\', '/') < b.replaceAll('\\', '/') ? -1 : 1));

const filesUnder = (folder: string): string[] =>
  sorted(
    globSync('**/*', {
      cwd: realpathSync(folder),
      absolute: true,
      nodir: true,
      ignore: NOT_TESTS,
      follow: true,
    }).filter(isTestFile),
  );

/** The files that one argument stands for, and the folder from which to look for their env file. */
export function expand(argument: string): { folder: string; files: string[] } {
  const path = [argument, join('specs', `${argument}.spec`)]
    .map((name) => resolve(name))
    .find(statOf);
  if (path && statOf(path)?.isDirectory()) return { folder: path, files: filesUnder(path) };
  if (path) {
    if (hasExtension(path, TEST_EXTENSIONS))
      return { folder: dirname(path), files: [path].filter(isTestFile) };
    throw new UsageError(
      `${argument} is not a test file. Test files end in ${TEST_EXTENSIONS.join(', ')}.`,
    );
  }
  if (!hasMagic(argument, { magicalBraces: true }))
    throw new UsageError(`There is no file or folder ${argument}.`);
  const matches = sorted(globSync(argument, { absolute: true, ignore: NOT_TESTS.slice(0, 1) }));
  const files = matches.flatMap((match) =>
    statOf(match)?.isDirectory() ? filesUnder(match) : [match].filter(isTestFile),
  );
  if (files.length === 0) throw new UsageError(`No tests found: no test file matches ${argument}.`);
  const fixedPart = argument.slice(0, argument.search(/[*?[{(!+@]/));
  return { folder: resolve(dirname(`${fixedPart}x`)), files };
}

export function defaultPaths(): string[] {
  const folder = DEFAULT_FOLDERS.find((name) => statOf(name)?.isDirectory());
  if (folder) return [folder];
  throw new UsageError(
    'No tests found: there is no features/, specs/ or spec/ folder here.\nName a file or folder, or run `specford init`.',
  );
}

export function findGroups(paths: string[]): Group[] {
  const groups = new Map<string | undefined, Group>();
  const seen = new Set<string>();
  for (const { folder, files } of paths.map(expand)) {
    const envFile = findEnvFile(folder);
    for (const file of files.map((found) => realpathSync(found))) {
      if (seen.has(file)) continue;
      seen.add(file);
      if (!groups.get(envFile)?.files.push(file)) groups.set(envFile, { envFile, files: [file] });
    }
  }
  if (groups.size === 0) throw new UsageError(`No tests found in ${paths.join(', ')}.`);
  return [...groups.values()];
}
