import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { requireCommands, start } from '../support/project';

/** The width that a window has on the screen, which holds two. */
export const SLOT = 1340;

/** Gives a suite an X server. `x` runs xdotool there. */
export function useScreen() {
  let server;
  const screen = {
    DISPLAY: undefined,
    async x(...args) {
      const env = { ...process.env, DISPLAY: screen.DISPLAY, LC_ALL: 'C.UTF-8' };
      return (await promisify(execFile)('xdotool', args.map(String), { env })).stdout;
    },
    windows: async (name = 'Chromium$|Firefox$') =>
      (await screen.x('search', '--onlyvisible', '--name', name).catch(() => ''))
        .split('\n')
        .filter(Boolean),
  };
  before(async function () {
    const [xvfb] = requireCommands(this, 'Xvfb', 'xdotool');
    server = start(
      xvfb,
      `-displayfd 1 -nolisten tcp -noreset -screen 0 ${2 * SLOT}x1000x24`.split(' '),
    );
    screen.DISPLAY = `:${/(\d+)\n$/.exec(await server.until(/^\d+\n/m))[1]}`;
  });
  after(() => server?.child.kill());
  return screen;
}
