import { existsSync, lstatSync, mkdirSync, realpathSync, writeFileSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { findUp } from '../base/files/find-up';
import { writeAtomically } from '../base/files/write-atomically';
import { UsageError } from '../base/usage-error';
import { languageOf } from '../formats/spec/write-file';

const statOf = (path: string) => lstatSync(path, { throwIfNoEntry: false });

/** Where a path leads, with its links followed. It need not exist. Throws if that is outside the project. */
export function insideProject(cwd: string, path: string): string {
  const full = resolve(cwd, path);
  const known = findUp(full, (part) => (statOf(part) ? part : undefined)) ?? full;
  const real = existsSync(known) ? join(realpathSync(known), relative(known, full)) : undefined;
  const steps = real && relative(realpathSync(cwd), real);
  if (!real || steps?.split(sep)[0] === '..' || isAbsolute(steps ?? ''))
    throw new UsageError(`${path} is outside the project, or is a link that leads out of it.`);
  return real;
}

/** The file that `save` is to write. Throws if it may not. */
export function fileToSave(cwd: string, path: string, replaces: boolean): string {
  const file = insideProject(cwd, path);
  languageOf(path);
  languageOf(file);
  const folders = relative(realpathSync(cwd), dirname(file)).split(sep);
  const barred = folders.find((name) => /^(\..*|node_modules)$/i.test(name));
  if (barred) throw new UsageError(`A test does not belong in ${barred}.`);
  if (/^env\.|\.d\.[cm]?ts$/i.test(basename(file)) && languageOf(file) === 'code')
    throw new UsageError(`${basename(file)} would not be taken for a test. Choose another name.`);
  if (statOf(file)?.isDirectory()) throw new UsageError(`${path} is a folder.`);
  if (statOf(file) && !replaces)
    throw new UsageError(
      `${path} is there already. Name another file or, to replace it, add overwrite: true.`,
    );
  return file;
}

export function writeTest(file: string, content: string, replaces: boolean): void {
  if (replaces) return writeAtomically(file, content);
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, content, { flag: 'wx' });
}
