// `fill` does not sit out a debounce, although that timer could undo its text. It returns, and the
// value is checked around each timer that its input has set. An undo fails the next action.
import { ObserverEvent, observerTarget } from '../../base/observer-events';
import type { Work } from '../../bridge/work';
import { done, isNotYet, notYet, Refusal, type Answer } from '../answer';
import { describeElement } from '../describing/describe-element';
import { afterQueuedTasks } from '../dom/changes';
import { encloses } from '../dom/tree';
import { expectEffect } from '../guard/effect';
import { announceInput, watchTimersAfter } from '../idle/ask-observer';
import type { Progress } from '../stages/stages';
import { ownWorkAfter } from './own-timers';

/** A `fill` that has left its text. */
export interface Filled {
  field(): Element;
  /** Says why not, if the field no longer holds the text. */
  check(): Answer<null>;
}

interface Watch extends Filled {
  /** The serials of the tasks of its input are above the first, and up to the second. */
  serials: [number, number];
  longestTimer: number;
  /** How many of its timers have found the text there, and are not known to have left it so. */
  suspects: number;
}

let watches: Watch[] = [];
let serialBeforeAction = 0;

function keepWatches(isKept: (watch: Watch) => boolean): void {
  const kept = watches.filter(isKept);
  if (kept.length < watches.length) watchTimersAfter(kept[0]?.serials[0]);
  watches = kept;
}

function holds(watch: Watch): boolean {
  try {
    return !isNotYet(watch.check());
  } catch (error) {
    // What has taken the field's place is no field, so the page has taken the text.
    if (error instanceof Refusal) return true;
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
  // A framework draws what the timer has changed in a task of its own.
  void afterQueuedTasks().then(() => {
    if (holds(watch)) watch.suspects--;
    keepWatches((one) => one !== watch || watch.suspects > 0 || timersOf(watch).length > 0);
  });
}

export const noteActionBegun = (): void => void (serialBeforeAction = announceInput());

export const isWatchingFills = (): boolean => watches.length > 0;

/** Goes on checking a field that holds its text now, if timers of its input are still to fire. */
function watchForUndo(filled: Filled, longestTimer: number): void {
  if (ownWorkAfter(serialBeforeAction, longestTimer).length === 0) return;
  const serials: Watch['serials'] = [serialBeforeAction, announceInput()];
  keepWatches((watch) => watch.serials[0] !== serialBeforeAction);
  watches.push({ ...filled, serials, longestTimer, suspects: 0 });
  observerTarget().addEventListener(ObserverEvent.firing, onFiring);
  watchTimersAfter(watches[0]?.serials[0]);
}

/** Makes this the effect of the action under way, and one that has to last. */
export function expectFilled({ attempt }: Progress, filled: Filled, isEarly = () => false): void {
  expectEffect(() => {
    if (isEarly()) return notYet('the page had not had its turn');
    const answer = filled.check();
    if ('done' in answer) watchForUndo(filled, attempt.longestTimer);
    return answer;
  });
}

const isAbout = ({ field }: Watch, element: Element): boolean =>
  encloses(element, field()) || encloses(field(), element);

/** A new `fill` of a field takes the place of the last. */
export const forgetFillOf = (field: Element): void =>
  keepWatches((watch) => !isAbout(watch, field));

/** A test that has looked at the changed value knows of it. */
export const noteValueSeen = (field: Element): void =>
  keepWatches((watch) => !isAbout(watch, field) || holds(watch));

/** After input that may send a form, the page is right to change its fields. */
export const forgetFills = (): void => keepWatches(() => false);

export function refuseUndoneFill(): void {
  const undone = watches.find(isUndone);
  const answer = undone?.check();
  if (!undone || !isNotYet(answer)) return;
  forgetFills();
  const field = describeElement(undone.field());
  throw new Refusal(`a timer undid the fill of ${field}: ${answer.notYet.reason}`);
}

/** The last check of the page's fills. With `waits`, it comes once their timers have fired. */
export function confirmFills({ waits }: { waits: boolean }): Answer<null> {
  refuseUndoneFill();
  if (waits && watches.some(isRunning)) return notYet('the timers of a fill had not fired');
  forgetFills();
  return done(null);
}
