import type { ParamsOf } from '../../../protocol/bidi';
import { SANDBOX } from '../../../protocol/page-script';
import type { PreloadScript } from '../host/messages';

/** These start the console lines that are messages to the connector. `makeCaller` has the first too. */
export const CHANNEL = 'specford:channel';
export const LIFE = 'specford:life';
export const WORKER = 'specford:worker';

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
  let leaving: BeforeUnloadEvent | undefined;
  const reportGuard = (): void => {
    const asks = leaving?.defaultPrevented || leaving?.returnValue;
    leaving = undefined;
    if (asks && navigator.userActivation.hasBeenActive)
      console.debug(mark, 'beforeunload', location.href);
  };
  const noteLeaving = (event: BeforeUnloadEvent): void => {
    if (!event.isTrusted) return;
    leaving = event;
    // Added this late, it comes after the page's own listeners, unless one of those stops the event.
    removeEventListener('beforeunload', reportGuard);
    addEventListener('beforeunload', reportGuard);
    setTimeout(reportGuard);
  };
  addEventListener('beforeunload', noteLeaving, true);
  addEventListener('pagehide', reportGuard, true);
}

export const LIFE_SCRIPT: PreloadScript = {
  source: `(${String(reportLife)})(${JSON.stringify(LIFE)})`,
  world: SANDBOX,
};

/**
 * The driver acts a native drag out with a DataTransfer of its own making, whose effects WebKit does not
 * let anybody set. This keeps them, and tells the other world.
 */
function keepDragEffects(): void {
  const { prototype } = DataTransfer;
  for (const name of ['dropEffect', 'effectAllowed']) {
    const native = Object.getOwnPropertyDescriptor(prototype, name) as Required<PropertyDescriptor>;
    const values = 'none copy link move all copyLink copyMove linkMove uninitialized'.split(' ');
    const kept = new WeakMap<object, string | undefined>();
    addEventListener(`specford-${name}`, (event) => {
      const { dataTransfer, detail } = event as DragEvent;
      if (dataTransfer) kept.set(dataTransfer, values[detail]);
    });
    Object.defineProperty(prototype, name, {
      get(this: DataTransfer): unknown {
        return kept.get(this) ?? native.get.call(this);
      },
      set(this: DataTransfer, value: string) {
        native.set.call(this, value);
        const detail = values.indexOf(value);
        if (detail >= 0 && (kept.has(this) || native.get.call(this) !== value))
          dispatchEvent(new DragEvent(`specford-${name}`, { dataTransfer: this, detail }));
      },
    });
  }
}

export const DRAG_SCRIPTS: PreloadScript[] = [undefined, SANDBOX].map((world) => ({
  source: `(${String(keepDragEffects)})()`,
  world,
}));

/** The inspector sees no request of these workers, so this tells when one has dealings with the page. */
function reportWorkers(mark: string): void {
  const { debug } = console;
  const { apply, construct } = Reflect;
  const { addEventListener: listen } = EventTarget.prototype;
  const { SharedWorker: native, ServiceWorker: service } = window;
  if (native) {
    window.SharedWorker = native.prototype.constructor = new Proxy(native, {
      construct(...args): object {
        const worker = apply(construct, undefined, args) as SharedWorker;
        apply(listen, worker.port, ['message', () => debug(mark, 'shared worker')]);
        return worker;
      },
    });
  }
  if (!service) return;
  const report = (): void => debug(mark, 'service worker');
  service.prototype.postMessage = new Proxy(service.prototype.postMessage, {
    apply: (...args): unknown => (report(), apply(apply, undefined, args)),
  });
  try {
    navigator.serviceWorker.addEventListener('message', report);
  } catch {
    // A sandboxed frame may not have one.
  }
}

export const WORKER_SCRIPT: PreloadScript = {
  source: `(${String(reportWorkers)})(${JSON.stringify(WORKER)})`,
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
