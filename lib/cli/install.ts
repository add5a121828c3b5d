import { UsageError } from '../base/usage-error';
import { fetchBrowser } from '../driver/connectors/install/fetch-browser';
import { findBrowser } from '../driver/connectors/install/find-browser';
import { toggle } from './arguments';
import { defineCommand } from './command';
import { BROWSER_FLAGS, toFlags } from './flags';

const FLAGS = {
  browser: BROWSER_FLAGS.browser,
  'browser-path': BROWSER_FLAGS['browser-path'],
  headed: toggle('Get one that can show a window'),
};

export const install = defineCommand(
  'specford install\n\nFetches Chromium into the cache, unless a browser is there or installed already.',
  FLAGS,
  async ({ values, paths }) => {
    if (paths.length > 0)
      throw new UsageError(`specford install takes no "${paths[0]}". See --help.`);
    const { browser: name = 'chromium', browserPath: path, headed = false } = toFlags(values);
    const found =
      findBrowser({ name, path, headed }) ??
      (await fetchBrowser(headed, (line) => process.stderr.write(`${line}\n`)));
    process.stdout.write(`The browser is ready: ${found}\n`);
    return 0;
  },
);
