import { accessSync, constants, statSync } from 'node:fs';
import { posix, win32 } from 'node:path';
import { variableIn } from '../../../base/system/environment';

/** Where a command would be in each folder of the PATH. */
export function onPath(command: string, platform: string, env: NodeJS.ProcessEnv): string[] {
  const path = variableIn(env, 'PATH', platform) ?? '';
  if (platform !== 'win32')
    return path.split(':').flatMap((folder) => (folder ? posix.join(folder, command) : []));
  const program = command.replace(/(\.exe)?$/i, '.exe');
  const folders = path.replaceAll('"', '').split(';');
  return folders.flatMap((folder) => (folder ? win32.join(folder, program) : []));
}

export function isExecutable(file: string): boolean {
  try {
    if (!statSync(file, { throwIfNoEntry: false })?.isFile()) return false;
    accessSync(file, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}
