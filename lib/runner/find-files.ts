import { readFileSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve, sep } from 'node:path';
import { globSync, hasMagic } from 'glob';
import { displayPath } from '../base/files/display-path';
import { UsageError } from '../base/usage-error';
import { SCRIPT_EXTENSIONS, TEST_EXTENSIONS, hasExtension } from '../loader/extensions';
import type { Job } from '../ipc/messages';

/** Test files that share an env file, or have none. */
export interface Group {
  envFile?: string;
  files: string[];
  unused?: Job['unused'];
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

const allUnder = (folder: string): string[] =>
  sorted(
    globSync('**/*', {
      cwd: realpathSync(folder),
      absolute: true,
      nodir: true,
      ignore: NOT_TESTS,
      follow: true,
    }),
  );

/** A file may be followed by a line, and by a column as in a failure's last line. */
function splitLine(argument: string): { path: string; line?: number } {
  const [, path, line] = /^(.+?):(\d+)(?::\d+)?$/.exec(argument) ?? [];
  return path && statOf(path)?.isFile() ? { path, line: Number(line) } : { path: argument };
}

/** The lines given for each file that is not also given as a whole. */
export function linesIn(paths: string[]): Map<string, number[]> | undefined {
  const split = paths.map(splitLine);
  if (split.every(({ line }) => line === undefined)) return undefined;
  const lines = new Map<string, number[]>();
  for (const { path, line } of split) {
    const file = line !== undefined && realpathSync(path);
    if (file) lines.set(file, [...(lines.get(file) ?? []), line]);
  }
  for (const { path } of split.filter(({ line }) => line === undefined))
    for (const file of expand(path).files) lines.delete(realpathSync(file));
  return lines;
}

/** Why a file beside the tests is not used, if its author may think that it is. */
function warningFor(file: string, { envFile, files }: Group): string | undefined {
  const name = displayPath(file);
  if (/\.[jt]sx$/.test(file) && /^\s*feature(\.\w+)?\(/m.test(readFileSync(file, 'latin1')))
    return `${name} has a feature, but is not run. Name it ${basename(file).slice(0, -1)}, or import it from a test file.`;
  const isPassedOver =
    ENV_FILES.includes(basename(file)) &&
    realpathSync(file) !== envFile &&
    files.some((test) => test.startsWith(dirname(file) + sep));
  if (!isPassedOver) return undefined;
  const remedy =
    envFile && dirname(envFile) === dirname(file)
      ? 'Remove one of them'
      : `Run ${displayPath(dirname(file))} by its own path`;
  return `${name} is not used: the tests beside it run with ${envFile ? displayPath(envFile) : 'no env file'}. ${remedy}, or list it in config.ignore.`;
}

/** The files that one argument stands for, and the folder from which to look for their env file. */
export function expand(given: string): { folder: string; files: string[]; others?: string[] } {
  const argument = splitLine(given).path;
  const path = [argument, join('specs', `${argument}.spec`)]
    .map((name) => resolve(name))
    .find(statOf);
  if (path && statOf(path)?.isDirectory()) {
    const all = allUnder(path);
    return {
      folder: path,
      files: all.filter(isTestFile),
      others: all.filter((file) => !isTestFile(file)),
    };
  }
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
    (statOf(match)?.isDirectory() ? allUnder(match) : [match]).filter(isTestFile),
  );
  if (files.length === 0) throw new UsageError(`No tests found: no test file matches ${argument}.`);
  const fixedPart = argument.slice(0, argument.search(/[*?[{(!+@]/));
  return { folder: resolve(dirname(`${fixedPart}x`)), files };
}

/** Where the tests are, or would go. */
export const usualFolder = (): string =>
  DEFAULT_FOLDERS.find((name) => statOf(name)?.isDirectory()) ?? 'features';

export function defaultPaths(): string[] {
  if (statOf(usualFolder())?.isDirectory()) return [usualFolder()];
  throw new UsageError(
    'No tests found: there is no features/, specs/ or spec/ folder here.\nName a file or folder, or run `specford init`.',
  );
}

function givenEnvFile(path: string): string {
  if (!statOf(path)?.isFile()) throw new UsageError(`--config: there is no file ${path}.`);
  if (hasExtension(path, SCRIPT_EXTENSIONS)) return realpathSync(path);
  throw new UsageError(`--config takes an env file, such as env.ts, not ${path}.`);
}

/** For a test that is being written, which may go outside the project that it is for. */
export const envFileFor = (file: string, config: string | undefined): string | undefined =>
  config === undefined
    ? (findEnvFile(dirname(file)) ?? findEnvFile(resolve(usualFolder())))
    : givenEnvFile(config);

/** With `config`, that is the env file of them all. */
export function findGroups(paths: string[], config?: string): Group[] {
  const given = config === undefined ? undefined : givenEnvFile(config);
  const groups = new Map<string | undefined, Group>();
  const seen = new Set([given]);
  for (const { folder, files, others = [] } of paths.map(expand)) {
    const envFile = given ?? findEnvFile(folder);
    for (const file of files.map((found) => realpathSync(found))) {
      if (seen.has(file)) continue;
      seen.add(file);
      if (!groups.get(envFile)?.files.push(file)) groups.set(envFile, { envFile, files: [file] });
    }
    const group = groups.get(envFile);
    // An env file that --config has replaced is left out on purpose.
    for (const file of others.filter((other) => !given || !ENV_FILES.includes(basename(other)))) {
      const warning = warningFor(file, group ?? { envFile, files: [] });
      if (warning && group) (group.unused ??= []).push({ file, warning });
      else if (warning) process.stderr.write(`Warning: ${warning}\n`);
    }
  }
  if (groups.size === 0) throw new UsageError(`No tests found in ${paths.join(', ')}.`);
  return [...groups.values()];
}
