import type { Action } from '../../../bridge/actions';
import type { RecordedAction, ActionReport, PageReport } from '../../../bridge/recorder';
import type { LocatorStep } from '../../../bridge/locator';

const DOCUMENT = Math.random().toString(36).slice(2);
/** A page shows the effect of input at once, after a frame, or after an animation. */
const LOOKS = [0, 50, 150, 400, 900];

let mark = '';
let lastId = 0;
let reportedAt = -Infinity;

export const openOutbox = (given: string): void => void (mark = given);

/** A console line leaves at once, and so survives a page that is about to go. */
export const send = (report: PageReport): void => console.debug(mark, JSON.stringify(report));

export const newId = (): string => `${DOCUMENT}-${++lastId}`;

export type ReportOptions = Partial<Pick<ActionReport, 'id' | 'replaces' | 'isSecret'>>;

/** Gives the recorded action's id. */
export function report(
  recorded: RecordedAction,
  { id = newId(), ...options }: ReportOptions = {},
): string {
  reportedAt = performance.now();
  send({ is: 'recorded', id, recorded, ...options });
  return id;
}

export const timeSinceLastAction = (): number => performance.now() - reportedAt;

export const reportAction = (
  steps: LocatorStep[],
  action: Action,
  options?: ReportOptions,
): string => report({ method: 'act', args: { locator: { frames: [], steps }, action } }, options);

export const withdraw = (id: string): void => send({ is: 'withdrawal', id });

/** What changes later than this after some input is the page's own doing. */
export const REACTION_TIME = 1000;

/** Looks a few times, as the page reacts to what has just been done. */
export function lookAgain(look: (isLast: boolean) => void): void {
  for (const delay of LOOKS) setTimeout(() => look(delay === LOOKS.at(-1)), delay);
}
