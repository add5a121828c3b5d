import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';

/** Makes sure that a remote session gives its slot back. Gives the function that ends it now. */
export function watchSession(url: string, headers: Record<string, string>): () => Promise<void> {
  const watcher = spawn(process.execPath, [join(__dirname, 'end-session.js')], {
    detached: true,
    windowsHide: true,
    stdio: ['pipe', 'ignore', 'ignore'],
  });
  const ended = once(watcher, 'exit').catch(() => {});
  // Not as arguments, which anyone on the machine can list.
  watcher.stdin.on('error', () => {}).write(JSON.stringify({ url, headers }));
  return async () => {
    watcher.stdin.end();
    await ended;
  };
}
