import type { WorkKind } from '../../bridge/work';
import { bare, listen, now, sturdy } from './built-ins';
import { enter, eventLineages, type Lineage } from './lineage';

export interface OpenWork {
  id: number;
  kind: WorkKind;
  name: string;
  startedAt: number;
  lineage: Lineage;
  url?: string;
  delay?: number;
  answeredAt?: number;
  /** Ends it ahead of its time. */
  finish?(): void;
  /** Brings its end so many milliseconds nearer. */
  hasten?(by: number): void;
  isPaused?(): boolean;
  /** True for what may go on for as long as the page does, as a stream's response may. */
  isEndless?(): boolean;
}

/** All that this realm has begun and not finished. */
export const openWork = sturdy(new Set<OpenWork>());

let lastId = 0;

export const nextId = (): number => ++lastId;

export function begin(kind: WorkKind, name: string, lineage: Lineage, url?: string): OpenWork {
  const work = bare({ id: nextId(), kind, name, startedAt: now(), lineage, url });
  openWork.add(work);
  return work;
}

/** Another promise, since a handler on the browser's own would hide a rejection that the page ignores. */
export async function endWithPromise(work: OpenWork, promise: unknown): Promise<unknown> {
  try {
    return await promise;
  } finally {
    openWork.delete(work);
    enter(work.lineage);
  }
}

/** Ends the work at the first of these events. The page's listeners on the target descend from it. */
export function endWithEvent(work: OpenWork, target: object, types: string[]): void {
  eventLineages.set(target, work.lineage);
  const end = (): void => void openWork.delete(work);
  for (let index = 0; index < types.length; index++)
    listen(target, types[index], end, bare({ once: true }));
}
