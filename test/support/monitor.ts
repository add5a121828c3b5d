import { temporaryFolder } from './project';

export const NEVER_SOON = ['--cron', '0 3 29 2 *'];

/** Starts a monitor with a status page, runs `use` on it, and stops it. */
export async function withMonitor(made, args, use, env = {}) {
  const run = made.start(['monitor', '--port', '0', ...args], {
    TMPDIR: temporaryFolder(),
    ...env,
  });
  try {
    const [url] = (await run.until(/http:\S+\n/)).match(/http:\S+/);
    return await use({ run, url, status: async () => (await fetch(`${url}status.json`)).json() });
  } finally {
    run.child.kill();
    await run.ended;
  }
}
