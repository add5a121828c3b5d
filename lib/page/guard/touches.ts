import { done } from '../answer';
import { happensWithin } from '../dom/changes';
import { expectEffect } from './effect';
import { swallow } from './listeners';

/** A browser may hold a tap's click back for this long, to see whether a second tap follows. */
const LONGEST_CLICK_DELAY = 500;

/**
 * Adds to the guard of a click what a tap needs. Touch events go the way of the pointer's, and the
 * tap is over once its click has come or the page has cancelled that. These listeners would slow
 * every page's scrolling, and so are there only meanwhile.
 */
export function guardTouches(): void {
  const listening = new AbortController();
  const options = { capture: true, passive: false, signal: listening.signal };
  const seen: Event[] = [];
  // The guard's own listener comes first, and stops a press that has missed.
  const hasPress = (): boolean => seen.some(({ type }) => type === 'pointerdown');
  const listen = (event: Event): void =>
    event.type.startsWith('touch') && !hasPress() ? swallow(event) : void seen.push(event);
  for (const type of ['pointerdown', 'touchstart', 'touchend', 'click'])
    window.addEventListener(type, listen, options);
  const isOver = (): boolean =>
    seen.some(
      ({ type, defaultPrevented }) =>
        type === 'click' || (type.startsWith('touch') && defaultPrevented),
    );
  stopGuarding();
  stopGuarding = () => listening.abort();
  expectEffect(
    () => done(null),
    () => happensWithin(LONGEST_CLICK_DELAY, isOver).then(stopGuarding),
  );
}

let stopGuarding = (): void => {};
