import type { ParamsOf } from '../../../protocol/bidi';
import { SANDBOX } from '../../../protocol/page-script';
import type { Supplement } from '../supplement';
import { isDocument, type Target, type Targets } from '../targets';
import { originOf, type Footprint, type Partition } from './footprint';
import { knownStraggler, outlastStragglers } from './stragglers';
import { watchFootprints } from './watch-footprints';

/** Session storage can be reached only from its page. Reading the cookies waits for their writes. */
const EMPTY_STORAGE = 'sessionStorage.clear(); localStorage.clear(); document.cookie; origin';

/** A release, since a move would be held until the next frame. */
const OUT_OF_THE_WAY = { type: 'mouseReleased', button: 'left', x: -1, y: -1 } as const;

const outOfReach = (partition: Partition): string => `its session at ${partition} was out of reach`;

/** Empties a user context but keeps its tab, or refuses with the reason why that is not certain. */
export function wiping(targets: Targets): Supplement {
  const footprints = watchFootprints(targets);
  const storageKeys = new WeakMap<Footprint, string[]>();
  const targetsOf = (userContext: string): Target[] =>
    targets.all.filter((target) => target.userContext === userContext);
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
    const [tab, other] = targetsOf(userContext).filter(isDocument);
    if (footprint?.lasting) throw new Error(footprint.lasting);
    if (!footprint || !tab || other) throw new Error('it did not have just one tab');
    for (const { url, endsWithMaker } of footprint.unanswered.values())
      if (!endsWithMaker) throw new Error(`it was still waiting for ${url}`);
    return { tab, footprint };
  }

  /** Gives the key to the rest of that storage. */
  async function emptySession(
    { client }: Target,
    frameId: string,
    partition: Partition,
  ): Promise<string> {
    const [{ executionContextId: contextId }, { storageKey }] = await Promise.all([
      client.sendCommand('Page.createIsolatedWorld', { frameId, worldName: SANDBOX }),
      client.sendCommand('Storage.getStorageKeyForFrame', { frameId }),
    ]);
    const { result } = await client.sendCommand('Runtime.evaluate', {
      expression: EMPTY_STORAGE,
      contextId,
    });
    if (result.value !== originOf(partition)) throw new Error(outOfReach(partition));
    return storageKey;
  }

  async function emptySessions(tab: Target, { partitions, frames }: Footprint): Promise<string[]> {
    const places = [...partitions].map((partition): [string, Partition] => {
      // The tab's own page comes first, since a frame of its origin may be sandboxed.
      const frame = [tab.id, ...frames.keys()].find((id) => frames.get(id) === partition);
      if (!frame) throw new Error(outOfReach(partition));
      return [frame, partition];
    });
    const [keys] = await Promise.all([
      Promise.all(places.map((place) => emptySession(tab, ...place))),
      tab.client.sendCommand('DOMStorage.enable'),
    ]);
    return keys;
  }

  return {
    'specford:wipe.begin': async ({ userContext }: ParamsOf<'specford:wipe.begin'>) => {
      const { tab, footprint } = wipeable(userContext);
      // From here on the page has no timers, no leave-guard and no last word.
      await tab.client.sendCommand('Emulation.setScriptExecutionDisabled', { value: true });
      const { size } = footprint.partitions;
      const [place, keys] = await Promise.all([placeOf(tab), emptySessions(tab, footprint)]);
      if (footprint.partitions.size > size) throw new Error('it got a new frame as it left');
      storageKeys.set(footprint, keys);
      if (place !== (await firstPlaces.get(tab)))
        throw new Error('its window had been moved or resized');
      footprint.isLeaving = true;
      wipeable(userContext);
      return {};
    },
    'specford:wipe.finish': async ({ userContext }: ParamsOf<'specford:wipe.finish'>) => {
      const { tab, footprint } = wipeable(userContext);
      const { client } = tab;
      const clear = (storageTypes: string): Promise<unknown>[] =>
        (storageKeys.get(footprint) ?? []).map((storageKey) =>
          client.sendCommand('Storage.clearDataForStorageKey', { storageKey, storageTypes }),
        );
      // A service worker outlives its pages.
      if (footprint.workers.has('service_worker')) await Promise.all(clear('service_workers'));
      await outlastStragglers(tab, footprint, () => targetsOf(userContext));
      await Promise.all([
        ...clear('all'),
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
      const late = knownStraggler(footprint, targetsOf(userContext));
      if (late) throw new Error(late);
      footprint.partitions.clear();
      footprint.workers.clear();
      footprint.isLeaving = false;
      return {};
    },
    'browser.removeUserContext': ({ userContext }: ParamsOf<'browser.removeUserContext'>) =>
      void footprints.delete(userContext),
  };
}
