import { readFileSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve, sep } from 'node:path';
import { globSync, hasMagic } from 'glob';
import { displayPathFrom } from '../base/files/display-path';
import { findUp } from '../base/files/find-up';
import { asGlob } from '../base/system/as-glob';
import { UsageError } from '../base/usage-error';
import { SCRIPT_EXTENSIONS, TEST_EXTENSIONS, hasExtension } from '../loader/extensions';
import type { Job } from '../ipc/job';

/** Test files that share an env file, or have none. */
export interface FileGroup {
  envFile?: string;
  files: string[];
  unused?: Job['unused'];
}

export interface TestPaths {
  /** Files, folders or globs. */
  paths: string[];
  /** The env file, if it is not to be the nearest. */
  config?: string;
}

export const DEFAULT_FOLDERS = ['features', 'specs', 'spec'];
const ENV_FILES = SCRIPT_EXTENSIONS.map((extension) => `env${extension}`);
const NOT_TESTS = ['node_modules', 'fixtures', 'specford-results'].map((name) => `**/${name}/**`);

const statOf = (path: string) => statSync(path, { throwIfNoEntry: false });

export function findEnvFile(from: string): string | undefined {
  const found = findUp(from, (folder) =>
    ENV_FILES.map((name) => join(folder, name)).find((file) => statOf(file)?.isFile()),
  );
  return found && realpathSync(found);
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
function splitLine(cwd: string, argument: string): { path: string; line?: number } {
  const [, path, line] = /^(.+?):(\d+)(?::\d+)?$/.exec(argument) ?? [];
  return path && statOf(resolve(cwd, path))?.isFile()
    ? { path, line: Number(line) }
    : { path: argument };
}

/** The lines given for each file that is not also given as a whole. */
export function linesIn(cwd: string, paths: string[]): Map<string, number[]> | undefined {
  const split = paths.map((path) => splitLine(cwd, path));
  if (split.every(({ line }) => line === undefined)) return undefined;
  const lines = new Map<string, number[]>();
  for (const { path, line } of split) {
    const file = line !== undefined && realpathSync(resolve(cwd, path));
    if (file) lines.set(file, [...(lines.get(file) ?? []), line]);
  }
  for (const { path } of split.filter(({ line }) => line === undefined))
    for (const file of expand(cwd, path).files) lines.delete(realpathSync(file));
  return lines;
}

/** Why a file beside the tests is not used, if its author may think that it is. */
function warningFor(cwd: string, file: string, { envFile, files }: FileGroup): string | undefined {
  const displayPath = (path: string): string => displayPathFrom(cwd, path);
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
export function expand(
  cwd: string,
  given: string,
): { folder: string; files: string[]; others?: string[] } {
  const argument = splitLine(cwd, given).path;
  const path = [argument, join('specs', `${argument}.spec`)]
    .map((name) => resolve(cwd, name))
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
  const pattern = asGlob(argument);
  if (!hasMagic(pattern, { magicalBraces: true }))
    throw new UsageError(`There is no file or folder ${argument}.`);
  const matches = sorted(globSync(pattern, { cwd, absolute: true, ignore: NOT_TESTS.slice(0, 1) }));
  const files = matches.flatMap((match) =>
    (statOf(match)?.isDirectory() ? allUnder(match) : [match]).filter(isTestFile),
  );
  if (files.length === 0) throw new UsageError(`No tests found: no test file matches ${argument}.`);
  const fixedPart = argument.slice(0, argument.search(/[*?[{(!+@]/));
  return { folder: resolve(cwd, dirname(`${fixedPart}x`)), files };
}

/** Where the tests are, or would go. */
export const usualFolder = (cwd: string): string =>
  DEFAULT_FOLDERS.find((name) => statOf(join(cwd, name))?.isDirectory()) ?? 'features';

export function defaultPaths(cwd: string): string[] {
  if (statOf(join(cwd, usualFolder(cwd)))?.isDirectory()) return [usualFolder(cwd)];
  throw new UsageError(
    'No tests found: there is no features/, specs/ or spec/ folder here.\nName a file or folder, or run `specford init`.',
  );
}

function givenEnvFile(cwd: string, path: string): string {
  if (!statOf(resolve(cwd, path))?.isFile())
    throw new UsageError(`--config: there is no file ${path}.`);
  if (hasExtension(path, SCRIPT_EXTENSIONS)) return realpathSync(resolve(cwd, path));
  throw new UsageError(`--config takes an env file, such as env.ts, not ${path}.`);
}

/** For a test that is being written, which may go outside the project that it is for. */
export const envFileFor = (
  cwd: string,
  file: string,
  config: string | undefined,
): string | undefined =>
  config === undefined
    ? (findEnvFile(dirname(file)) ?? findEnvFile(resolve(cwd, usualFolder(cwd))))
    : givenEnvFile(cwd, config);

/** Finds the test files, and groups them by their nearest env file, or all under `config`. */
export function findGroups(
  cwd: string,
  { paths, config }: TestPaths,
  warn: (text: string) => void,
): FileGroup[] {
  const given = config === undefined ? undefined : givenEnvFile(cwd, config);
  const groups = new Map<string | undefined, FileGroup>();
  const seen = new Set([given]);
  for (const { folder, files, others = [] } of paths.map((path) => expand(cwd, path))) {
    const envFile = given ?? findEnvFile(folder);
    for (const file of files.map((found) => realpathSync(found))) {
      if (seen.has(file)) continue;
      seen.add(file);
      if (!groups.get(envFile)?.files.push(file)) groups.set(envFile, { envFile, files: [file] });
    }
    const group = groups.get(envFile);
    // An env file that --config has replaced is left out on purpose.
    for (const file of others.filter((other) => !given || !ENV_FILES.includes(basename(other)))) {
      const warning = warningFor(cwd, file, group ?? { envFile, files: [] });
      if (warning && group) (group.unused ??= []).push({ file, warning });
      else if (warning) warn(warning);
    }
  }
  if (groups.size === 0) throw new UsageError(`No tests found in ${paths.join(', ')}.`);
  return [...groups.values()];
}
