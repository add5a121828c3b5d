import type { Cause } from '../../bridge/work';
import { getterOf, NativeError, now, prototypeOf, sturdy } from './built-ins';

/** A cause, with what only the observer needs of it. Descendants share it, so it never changes. */
export interface Lineage extends Cause {
  /** Where the page's script began the latest work. */
  site: Error | undefined;
  /** Set under `clock.advance`: a timer with this delay is a ticker going on, and keeps its old cause. */
  ticker: { delay: number; lineage: Lineage } | undefined;
}

/** At 60 frames a second. It lets a loop of frames be judged as a loop of timers is. */
export const FRAME = 16;
/** A cause lasts for this many rounds of microtasks. What comes later has an unknown one. */
const MICROTASK_DEPTH = 100;
/** A stack is the dearest thing to note, so a page that begins more work than this shares them. */
const MOST_STACKS_A_SECOND = 100;

const eventOf = getterOf<Event>(globalThis, 'event');
const targetOf = getterOf<EventTarget>(Event.prototype, 'target');
const typeOf = getterOf<string>(Event.prototype, 'type');
const readyStateOf = getterOf<string>(prototypeOf('Document'), 'readyState');
const currentScriptOf = getterOf<Element>(prototypeOf('Document'), 'currentScript');
const transactionOf = getterOf<object>(prototypeOf('IDBRequest'), 'transaction');

/** For an event, or for all the events of a target, such as an `XMLHttpRequest`. */
export const eventLineages = sturdy(new WeakMap<object, Lineage>());

let current: Lineage | undefined;
let microtasksLeft = 0;
let lastSerial = 0;
let actedIn: Document | undefined;
let pressedIn: Document | undefined;
let stacks = { count: 0, since: 0 };
let onEnter: (lineage: Lineage) => void = () => {};

/** The event whose listener is running, with that listener's microtasks. A worker cannot tell. */
export const currentEvent = (): Event | undefined => eventOf(globalThis);

export const latestSerial = (): number => lastSerial;

export const hearOfEachTask = (listener: typeof onEnter): void => void (onEnter = listener);

export const newerOf = (one: Lineage, other: Lineage): Lineage =>
  one.serial > other.serial ? one : other;

/** No event marks the end of a task's microtasks, but these all run before the next task. */
async function outlastMicrotasks(): Promise<void> {
  // eslint-disable-next-line @typescript-eslint/await-thenable -- a promise would be the page's to break
  while (--microtasksLeft > 0) await undefined;
  current = undefined;
}

/** What runs from now to the end of this task descends from `lineage`. */
export function enter(lineage: Lineage): Lineage {
  const isNewTask = !current;
  // Where two causes meet in one task, the newer is the likelier to be an action.
  current = current ? newerOf(current, lineage) : lineage;
  microtasksLeft = MICROTASK_DEPTH;
  if (isNewTask) void outlastMicrotasks();
  onEnter(current);
  return current;
}

function isLoading(): boolean {
  const { document } = globalThis;
  if (!document || actedIn === document) return false;
  if (readyStateOf(document) !== 'complete') return true;
  const event = currentEvent();
  const type = event && typeOf(event);
  return (type === 'load' || type === 'pageshow') && targetOf(event) === document;
}

/** For a task that nothing observed has led to. */
export const newLineage = (): Lineage => ({
  serial: ++lastSerial,
  at: now(),
  isLoad: isLoading(),
  isAfterInput: !!pressedIn && pressedIn === globalThis.document,
  delayed: 0,
  longestDelay: 0,
  firstTimerAt: undefined,
  afterUrl: undefined,
  site: undefined,
  ticker: undefined,
});

/** An action has begun, so nothing later is part of the load. */
export function beginAction(): void {
  actedIn = globalThis.document;
  enter(newLineage());
}

export function notePress({ isTrusted }: Event): void {
  if (!isTrusted) return;
  pressedIn = globalThis.document;
  beginAction();
}

/** The events that end or advance a target's work. A click on a picture does not descend from its loading. */
const PROGRESS_EVENTS = sturdy(
  new Set('abort complete error load loadend progress readystatechange success timeout'.split(' ')),
);

function lineageOfEvent(): Lineage | undefined {
  const event = currentEvent();
  if (!event) return eventLineages.get(currentScriptOf(globalThis.document) as object);
  const own = eventLineages.get(event);
  const target = targetOf(event) as object;
  if (own || !PROGRESS_EVENTS.has(typeOf(event) ?? '')) return own;
  return eventLineages.get(target) ?? eventLineages.get(transactionOf(target) as object);
}

function siteOr(inherited: Error | undefined): Error | undefined {
  if (now() - stacks.since > 1000) stacks = { count: 0, since: now() };
  return stacks.count++ < MOST_STACKS_A_SECOND ? new NativeError() : inherited;
}

export const delayed = (lineage: Lineage, delay: number): Lineage => ({
  ...lineage,
  delayed: lineage.delayed + delay,
  longestDelay: delay > lineage.longestDelay ? delay : lineage.longestDelay,
  firstTimerAt: lineage.firstTimerAt ?? (delay > FRAME ? now() : undefined),
});

const running = (): Lineage => current ?? enter(lineageOfEvent() ?? newLineage());

/** The lineage of work that the running script begins. */
export function descendant(): Lineage {
  const parent = running();
  return { ...parent, site: siteOr(parent.site) };
}

/** The same for work that comes in floods, such as frames. The line that led to it will do. */
export function cheapDescendant(): Lineage {
  const parent = running();
  return parent.site ? parent : descendant();
}
