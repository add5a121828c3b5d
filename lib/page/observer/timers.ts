import { apply, bare, methodOf, now, sturdy, type Method } from './built-ins';
import { delayed, descendant, enter, type Lineage } from './lineage';
import { begin, openWork, type OpenWork } from './open-work';
import { afterCalling, wrap, type Trap } from './wrap';

/** A clock other than the browser's, on which the page's timers are to run. */
export interface TimerClock {
  /** Calls `fire` after `delay`, and then at each `period` if there is one. */
  schedule(fire: () => void, delay: number, period: number | undefined): ScheduledTimer;
  /** Set while `clock.advance` fires what is due, which then descends from that action. */
  advance: Lineage | undefined;
}

export interface ScheduledTimer {
  cancel(): void;
  isPaused(): boolean;
}

interface Timer {
  work: OpenWork;
  delay: number;
  repeats: boolean;
  fire(): void;
  /** Set once the browser's own timer no longer stands for it. */
  scheduled: ScheduledTimer | undefined;
}

/** What a browser makes of a shorter delay, in a chain of timers. */
const SHORTEST_DELAY = 4;

const setNativeTimeout = methodOf<number>(globalThis, 'setTimeout');
const clearNative = methodOf<void>(globalThis, 'clearTimeout');
const { eval: evalGlobally } = globalThis;

const timers = sturdy(new Map<number, Timer>());
let clock: TimerClock | undefined;
let beforeFiring: (lineage: Lineage) => void = () => {};

export const hearOfEachTimer = (listener: typeof beforeFiring): void =>
  void (beforeFiring = listener);

/** Runs the callback of a timer or a frame, as a descendant of `cause`. */
export function runCallback(
  lineage: Lineage,
  callback: unknown,
  args: unknown[],
  cause = lineage,
): void {
  beforeFiring(lineage);
  enter(cause);
  apply(callback as Method, globalThis, args);
}

/** A call such as `setTimeout.call(otherWindow)` is that window's business. */
export const isOwnCall = (receiver: unknown): boolean =>
  receiver === undefined || receiver === null || receiver === globalThis;

function moveToClock(timer: Timer, id: number, delay: number): void {
  clearNative(globalThis, id);
  timer.scheduled?.cancel();
  const period = timer.repeats ? timer.delay : undefined;
  const scheduled = (timer.scheduled = clock?.schedule(timer.fire, delay, period));
  timer.work.isPaused = scheduled?.isPaused;
}

export const currentClock = (): TimerClock | undefined => clock;

/** A timer of the browser's own, which is not observed. Gives the way to cancel it. */
export function setRealTimer(callback: () => void, delay: number): () => void {
  const id = setNativeTimeout(globalThis, callback, delay);
  return () => clearNative(globalThis, id);
}

/** Moves the timers that are set, and all later ones, to another clock. */
export function useClock(next: TimerClock): void {
  clock = next;
  timers.forEach((timer, id) => moveToClock(timer, id, timer.work.startedAt + timer.delay - now()));
}

function forget(id: number): void {
  const timer = timers.get(id);
  if (!timer) return;
  timers.delete(id);
  openWork.delete(timer.work);
  timer.scheduled?.cancel();
}

function observeTimer(set: Method, repeats: boolean, args: unknown[]): number {
  const { 0: callback, 1: given } = args;
  const whole = (given as number) | 0;
  const delay = whole > 0 ? whole : 0;
  const step = delay > SHORTEST_DELAY ? delay : SHORTEST_DELAY;
  const rest: unknown[] = bare([]);
  for (let index = 2; index < args.length; index++) rest[index - 2] = args[index];
  const parent = descendant();
  const lineage = parent.ticker?.delay === delay ? parent.ticker.lineage : delayed(parent, step);
  const isCode = typeof callback !== 'function';

  const fire = (): void => {
    const own = work.lineage;
    const next = repeats || clock ? delayed(own, step) : own;
    work.lineage = next;
    work.startedAt = now();
    if (!repeats) forget(id);
    const cause = clock?.advance ? { ...clock.advance, ticker: { delay, lineage: next } } : own;
    if (!isCode) runCallback(own, callback, rest, cause);
    else if (timer.scheduled) runCallback(own, evalGlobally, [`${callback as string}`], cause);
  };
  // The browser runs code that is given as text, under the page's policy. A twin says when it has.
  const id = apply(set, globalThis, [isCode ? callback : fire, delay]) as number;
  if (isCode && id === 0) return id;
  const twin = (): void => {
    if (timer.scheduled || !timers.has(id)) return;
    fire();
    if (repeats) setNativeTimeout(globalThis, twin, delay);
  };
  if (isCode) setNativeTimeout(globalThis, twin, delay);
  const work = begin('timer', repeats ? 'setInterval' : 'setTimeout', lineage);
  work.delay = delay;
  work.hasten = (by) => {
    if (repeats || isCode || clock) return;
    clearNative(globalThis, id);
    timer.scheduled?.cancel();
    work.startedAt -= by;
    const left = work.startedAt + delay - now();
    timer.scheduled = { cancel: setRealTimer(fire, left), isPaused: () => false };
  };
  work.finish = () => work.hasten?.(delay);
  const timer: Timer = { work, delay, repeats, fire, scheduled: undefined };
  timers.set(id, timer);
  if (clock) moveToClock(timer, id, delay);
  return id;
}

export function observeTimers(): void {
  const setter =
    (repeats: boolean): Trap =>
    (set, receiver, args) =>
      isOwnCall(receiver) && args.length > 0
        ? observeTimer(set, repeats, args)
        : apply(set, receiver, args);
  const clear = (receiver: unknown, args: unknown[]): void => {
    if (isOwnCall(receiver)) forget((args[0] as number) | 0);
  };
  wrap(globalThis, 'setTimeout', setter(false));
  wrap(globalThis, 'setInterval', setter(true));
  afterCalling(globalThis, 'clearTimeout', clear);
  afterCalling(globalThis, 'clearInterval', clear);
}
