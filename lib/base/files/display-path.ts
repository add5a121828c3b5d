import { relative, sep } from 'node:path';

// Fixed at start-up, since a test may change the working directory.
const startDirectory = process.cwd();

/** A path as the user would type it: relative to where the command was run. */
export function displayPath(file: string): string {
  const path = relative(startDirectory, file);
  return path.startsWith(`..${sep}..`) ? file : path.replaceAll(sep, '/') || '.';
}
