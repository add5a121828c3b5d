import { dirname, resolve, sep } from 'node:path';
import { displayPath } from '../../base/files/display-path';
import { readAscii } from '../../base/files/read-text';
import { asGlob } from '../../base/system/as-glob';
import type { Config } from '../../config';

/** Says whether a file is not a test: it is in `config.ignore`, or in a folder that is served to the browser. */
export function ignoredTest(
  { ignore = [], server = [] }: Config,
  envFile = '',
): (file: string) => boolean {
  const cwd = dirname(envFile);
  const patterns = [ignore].flat().map((pattern) => asGlob(pattern));
  const matches =
    patterns.length > 0
      ? (require('glob') as typeof import('glob')).globSync(patterns, {
          cwd,
          absolute: true,
          ignore: '**/node_modules/**',
        })
      : [];
  const served = [server]
    .flat()
    .flatMap((one) => ('static' in one ? resolve(cwd, one.static) : []))
    .filter((folder) => !envFile.startsWith(folder + sep));
  // A name such as [id].ts is meant as it is written.
  const paths = [...matches, ...patterns.map((pattern) => resolve(cwd, pattern)), ...served];
  return (file) => paths.some((path) => file === path || file.startsWith(path + sep));
}

export const mentionsTests = (file: string): boolean =>
  /\b(feature|describe|it|before|after|(before|after)Each)\b(\.\w+)?(\(| ['"-])|@(open|group)\b|this\.open\b/.test(
    readAscii(file),
  );

export const adviceToIgnore = (file: string): string =>
  `${displayPath(file)} defines no test, but is run because it lies among them. To leave it out, list it in config.ignore.`;
