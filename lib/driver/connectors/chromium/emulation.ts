import type { CdpClient } from 'chromium-bidi/out/Default/gen/src/cdp/CdpClient.js';
import type { ParamsOf } from '../../protocol/bidi';
import type { Supplement } from './supplement';
import { isDocument, type Targets } from './targets';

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

  return {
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
