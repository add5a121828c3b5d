import type { ParamsOf } from '../../protocol/bidi';
import type { Supplement } from './supplement';
import type { Targets } from './targets';

interface Metrics {
  width: number;
  height: number;
}

function asMobile(metrics: Metrics): object {
  const { width, height } = metrics;
  const screenOrientation =
    width > height
      ? { type: 'landscapePrimary', angle: 90 }
      : { type: 'portraitPrimary', angle: 0 };
  return { ...metrics, mobile: true, screenWidth: width, screenHeight: height, screenOrientation };
}

/** The mapper sets each page's metrics as a desktop's, and again at each resize, so its command is changed on the way. */
export function mobile(targets: Targets): Supplement {
  const mobileUsers = new Set<string | undefined>();
  targets.onNew(({ type, userContext, client }) => {
    if (type !== 'page' || !mobileUsers.has(userContext)) return;
    const send = client.sendCommand.bind(client) as (method: string, params?: object) => unknown;
    const sendCommand: typeof send = (method, params) =>
      send(
        method,
        method === 'Emulation.setDeviceMetricsOverride' ? asMobile(params as Metrics) : params,
      );
    Object.assign(client, { sendCommand });
  });
  return {
    'specford:emulation.setMobile': async ({
      userContext,
    }: ParamsOf<'specford:emulation.setMobile'>) => void mobileUsers.add(userContext),
    'browser.removeUserContext': ({ userContext }: ParamsOf<'browser.removeUserContext'>) =>
      void mobileUsers.delete(userContext),
  };
}
