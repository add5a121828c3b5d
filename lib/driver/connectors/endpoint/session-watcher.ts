import { spawn } from 'node:child_process';
import { once } from 'node:events';

// Deletes the session when its input closes, which happens however the worker ends.
const SCRIPT = `
let input = '';
process.stdin.on('data', (chunk) => (input += chunk)).on('end', () => {
  const { url, headers } = JSON.parse(input);
  fetch(url, { method: 'DELETE', headers, signal: AbortSignal.timeout(10000) }).catch(() => {}).finally(() => process.exit());
});`;

/** Makes sure that a remote session gives its slot back. Gives the function that ends it now. */
export function watchSession(url: string, headers: Record<string, string>): () => Promise<void> {
  const watcher = spawn(process.execPath, ['-e', SCRIPT], {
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
