import type { Protocol } from '../../protocol/bidi';
import { bytesText } from '../../protocol/headers';

interface Command {
  method?: string;
  params?: object;
}

/**
 * The mapper takes every partitioned cookie for one of the top page's own site, and so never sends
 * it to a frame. This turns the command that sets one into Chromium's own.
 */
export function withTruePartition(command: Command): Command {
  if (command.method !== 'storage.setCookie') return command;
  const { cookie, partition } = command.params as Protocol.Storage.SetCookieParameters;
  if (partition?.type !== 'storageKey' || !partition.sourceOrigin) return command;
  const { protocol, hostname } = new URL(partition.sourceOrigin);
  const { value, expiry: expires, sameSite, ...rest } = cookie;
  const own = {
    ...rest,
    expires,
    value: bytesText(value),
    sameSite: sameSite?.replace(/^./, (first) => first.toUpperCase()),
    partitionKey: {
      topLevelSite: `${protocol}//${hostname}`,
      hasCrossSiteAncestor: !`.${cookie.domain}`.endsWith(`.${hostname}`),
    },
  };
  const params = { browserContextId: partition.userContext, cookies: [own] };
  return {
    ...command,
    method: 'goog:cdp.sendCommand',
    params: { method: 'Storage.setCookies', params },
  };
}
