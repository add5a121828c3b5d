import { apply, sturdy } from './built-ins';
import { cheapDescendant, delayed, FRAME } from './lineage';
import { begin, openWork, type OpenWork } from './open-work';
import { isOwnCall, runCallback } from './timers';
import { wrap } from './wrap';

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
    return id;
  });
  wrap(globalThis, cancel, (original, receiver, args) => {
    apply(original, receiver, args);
    if (isOwnCall(receiver)) forget((args[0] as number) | 0);
  });
}

export function observeFrames(): void {
  observe('requestAnimationFrame', 'cancelAnimationFrame', 'frame');
  observe('requestIdleCallback', 'cancelIdleCallback', 'call');
}
