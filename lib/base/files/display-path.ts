import { relative, resolve, sep } from 'node:path';

// Fixed at start-up, since a test may change the working directory.
const startDirectory = process.cwd();

/** A path as a user in `cwd` would type it. */
export function displayPathFrom(cwd: string, file: string): string {
  const path = relative(cwd, resolve(cwd, file));
  return path.startsWith(`..${sep}..`) ? file : path.replaceAll(sep, '/') || '.';
}

/** A path as the user would type it: relative to where the command was run. */
export const displayPath = (file: string): string => displayPathFrom(startDirectory, file);
