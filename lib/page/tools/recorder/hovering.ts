import { chooseSelector } from '../../selector-generator/choose-selector';
import { CONTROLS, ITEMS } from '../../selector-generator/clickable';
import { selectDeep } from '../../dom/deep-search';
import { closestTo, encloses, isConnected, lineageOf, matches } from '../../dom/tree';
import { boxOf } from '../../seeing/boxes';
import { isRendered } from '../../seeing/visible';
import { meantBy } from './meant';
import { reportAction } from './outbox';

const WATCHED = `${CONTROLS}, [role~=tooltip], [onclick]`;
const TALLEST_ROW = 100;
const MOST_WATCHED = 4000;
/** How long a menu takes to open under the mouse, and a page to finish with a click. */
const [OPENING_TIME, CLICK_TIME] = [1000, 700];

/** What the mouse was over when a thing came into sight, where that seems to be the cause. */
const revealers = new WeakMap<Element, Element>();
let inSight = new Set<Element>();
let hovered: { element: Element; at: number } | undefined;
let [actedAt, hasChanged, timer] = [0, true, 0];

function isCause(trigger: Element, thing: Element): boolean {
  if (closestTo(trigger, '[aria-haspopup], [aria-expanded], [aria-describedby]')) return true;
  return lineageOf(trigger)
    .slice(0, 3)
    .some((near) => !matches(near, 'html, body, main, form') && encloses(near, thing));
}

function survey(): void {
  clearTimeout(timer);
  timer = 0;
  const things = selectDeep(document, WATCHED);
  const now = new Set(things.length > MOST_WATCHED ? [] : things.filter(isRendered));
  const { element, at = 0 } = hovered ?? {};
  const isOwnDoing =
    performance.now() - at < OPENING_TIME && at - actedAt > (hasChanged ? CLICK_TIME : 0);
  for (const thing of now) {
    if (inSight.has(thing)) continue;
    // Where no script has changed the page, only a :hover rule can have shown it.
    if (element && isOwnDoing && (!hasChanged || isCause(element, thing)))
      revealers.set(thing, element);
    else revealers.delete(thing);
  }
  [inSight, hasChanged] = [now, false];
}

const surveySoon = (): void => void (timer ||= window.setTimeout(survey, 40));

export function watchForReveals(): void {
  new MutationObserver(() => ((hasChanged = true), surveySoon())).observe(document, {
    subtree: true,
    childList: true,
    attributes: true,
  });
  window.addEventListener('transitionend', surveySoon, true);
  // A stylesheet that comes late changes what is in sight, too.
  document.addEventListener('load', () => ((hasChanged = true), surveySoon()), true);
}

export function noteHover(element: Element): void {
  // What a script has done so far was for the element before.
  if (hasChanged) survey();
  hovered = { element, at: performance.now() };
  survey();
}

export function noteInput(): void {
  if (timer) survey();
  actedAt = performance.now();
}

/** Reports the hovers without which an element would not be in sight. */
export function reportHoversFor(element: Element, seen = new Set<Element>()): void {
  const thing = lineageOf(element).find((one) => revealers.has(one));
  const revealer = thing && revealers.get(thing);
  if (!revealer || seen.has(revealer) || !isConnected(revealer)) return;
  // A mouse that came straight down on it has hovered only over what is around it.
  const around = encloses(thing, revealer) ? thing.parentElement : meantBy(revealer);
  const row = around && !matches(around, CONTROLS) && closestTo(around, ITEMS);
  const trigger = row && encloses(row, thing) && boxOf(row).height < TALLEST_ROW ? row : around;
  if (!trigger || matches(trigger, 'html, body')) return;
  reportHoversFor(trigger, seen.add(revealer));
  reportAction(chooseSelector(trigger), { verb: 'hover' });
}
