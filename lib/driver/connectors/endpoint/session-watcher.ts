import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';

/** How to end a session: run these scripts, and delete it. */
export interface Farewell {
  url: string;
  scriptUrl: string;
  headers: Record<string, string>;
  scripts: string[];
}

/** Makes sure that a remote session gives its slot back, with the last farewell that it was told. */
export function watchSession(): { tell(farewell: Farewell): void; end(): Promise<void> } {
  const watcher = spawn(process.execPath, [join(__dirname, 'end-session.js')], {
    detached: true,
    windowsHide: true,
    stdio: ['pipe', 'ignore', 'ignore'],
  });
  const ended = once(watcher, 'exit').catch(() => {});
  watcher.stdin.on('error', () => {});
  return {
    // Not as arguments, which anyone on the machine can list.
    tell: (farewell) => void watcher.stdin.write(`${JSON.stringify(farewell)}\n`),
    async end() {
      watcher.stdin.end();
      await ended;
    },
  };
}
