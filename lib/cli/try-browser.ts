import { UsageError } from '../base/usage-error';
import { Bridge } from '../bridge/bridge';
import type { BrowserSettings, ResultOf } from '../bridge/calls';
import type { Call, Limits, Reply } from '../bridge/messages';
import { describeNoBrowser } from '../bridge/no-browser';
import { Scratch } from '../runner/services/scratch';

/** Starts a browser as a run would, has it run a script in a page, and ends it. */
export async function tryBrowser(
  settings: Omit<BrowserSettings, 'scratch'>,
): Promise<ResultOf<'start'>> {
  const scratch = new Scratch();
  const bridge = new Bridge();
  const limits = { wait: 30_000, deadline: Date.now() + 180_000 };
  const ask = async (call: Omit<Call, keyof Limits>): Promise<unknown> => {
    const { failure, value } = await new Promise<Reply>((resolve) =>
      bridge.post({ ...limits, ...call }, resolve),
    );
    if (failure) throw new UsageError(describeNoBrowser(failure));
    return value;
  };
  try {
    const started = await ask({ method: 'start', args: { ...settings, scratch: scratch.path } });
    await ask({ method: 'openUser', args: { user: 1, settings: {} } });
    await ask({ method: 'about', args: { of: 'title' }, address: { user: 1, tab: 0 } });
    return started as ResultOf<'start'>;
  } finally {
    await ask({ method: 'stop', args: {} }).catch(() => {});
    scratch.remove();
  }
}
