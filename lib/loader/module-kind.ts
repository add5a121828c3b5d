import { dirname } from 'node:path';
import { nearestFile } from '../base/files/find-up';
import { readJson } from './json';

/** Whether Node, or `tsc` for TypeScript, takes a file that says `import` for an ES module. */
export function runsAsEsModule(file: string): boolean {
  if (/\.[cm][jt]s$/.test(file)) return file.at(-3) === 'm';
  const manifest = nearestFile(dirname(file), 'package.json');
  const type = manifest && (readJson(manifest) as { type?: unknown } | null)?.type;
  return type === 'module' || (type === undefined && file.endsWith('.js'));
}
