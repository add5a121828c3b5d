import { existsSync, readdirSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { globSync } from 'glob';
import { nearestFile } from '../../base/files/find-up';
import { displayPath } from '../../base/files/display-path';
import { readAscii } from '../../base/files/read-text';
import { UsageError } from '../../base/usage-error';
import { hasExtension, DECLARATIVE_EXTENSIONS, SCRIPT_EXTENSIONS } from '../../loader/extensions';
import { DEFAULT_FOLDERS, findEnvFile } from '../../runner/find-files';
import { CONFIG } from '../../options/config-keys';

/** Where the starter files go, among what a project already has. */
export interface Placement {
  /** The folder that holds `features`. */
  home: string;
  envFile: string;
  /** The folder of the project's package.json, or else `home`. */
  packageRoot: string;
  /** Why something is not in its usual place. */
  notes: string[];
}

const filesIn = (folder: string): string[] =>
  globSync('**/*', { cwd: folder, absolute: true, nodir: true, ignore: '**/node_modules/**' });

const isTest = (file: string): boolean =>
  hasExtension(file, DECLARATIVE_EXTENSIONS) ||
  (hasExtension(file, SCRIPT_EXTENSIONS) &&
    /^\s*feature(\.\w+)?(\(| ['"])|['"]specford['"/]/m.test(readAscii(file)));

const holdsTests = (folder: string): boolean => existsSync(folder) && filesIn(folder).some(isTest);

const isFree = (folder: string): boolean =>
  !existsSync(folder) || filesIn(folder).length === 0 || holdsTests(folder);

function looksLikeEnvFile(file: string): boolean {
  const text = readAscii(file);
  const [, firstKey = ''] = /\bconfig\s*=\s*\{?\s*(\w+)\s*:/.exec(text) ?? [];
  return (
    /['"]specford['"/]|(exports\.|export const )(selectors|helpers)\b/.test(text) ||
    (Object.hasOwn(CONFIG.keys ?? {}, firstKey) && !/\bport\s*:/i.test(text))
  );
}

function packageRootOf(folder: string): string | undefined {
  const manifest = nearestFile(folder, 'package.json');
  return manifest && dirname(manifest);
}

function envFileFor(home: string, notes: string[]): string {
  const features = join(home, 'features');
  const found = findEnvFile(features);
  const isInUse = DEFAULT_FOLDERS.some((name) => holdsTests(join(home, name)));
  // A new env.ts would hide it.
  if (found?.startsWith(home) && (isInUse || looksLikeEnvFile(found))) return found;
  // It would also be what `import './env'` finds, and what TypeScript reads in place of env.d.ts.
  const taken = existsSync(home) && readdirSync(home).find((name) => /^env(\.|$)/.test(name));
  if (!taken) return join(home, 'env.ts');
  notes.push(
    `${displayPath(join(home, taken))} is the app's own, so the tests' env file is among them.`,
  );
  return join(features, 'env.ts');
}

export function placeIn(root: string): Placement {
  const notes: string[] = [];
  const home = [root, join(root, 'e2e'), join(root, 'acceptance')].find((folder) =>
    isFree(join(folder, 'features')),
  );
  const own = displayPath(join(root, 'features'));
  if (!home)
    throw new UsageError(
      `${own}/ is the app's own. Name a folder for the tests: specford init <folder>.`,
    );
  if (home !== root)
    notes.push(`${own}/ is the app's own, so the tests are in ${basename(home)}/.`);
  const isBelowHere = home.startsWith(process.cwd());
  const packageRoot = packageRootOf(home) ?? (isBelowHere ? process.cwd() : home);
  return { home, envFile: envFileFor(home, notes), packageRoot, notes };
}
