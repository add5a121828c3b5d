import { apply, requestFrame, sturdy } from './built-ins';
import { cheapDescendant, delayed, FRAME } from './lineage';
import { begin, openWork, type OpenWork } from './open-work';
import { isOwnCall, runCallback, setRealTimer } from './timers';
import { afterCalling, wrap } from './wrap';

/** The longest that an idle period lasts. */
const IDLE_PERIOD = 50;

let isPrompting = false;

/** After a late frame, Chromium may begin no idle period until it draws again, which a still page never does. */
function promptIdlePeriods(requested: Map<number, OpenWork>): void {
  if (isPrompting) return;
  isPrompting = true;
  setRealTimer(() => {
    isPrompting = false;
    if (requested.size > 0) requestFrame(globalThis, () => promptIdlePeriods(requested));
  }, IDLE_PERIOD);
}

function observe(request: string, cancel: string, kind: 'frame' | 'call'): void {
  const requested = sturdy(new Map<number, OpenWork>());
  const forget = (id: number): void => {
    openWork.delete(requested.get(id) as OpenWork);
    requested.delete(id);
  };
  wrap(globalThis, request, (original, receiver, args) => {
    const { 0: callback } = args;
    if (typeof callback !== 'function' || !isOwnCall(receiver))
      return apply(original, receiver, args);
    const lineage = delayed(cheapDescendant(), FRAME);
    args[0] = (given: unknown): void => {
      forget(id);
      runCallback(lineage, callback, [given]);
    };
    const id = apply(original, receiver, args) as number;
    requested.set(id, begin(kind, request, lineage));
    if (kind === 'call') promptIdlePeriods(requested);
    return id;
  });
  afterCalling(globalThis, cancel, (receiver, args) => {
    if (isOwnCall(receiver)) forget((args[0] as number) | 0);
  });
}

export function observeFrames(): void {
  observe('requestAnimationFrame', 'cancelAnimationFrame', 'frame');
  observe('requestIdleCallback', 'cancelIdleCallback', 'call');
}
