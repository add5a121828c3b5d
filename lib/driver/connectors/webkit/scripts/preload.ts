import type { ParamsOf } from '../../../protocol/bidi';
import { SANDBOX } from '../../../protocol/page-script';
import type { PreloadScript } from '../host/messages';

/** These start the console lines that are messages to the connector. `makeCaller` has the first too. */
export const CHANNEL = 'specford:channel';
export const LIFE = 'specford:life';

/** The inspector tells when the top page has loaded, and no frame. */
function reportLife(mark: string): void {
  const { debug } = console;
  // Only an object among a line's arguments shows which frame it is from.
  console.debug = (...args: unknown[]) => debug(...args, {});
  for (const type of ['DOMContentLoaded', 'load', 'hashchange']) {
    addEventListener(
      type,
      ({ isTrusted }) => isTrusted && console.debug(mark, type, location.href),
    );
  }
}

export const LIFE_SCRIPT: PreloadScript = {
  source: `(${String(reportLife)})(${JSON.stringify(LIFE)})`,
  world: SANDBOX,
};

function showOffline(isOffline: boolean, announces: boolean): void {
  if (navigator.onLine !== isOffline) return;
  const property = { get: () => !isOffline, configurable: true, enumerable: true };
  Object.defineProperty(Navigator.prototype, 'onLine', property);
  if (announces) dispatchEvent(new Event(isOffline ? 'offline' : 'online'));
}

/** WebKit has one state of the network for all users, so a page is told by a script. */
export const offlineScript = (isOffline: boolean, announces: boolean): string =>
  `(${String(showOffline)})(${isOffline},${announces})`;

export function toPreloadScript(params: ParamsOf<'script.addPreloadScript'>): PreloadScript {
  const channels = (params.arguments ?? []).map(
    ({ value }) =>
      `((debug)=>(data)=>debug(...${JSON.stringify([CHANNEL, value.channel])},data,{}))(console.debug)`,
  );
  return { source: `(${params.functionDeclaration}\n)(${channels.join()})`, world: params.sandbox };
}
