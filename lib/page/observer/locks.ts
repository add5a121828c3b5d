import { apply, prototypeOf, type Method } from './built-ins';
import { descendant, enter } from './lineage';
import { begin, openWork, type OpenWork } from './open-work';
import { wrap } from './wrap';

const NAME = 'LockManager.request';

/** Taking a lock and giving it back are work. Holding it is not, since a leading tab holds one for good. */
export function observeLocks(): void {
  wrap(prototypeOf('LockManager'), 'request', (request, locks, args) => {
    const callback = args[args.length - 1];
    if (typeof callback !== 'function') return apply(request, locks, args);
    const lineage = descendant();
    let work: OpenWork = begin('event', NAME, lineage);
    let isOver = false;
    args[args.length - 1] = async (lock: unknown): Promise<unknown> => {
      openWork.delete(work);
      enter(lineage);
      try {
        return await apply(callback as Method, undefined, [lock]);
      } finally {
        // A lock that was stolen is not given back.
        if (!isOver) work = begin('event', NAME, descendant());
      }
    };
    const whole = async (): Promise<unknown> => {
      try {
        return await apply(request, locks, args);
      } finally {
        isOver = true;
        openWork.delete(work);
        enter(work.lineage);
      }
    };
    return whole();
  });
}
