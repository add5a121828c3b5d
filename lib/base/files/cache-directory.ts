import { homedir } from 'node:os';
import { join, resolve } from 'node:path';

/** Where fetched browsers and compiled files are kept. */
export function cacheDirectory(): string {
  const { SPECFORD_CACHE_DIR, XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  if (SPECFORD_CACHE_DIR) return resolve(SPECFORD_CACHE_DIR);
  if (process.platform === 'win32') return join(LOCALAPPDATA ?? homedir(), 'specford', 'Cache');
  if (process.platform === 'darwin') return join(homedir(), 'Library', 'Caches', 'specford');
  return join(XDG_CACHE_HOME || join(homedir(), '.cache'), 'specford');
}
