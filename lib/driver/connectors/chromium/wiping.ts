import type { ParamsOf } from '../../protocol/bidi';
import { SANDBOX } from '../../protocol/page-script';
import { watchFootprints, type Footprint } from './footprints';
import type { Supplement } from './supplement';
import type { Target, Targets } from './targets';

/** Session storage can be reached only from its page. Reading the cookies waits for their writes. */
const EMPTY_STORAGE = 'sessionStorage.clear(); localStorage.clear(); document.cookie; origin';

/** A release, since a move would be held until the next frame. */
const OUT_OF_THE_WAY = { type: 'mouseReleased', button: 'left', x: -1, y: -1 } as const;

/** Empties a user context but keeps its tab, or refuses with the reason why that is not certain. */
export function wiping(targets: Targets): Supplement {
  const footprints = watchFootprints(targets);
  const placeOf = ({ id: targetId }: Target): Promise<string> =>
    targets.browser.sendCommand('Browser.getWindowForTarget', { targetId }).then(
      ({ bounds }) => JSON.stringify(bounds),
      () => 'unknown',
    );
  const firstPlaces = new WeakMap<Target, Promise<string>>();
  targets.onNew((target) => target.type === 'page' && firstPlaces.set(target, placeOf(target)));

  /** The user's only tab, as long as nothing is known that could outlast a wipe. */
  function wipeable(userContext: string): { tab: Target; footprint: Footprint } {
    const footprint = footprints.get(userContext);
    const [tab, other] = targets.all.filter((target) => target.userContext === userContext);
    if (footprint?.lasting) throw new Error(footprint.lasting);
    if (!footprint || !tab || other) throw new Error('it did not have just one tab');
    const [open] = footprint.unanswered.values();
    if (open) throw new Error(`it was still waiting for ${open}`);
    if (Number(footprint.origins.get(tab.id)?.size) > 1)
      throw new Error('its tab had been at several origins');
    return { tab, footprint };
  }

  async function emptySession({ id, client }: Target, origin: string): Promise<void> {
    const [{ executionContextId: contextId }] = await Promise.all([
      client.sendCommand('Page.createIsolatedWorld', { frameId: id, worldName: SANDBOX }),
      client.sendCommand('DOMStorage.enable'),
    ]);
    const { result } = await client.sendCommand('Runtime.evaluate', {
      expression: EMPTY_STORAGE,
      contextId,
    });
    if (result.value !== origin) throw new Error(`its session at ${origin} was out of reach`);
  }

  return {
    'specford:wipe.begin': async ({ userContext }: ParamsOf<'specford:wipe.begin'>) => {
      const { tab, footprint } = wipeable(userContext);
      // From here on the page has no timers, no leave-guard and no last word.
      await tab.client.sendCommand('Emulation.setScriptExecutionDisabled', { value: true });
      const [origin] = footprint.origins.get(tab.id) ?? [];
      const [place] = await Promise.all([placeOf(tab), origin && emptySession(tab, origin)]);
      if (place !== (await firstPlaces.get(tab)))
        throw new Error('its window had been moved or resized');
      footprint.isLeaving = true;
      wipeable(userContext);
      return {};
    },
    'specford:wipe.finish': async ({ userContext }: ParamsOf<'specford:wipe.finish'>) => {
      const { tab, footprint } = wipeable(userContext);
      const { client } = tab;
      const origins = new Set([...footprint.origins.values()].flatMap((set) => [...set]));
      await Promise.all([
        ...[...origins].map((origin) =>
          client.sendCommand('Storage.clearDataForOrigin', { origin, storageTypes: 'all' }),
        ),
        targets.browser.sendCommand('Storage.clearCookies', { browserContextId: userContext }),
        client.sendCommand('Network.clearBrowserCache'),
        // The renderer has a cache of its own, which it empties when caching is turned off.
        client.sendCommand('Network.setCacheDisabled', { cacheDisabled: true }),
        client.sendCommand('Network.setCacheDisabled', { cacheDisabled: false }),
        client.sendCommand('Page.resetNavigationHistory'),
        // Or the next page would begin with something hovered, or without the focus.
        client.sendCommand('Input.dispatchMouseEvent', OUT_OF_THE_WAY),
        client.sendCommand('Runtime.evaluate', { expression: 'window.focus()' }),
        client.sendCommand('DOMStorage.disable'),
        client.sendCommand('Emulation.setScriptExecutionDisabled', { value: false }),
        client.sendCommand('Runtime.evaluate', { expression: 'window.name = ""' }),
      ]);
      wipeable(userContext);
      footprint.origins.clear();
      footprint.isLeaving = false;
      return {};
    },
    'browser.removeUserContext': ({ userContext }: ParamsOf<'browser.removeUserContext'>) =>
      void footprints.delete(userContext),
  };
}
