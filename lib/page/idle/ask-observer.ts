import { ObserverEvent, observerTarget } from '../../base/observing/observer-events';
import type { WorkQuestion, WorkReport } from '../../bridge/work';

/** The observer runs in the page's realm, which shares only events and strings with this one. */
function ask(type: string, detail = ''): string | undefined {
  let answer: string | undefined;
  const listen = (event: Event): void => void (answer = (event as CustomEvent<string>).detail);
  observerTarget().addEventListener(ObserverEvent.answer, listen);
  observerTarget().dispatchEvent(new CustomEvent(type, { detail }));
  observerTarget().removeEventListener(ObserverEvent.answer, listen);
  return answer;
}

/** Nothing, in a document that has no observer. */
export function reportOfWork(question: WorkQuestion): WorkReport | undefined {
  const json = ask(ObserverEvent.report, JSON.stringify(question));
  return json === undefined ? undefined : (JSON.parse(json) as WorkReport);
}

/** Tells the observer that input is coming. Each task from now on has a higher serial than this gives. */
export const announceInput = (): number => Number(ask(ObserverEvent.act) ?? 0);

/** Has the observer announce the timers that descend from tasks after this one, or no timers. */
export const watchTimersAfter = (serial: number | undefined): void =>
  void ask(ObserverEvent.watch, serial?.toString());

/** Gives the addresses of the page's WebSockets. */
export const holdMessages = (holds: boolean): string[] =>
  ask(ObserverEvent.hold, `${holds}`)?.split('\n').filter(Boolean) ?? [];

export const mayHaveEditedRules = (): boolean => ask(ObserverEvent.rules) !== 'false';

export const finishWork = (id: number): void => void ask(ObserverEvent.finish, `${id}`);

export const hastenTimer = (id: number, by: number): void =>
  void ask(ObserverEvent.hasten, JSON.stringify({ id, by }));
