import { restartChanges } from '../idle/recent-changes';
import { noteCaretInput } from './placed-caret';
import { isStalePaste } from './primary-selection';

const INPUT_EVENTS = `pointerdown mousedown pointerup mouseup click auxclick dblclick contextmenu
  pointerover pointermove mouseover mousemove dragstart drop dragend keydown keypress keyup
  focus focusin paste submit invalid pagehide`.split(/\s+/);

export type InputListener = (event: Event) => void;

let listener: InputListener | undefined;
let departures = 0;
let inputs = 0;
let pressed: EventTarget | null = null;
let press: { event: PointerEvent; target: Element } | undefined;

function relay(event: Event): void {
  if (event.type === 'beforeunload' && event.isTrusted) departures++;
  if (event.isTrusted && isStalePaste(event)) return swallow(event);
  if (event.isTrusted && /^(click|keydown)$/.test(event.type)) inputs++;
  if (event.isTrusted) noteCaretInput(event, !listener);
  if (event.type === 'pointerdown') pressed = event.target;
  if (event.type === 'pointerdown' && event.isTrusted)
    press = { event: event as PointerEvent, target: event.composedPath()[0] as Element };
  // Input that comes with no aiming is an action too.
  if (event.isTrusted && /^(pointer|key)down$/.test(event.type)) restartUnlessByInput();
  if (event.isTrusted) listener?.(event);
}

function restartUnlessByInput(): void {
  if (!listener) restartChanges();
}

/** Runs before the page's scripts, so that these listeners come before any of the page's. */
export function attachListeners(): void {
  // Going back within a page is a navigation, with changes of its own.
  window.addEventListener('popstate', restartUnlessByInput, true);
  for (const type of ['beforeunload', ...INPUT_EVENTS]) window.addEventListener(type, relay, true);
}

/** Chromium skips the capture phase until a listener for it is added under the present document. */
export function announceCapturing(): void {
  window.addEventListener('specford-capturing', () => {}, true);
}

/** Makes `next` the one that sees input before the page does. */
export function listenToInput(next: InputListener | undefined): void {
  listener = next;
  // document.open() removes listeners; adding the same one twice does nothing.
  if (next) attachListeners();
}

/** Whether the page has begun to leave, which it knows before the browser reports it. */
export const isDeparting = (): boolean => departures > 0;

/** How many real clicks and keys the page has had. */
export const countOfInputs = (): number => inputs;

export const lastPressed = (): EventTarget | null => pressed;

/** The latest real one, with its innermost target. */
export const lastPress = (): typeof press => press;

export function takeDeparture(): boolean {
  const departing = isDeparting();
  departures = 0;
  return departing;
}

export function swallow(event: Event): void {
  event.preventDefault();
  event.stopImmediatePropagation();
}
