// `fill`, `check` and `select` do not sit out a debounce, although that timer could undo their value.
// They return, and the value is checked around each timer that their input has set. An undo fails
// the next action.
import { ObserverEvent, observerTarget } from '../../base/observing/observer-events';
import type { Work } from '../../bridge/work';
import { done, isNotYet, notYet, NonRetryableError, type Answer } from '../answer';
import { describeElement } from '../describing/describe-element';
import { afterQueuedTasks } from '../dom/changes';
import { encloses } from '../dom/tree';
import { expectEffect } from '../guard/effect';
import { countOfInputs } from '../guard/listeners';
import { announceInput, watchTimersAfter } from '../idle/ask-observer';
import { whenNoTaskWaits } from '../idle/waiting-tasks';
import type { Attempt } from '../reaching/target';
import { awaitPromptWork, ownWorkAfter } from './own-timers';

/** The value that an action is to leave in a field. */
export interface ExpectedValue {
  verb: 'fill' | 'check' | 'uncheck' | 'select';
  field(): Element;
  /** Says why not, if the field does not hold it. */
  check(): Answer<null>;
}

interface Watch extends ExpectedValue {
  /** The serials of the tasks of its input are above the first, and up to the second. */
  serials: [number, number];
  longestTimer: number;
  /** How many of its timers have found the value there, and are not known to have left it so. */
  suspects: number;
}

let watches: Watch[] = [];
let serialBeforeAction = 0;
let valuesBegun = 0;

function keepWatches(isKept: (watch: Watch) => boolean): void {
  const kept = watches.filter(isKept);
  if (kept.length < watches.length) watchTimersAfter(kept[0]?.serials[0]);
  watches = kept;
}

function holds(watch: Watch): boolean {
  try {
    return !isNotYet(watch.check());
  } catch (error) {
    // What has taken the field's place is no field, so the page has taken the value.
    if (error instanceof NonRetryableError) return true;
    throw error;
  }
}

const isUndone = (watch: Watch): boolean => watch.suspects > 0 && !holds(watch);

const timersOf = ({ serials: [after, last], longestTimer }: Watch): Work[] =>
  ownWorkAfter(after, longestTimer).filter(({ cause }) => cause.serial <= last);

const isRunning = (watch: Watch): boolean =>
  watch.suspects > 0 || timersOf(watch).some(({ isPaused }) => !isPaused);

function onFiring(event: Event): void {
  const [serial, delayed] = JSON.parse((event as CustomEvent<string>).detail) as [number, number];
  const watch = watches.find(({ serials: [after, last] }) => serial > after && serial <= last);
  if (!watch || delayed > watch.longestTimer || !holds(watch)) return;
  watch.suspects++;
  const before = valuesBegun + countOfInputs();
  // A framework draws what the timer has changed in tasks of its own.
  void afterQueuedTasks()
    .then(whenNoTaskWaits)
    .then(() => {
      // The next action may rightly change it meanwhile, as checking another radio button does.
      const isOvertaken = valuesBegun + countOfInputs() > before;
      if (isOvertaken || holds(watch)) watch.suspects--;
      keepWatches((one) => one !== watch || watch.suspects > 0 || timersOf(watch).length > 0);
    });
}

export const noteActionBegun = (): void => void (serialBeforeAction = announceInput());

export const isWatchingValues = (): boolean => watches.length > 0;

const forgetOwnWatch = (): void => keepWatches((watch) => watch.serials[0] !== serialBeforeAction);

/** Goes on checking a field that holds its value now, if timers of its input are still to fire. */
function watchForUndo(expected: ExpectedValue, longestTimer: number): void {
  if (ownWorkAfter(serialBeforeAction, longestTimer).length === 0) return;
  const serials: Watch['serials'] = [serialBeforeAction, announceInput()];
  forgetOwnWatch();
  watches.push({ ...expected, serials, longestTimer, suspects: 0 });
  observerTarget().addEventListener(ObserverEvent.firing, onFiring);
  watchTimersAfter(watches[0]?.serials[0]);
}

/**
 * Makes this the effect of the action under way, and one that has to last. It is judged once the input's
 * prompt work has run, unless the action waits for that itself and gives `isEarly`.
 */
export function expectValue(
  { longestTimer }: Attempt,
  expected: ExpectedValue,
  isEarly?: () => boolean,
): void {
  const check = (): Answer<null> => {
    if (isEarly?.()) return notYet('the page had not had its turn');
    const answer = expected.check();
    // An action that is about to fail needs no second report.
    if (isNotYet(answer)) forgetOwnWatch();
    else watchForUndo(expected, longestTimer);
    return answer;
  };
  expectEffect(check, isEarly ? undefined : () => awaitPromptWork(serialBeforeAction));
}

const isAbout = ({ field }: Watch, element: Element): boolean =>
  encloses(element, field()) || encloses(field(), element);

/** A new value for a field takes the place of the last. */
export function beginValueOf(field: Element): void {
  keepWatches((watch) => !isAbout(watch, field));
  refuseUndoneValue();
  valuesBegun++;
}

/** A test that has looked at the changed value knows of it. */
export const noteValueSeen = (field: Element): void =>
  keepWatches((watch) => !isAbout(watch, field) || holds(watch));

/** After input that may send a form, the page is right to change its fields. */
export const forgetValues = (): void => keepWatches(() => false);

export function refuseUndoneValue(): void {
  const undone = watches.find(isUndone);
  const answer = undone?.check();
  if (!undone || !isNotYet(answer)) return;
  forgetValues();
  const field = describeElement(undone.field());
  throw new NonRetryableError(
    `a timer undid the ${undone.verb} of ${field}: ${answer.notYet.reason}`,
  );
}

/** The last check of the page's values. With `waits`, it comes once their timers have fired. */
export function confirmValues({ waits }: { waits: boolean }): Answer<null> {
  refuseUndoneValue();
  if (waits && watches.some(isRunning)) return notYet('the timers of an action had not fired');
  forgetValues();
  return done(null);
}
