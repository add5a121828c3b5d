import type { CdpClient } from 'chromium-bidi/out/Default/gen/src/cdp/CdpClient.js';
import { within } from '../../../base/within';
import type { ParamsOf } from '../../protocol/bidi';
import type { Supplement } from './supplement';
import { isDocument, type Target, type Targets } from './targets';

const PATIENCE = 1000;

type Setting = (client: CdpClient) => Promise<unknown>;

/** Settings of a user that BiDi has no command for. They reach the pages that open afterwards. */
export function emulation(targets: Targets): Supplement {
  const settings = new Map<string | undefined, Setting[]>();
  const keep = async (userContext: string, setting: Setting): Promise<void> =>
    void settings.set(userContext, [...(settings.get(userContext) ?? []), setting]);

  targets.onNew((target) => {
    if (!isDocument(target)) return;
    for (const setting of settings.get(target.userContext) ?? [])
      setting(target.client).catch(() => {});
  });

  // The mapper takes only a page's own workers offline.
  const offlineUsers = new Set<string | undefined>();
  const isShared = ({ type }: Target): boolean => /^(shared|service)_worker$/.test(type);
  const connect = ({ client, userContext }: Target): Promise<unknown> =>
    Promise.allSettled([
      client.sendCommand('Network.enable'),
      client.sendCommand('Network.emulateNetworkConditions', {
        offline: offlineUsers.has(userContext),
        latency: 0,
        downloadThroughput: -1,
        uploadThroughput: -1,
      }),
    ]);
  targets.onNew((target) => {
    if (isShared(target) && offlineUsers.has(target.userContext)) void connect(target);
  });

  return {
    'specford:network.watchUnreported': async ({
      userContext,
      offline,
    }: ParamsOf<'specford:network.watchUnreported'>) => {
      if (offline === undefined) return {};
      offlineUsers[offline ? 'add' : 'delete'](userContext);
      const workers = targets.all.filter((one) => one.userContext === userContext && isShared(one));
      // A service worker that is asleep answers only once it is woken.
      await within(PATIENCE, Promise.all(workers.map(connect)));
      return {};
    },
    'specford:emulation.setMedia': ({
      userContext,
      features,
    }: ParamsOf<'specford:emulation.setMedia'>) =>
      keep(userContext, (client) =>
        client.sendCommand('Emulation.setEmulatedMedia', {
          features: Object.entries(features).map(([name, value = '']) => ({ name, value })),
        }),
      ),
    'specford:emulation.slowProcessor': ({
      userContext,
      rate,
    }: ParamsOf<'specford:emulation.slowProcessor'>) =>
      keep(userContext, (client) => client.sendCommand('Emulation.setCPUThrottlingRate', { rate })),
    'specford:permissions.grantEverywhere': ({
      userContext,
      name,
    }: ParamsOf<'specford:permissions.grantEverywhere'>) =>
      targets.browser.sendCommand('Browser.setPermission', {
        browserContextId: userContext,
        permission: { name, ...(name === 'push' && { userVisibleOnly: true }) },
        setting: 'granted',
      }),
    'browser.removeUserContext': ({ userContext }: ParamsOf<'browser.removeUserContext'>) =>
      void settings.delete(userContext),
  };
}
