import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { variableIn } from '../system/environment';
import { currentWorkspace } from '../workspace';

/** Where fetched browsers and compiled files are kept. */
export function cacheDirectory({ cwd, env } = currentWorkspace()): string {
  const { SPECFORD_CACHE_DIR, XDG_CACHE_HOME } = env;
  if (SPECFORD_CACHE_DIR) return resolve(cwd, SPECFORD_CACHE_DIR);
  if (process.platform === 'win32')
    return join(variableIn(env, 'LOCALAPPDATA') ?? homedir(), 'specford', 'Cache');
  if (process.platform === 'darwin') return join(homedir(), 'Library', 'Caches', 'specford');
  return join(XDG_CACHE_HOME || join(homedir(), '.cache'), 'specford');
}
