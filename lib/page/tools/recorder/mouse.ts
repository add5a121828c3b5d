import type { MouseDetails } from '../../../bridge/actions';
import type { LocatorStep } from '../../../bridge/locator';
import type { Position } from '../../../bridge/records';
import { chooseSelector } from '../../selector-generator/choose-selector';
import { CLICKABLES } from '../../selector-generator/clickable';
import { elementAt } from '../../dom/element-at';
import { encloses, matches } from '../../dom/tree';
import { boxOf } from '../../seeing/boxes';
import { drawsOwnText } from '../../fields/lines';
import { displayBoxOf } from '../../seeing/stand-in';
import { isEditor } from '../../seeing/controls';
import { Choice } from './choice';
import { clicks, reportClick } from './clicks';
import { caretClickAt, endTyping, isDocument } from './document';
import { Drag, positionIn } from './drag';
import { RecordedFill, fieldTaking, holdsSecret, readValue } from './recorded-fill';
import { reportHoversFor } from './hovering';
import { heldKeys } from './keys';
import { meantBy, slidersAt } from './meant';
import { lookAgain, reportAction } from './outbox';

/** A hand moves this far in an ordinary click. */
const SLACK = 8;

/** All is worked out as the button goes down, before the page can change. */
interface Press {
  element: Element;
  steps: LocatorStep[];
  start: Position;
  details: MouseDetails;
  sliders: Map<Element, string | undefined>;
  /** Set for a click that only closes a list in which a choice has been made. */
  isNeedless: boolean;
  /** Set for a press in a formatted document. */
  placesCaret?: boolean;
  drag?: Drag;
  /** Where a native drag was last seen. */
  latest?: Position;
}

let press: Press | undefined;

const pointOf = ({ clientX, clientY }: MouseEvent): Position => ({ x: clientX, y: clientY });

const distanceOf = (event: MouseEvent, { start }: Press): number =>
  Math.hypot(event.clientX - start.x, event.clientY - start.y);

function isOnScrollbar(event: MouseEvent, target: Element): boolean {
  const { clientWidth, clientHeight, scrollWidth, scrollHeight } = target;
  const { x, y } =
    target === document.documentElement ? pointOf(event) : positionIn(target, pointOf(event));
  if (clientWidth === 0) return false;
  return (
    (scrollHeight > clientHeight && x >= clientWidth) ||
    (scrollWidth > clientWidth && y >= clientHeight)
  );
}

function pressInDocument(event: PointerEvent, target: Element): void {
  RecordedFill.end();
  const start = pointOf(event);
  const { element, position } = caretClickAt(target, start);
  const modifiers = heldKeys(event);
  const details = { position, ...(modifiers.length > 0 && { modifiers }) };
  const steps = chooseSelector(element);
  press = {
    element,
    steps,
    start,
    details,
    sliders: new Map(),
    isNeedless: false,
    placesCaret: true,
  };
}

/** A selection that is dragged out is a click at one end, and a click with Shift at the other. */
function releaseInDocument(event: MouseEvent, ended: Press): void {
  reportClick(ended.element, ended.steps, ended.details);
  const target = elementAt(pointOf(event));
  if (distanceOf(event, ended) <= SLACK || !target || !isEditor(target)) return;
  const { element, position } = caretClickAt(target, pointOf(event));
  reportClick(element, chooseSelector(element), { position, modifiers: ['Shift'] });
}

export function onPointerDown(event: PointerEvent, target: Element): void {
  press = undefined;
  if (event.button > 1 || isOnScrollbar(event, target)) return;
  const element = meantBy(target);
  holdsSecret(element);
  endTyping();
  const field = fieldTaking(element);
  if (field && (isEditor(target) || drawsOwnText(field)) && isDocument(field))
    return pressInDocument(event, isEditor(target) ? target : (displayBoxOf(field) ?? target));
  // Moving the caret is part of correcting.
  if (
    RecordedFill.current &&
    RecordedFill.current.field === field &&
    !Choice.current &&
    !slidersAt(target)[0]
  )
    return;
  RecordedFill.end();
  const choice = Choice.at(
    element instanceof HTMLSelectElement && !encloses(element, target) ? target : element,
  );
  const isOnOption = !!choice?.take(target);
  if (choice?.isNative || matches(element, 'input[type=file i], :disabled')) return;
  if (!choice) reportHoversFor(element);
  // A widget's own `<select>` takes no click.
  const clicked = element instanceof HTMLSelectElement ? target : element;
  const modifiers = event.button === 1 ? ['ControlOrMeta'] : heldKeys(event);
  const isButton = matches(clicked, CLICKABLES) && !matches(clicked, 'input[type=range]');
  press = {
    element: clicked,
    steps: chooseSelector(clicked),
    start: pointOf(event),
    details: {
      ...(modifiers.length > 0 && { modifiers }),
      ...(matches(clicked, 'canvas') && { position: positionIn(clicked, pointOf(event)) }),
    },
    sliders: new Map((isButton ? [] : slidersAt(target)).map((one) => [one, readValue(one)])),
    isNeedless: !!choice?.isLeftOpen && !isOnOption,
  };
}

export function onPointerMove(event: MouseEvent): void {
  const isLeaving = press && (event.type === 'dragstart' || distanceOf(event, press) > 2);
  if (press && isLeaving) press.drag ??= new Drag(press.element, press.steps, press.start);
}

/** A press on a track, or a drag along it, is a `fill` of the slider that it moves. */
function followSliders({ sliders }: Press): void {
  const [click] = clicks.slice(-1);
  const look = (): void => {
    const [moved] = [...sliders].find(([slider, value]) => readValue(slider) !== value) ?? [];
    if (!moved || clicks.at(-1) !== click) return;
    sliders.clear();
    const entry = RecordedFill.in(moved, click ? [click.id] : [], true);
    entry.read();
    entry.follow();
  };
  look();
  lookAgain(look);
}

/** A list that moves an item as it is dragged may never take a drop. */
export function endNativeDrag(): void {
  if (!press?.latest) return;
  if (press.drag?.hasMovedSource) press.drag.report(press.latest);
  press = undefined;
}

export function onDragOver(event: MouseEvent): void {
  if (press) press.latest = pointOf(event);
}

export function onPointerUp(event: MouseEvent): void {
  const ended = press;
  press = undefined;
  if (!ended) return;
  if (ended.placesCaret) return releaseInDocument(event, ended);
  const { element, steps, details, sliders, drag } = ended;
  Choice.current?.follow();
  if (ended.isNeedless) return;
  const { x, y } = positionIn(element, pointOf(event));
  const { width, height } = boxOf(element);
  const hasSlipped = matches(element, 'button, a') && x >= 0 && y >= 0 && x < width && y < height;
  const hasMoved = distanceOf(event, ended) > SLACK;
  const isSelecting = event.type !== 'drop' && (!!fieldTaking(element) || !!String(getSelection()));
  if (sliders.size > 0 || !hasMoved || (hasSlipped && distanceOf(event, ended) < 3 * SLACK))
    reportClick(element, steps, details);
  else if (!isSelecting) drag?.report(pointOf(event));
  if (sliders.size > 0) followSliders(ended);
}

/** A page may leave as the button goes down. */
export function onLeaving(): void {
  if (press && !press.drag) reportClick(press.element, press.steps, press.details);
  press = undefined;
}

/** The browser's own menu is no part of a test. */
export function onContextMenu(event: MouseEvent, target: Element): void {
  RecordedFill.end();
  const steps = chooseSelector(meantBy(target));
  setTimeout(() => event.defaultPrevented && reportAction(steps, { verb: 'rightClick' }));
}
