import { UsageError } from '../../base/usage-error';
import { currentWorkspace } from '../../base/workspace';
import { fetchBrowser } from '../../driver/connectors/install/fetch-browser';
import { findBrowsers } from '../../driver/connectors/install/find-browser';
import { tryBrowser } from '../try-browser';
import { toggle } from '../../options/flag';
import { DEFAULTS, flagsFor } from '../../options/run-options';
import { defineCommand } from '../command';
import { toFlags } from '../flags';

const FLAGS = {
  ...flagsFor('browser', 'browserPath', 'sandbox'),
  headed: toggle('Get one that can show a window'),
};

export const install = defineCommand(
  'specford install\n\nFetches Chromium into the cache, unless a browser is there or installed already.\nThen starts it once, to see that it works.',
  FLAGS,
  async ({ values, paths }) => {
    if (paths.length > 0)
      throw new UsageError(`specford install takes no "${paths[0]}". See --help.`);
    const {
      browser: name = DEFAULTS.browser,
      browserPath: path,
      headed = false,
      sandbox,
    } = toFlags(values);
    const say = (line: string): void => void process.stderr.write(`${line}\n`);
    const [found] = findBrowsers({ name, path, headed });
    const first = found ?? (await fetchBrowser(headed, say, currentWorkspace()));
    // It is tried without a window, so that this works before there is a display.
    const started = await tryBrowser({ name, path: headed ? first : path, headed: false, sandbox });
    started.warnings.forEach(say);
    process.stdout.write(`The browser is ready: ${started.path}\n`);
    return 0;
  },
);
