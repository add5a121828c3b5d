import type { BarState } from '../../../bridge/recorder';
import type { LocatorStep } from '../../../bridge/locator';
import { chooseSelector } from '../../selector-generator/choose-selector';
import { selectDeep } from '../../dom/deep-search';
import { forEachDocument, noticeNewDocument } from '../../dom/each-document';
import { focusedElement, isElement, matches } from '../../dom/tree';
import { defineTool } from '../tool';
import { Bar } from './bar';
import { Choice } from './choice';
import { clicks, reportDoubleClick } from './clicks';
import { endTyping, isDocument, reportTyping } from './document';
import { RecordedFill, fieldTaking, holdsSecret } from './recorded-fill';
import { reportArrival, watchHistory } from './history';
import { noteHover, noteInput, watchForReveals } from './hovering';
import { onEditing, onKeyDown } from './keys';
import {
  onContextMenu,
  onDragOver,
  endNativeDrag,
  onLeaving,
  onPointerDown,
  onPointerMove,
  onPointerUp,
} from './mouse';
import { pointedAt, reportObservation } from './observation';
import { openOutbox, send } from './outbox';
import { noteChooser, reportUpload } from './uploads';

const PRESSES = 'pointerdown mousedown pointerup mouseup click auxclick dblclick contextmenu';
const EVENTS =
  `${PRESSES} pointerover mouseover pointermove mousemove dragstart dragenter dragover dragend drop keydown
  beforeinput input paste compositionend change focusin pagehide toggle`.split(/\s+/);
const isTop = window.parent === window;

let bar: Bar;
let isStarted = false;
/** Set from a press that the page must not see until the next press. */
let isSwallowing = false;

function finishInput(): void {
  RecordedFill.end();
  endTyping();
  Choice.current?.catchUp();
  Choice.current = undefined;
  clicks.length = 0;
}

function setPointing(isOn: boolean): void {
  bar.show({ isPointing: isOn });
  send({ is: 'pointing', isOn });
}

/** Gives whether the event was for the bar or for pointing, and so is none of the page's. */
function takeForBar(event: Event, target: Element): boolean {
  if (event instanceof KeyboardEvent) {
    isSwallowing = false;
    return bar.isPointing && event.key === 'Escape' && (setPointing(false), true);
  }
  if (!(event instanceof MouseEvent) || /^(drag|drop)/.test(event.type)) return false;
  const control = bar.at(event);
  if (event.type === 'pointermove' && bar.isPointing)
    bar.mark(control ? undefined : pointedAt(target));
  if (!PRESSES.includes(event.type)) return !!control && event.buttons === 0;
  if (event.type !== 'pointerdown') return isSwallowing;
  if (!(isSwallowing = !!control || bar.isPointing)) return false;
  finishInput();
  if (control === 'observe') setPointing(!bar.isPointing);
  else if (control === 'move') bar.move();
  else if (control && control !== 'bar') send({ is: 'button', button: control });
  else if (!control) {
    reportObservation(pointedAt(target));
    setPointing(false);
  }
  return true;
}

function onValueEvent(event: Event, target: Element): void {
  if (target instanceof HTMLInputElement && target.type === 'file')
    return void (event.type === 'change' && reportUpload(event, target));
  if (target instanceof HTMLSelectElement) return Choice.current?.read();
  const field = event.type === 'change' ? undefined : fieldTaking(target);
  if (field && RecordedFill.current?.field !== field && isDocument(field)) return;
  // A slider that is being dragged is read when it is let go.
  if (!field || (matches(field, '[type=range]') && RecordedFill.current?.field !== field)) return;
  const { inputType = 'delete' } = event as InputEvent;
  // Enter has been reported as a key, and may yet turn out to be a line break.
  if (/^insert(LineBreak|Paragraph)$/.test(inputType)) return;
  const entry = onEditing(field, /^(delete|history)/.test(inputType), event.type === 'input');
  if (event.type === 'input') entry.read();
}

/** Text that comes with no key for each character. */
function onTextEvent(event: Event, target: Element): void {
  const field = fieldTaking(target);
  const text =
    event instanceof ClipboardEvent
      ? event.clipboardData?.getData('text/plain')
      : (event as CompositionEvent).data;
  if (field && text && isDocument(field)) reportTyping(field, text);
}

function dispatch(event: Event, target: Element): void {
  if (/^(pointer|key)down$/.test(event.type)) noteInput();
  switch (event.type) {
    case 'pointerdown':
      return onPointerDown(event as PointerEvent, target);
    case 'pointermove':
    case 'dragstart':
      return onPointerMove(event as MouseEvent);
    case 'pointerup':
    case 'drop':
      return onPointerUp(event as MouseEvent);
    case 'dragenter':
    case 'dragover':
      return onDragOver(event as MouseEvent);
    case 'dragend':
      return endNativeDrag();
    case 'dblclick':
      return reportDoubleClick();
    case 'contextmenu':
      return onContextMenu(event as MouseEvent, target);
    case 'pointerover':
      if (!isTop && !(event as MouseEvent).relatedTarget) send({ is: 'presence' });
      return (event as MouseEvent).buttons === 0 ? noteHover(target) : undefined;
    case 'keydown':
      return onKeyDown(event as KeyboardEvent, focusedElement() ?? target);
    case 'focusin':
      if (!isTop) send({ is: 'presence' });
      return void holdsSecret(target);
    case 'beforeinput':
    case 'input':
    case 'change':
      return onValueEvent(event, target);
    case 'paste':
    case 'compositionend':
      return onTextEvent(event, target);
    case 'toggle':
      return bar.raise();
  }
}

function listen(event: Event): void {
  if (event.type === 'pagehide') return (onLeaving(), finishInput());
  const [target] = event.composedPath();
  if (!(target instanceof Node) || !isElement(target)) return;
  if (!event.isTrusted) {
    const isChooser = event.type === 'click' && matches(target, 'input[type=file i]');
    return isChooser ? noteChooser(target as HTMLInputElement) : undefined;
  }
  if (takeForBar(event, target)) {
    // With its default prevented, a pointerdown would not be followed by the mousedown that takes the focus.
    if (event.type !== 'pointerdown') event.preventDefault();
    return event.stopImmediatePropagation();
  }
  try {
    dispatch(event, target);
  } catch (error) {
    // Uncaught, it would be the page's error.
    console.warn('Specford could not record this input:', String(error));
  }
}

function setUp(): void {
  bar = new Bar(isTop);
  for (const type of EVENTS) window.addEventListener(type, listen, true);
  watchForReveals();
  if (isTop) watchHistory(finishInput);
  const arrive = (): void => {
    if (isTop) reportArrival();
    new MutationObserver(() => bar.raise()).observe(document, { childList: true });
  };
  if (document.readyState !== 'loading') arrive();
  else document.addEventListener('DOMContentLoaded', arrive, { once: true });
}

/** Runs before the page's scripts, where the browser allows it, and so hears input before they do. */
function start({ mark }: { mark: string }): void {
  if (isStarted) return noticeNewDocument();
  isStarted = true;
  openOutbox(mark);
  Object.assign(globalThis, { specfordNoteChooser: noteChooser });
  forEachDocument(setUp);
}

function show(state: Partial<BarState>): void {
  if (isStarted) bar.show(state);
}

/** The selector of each frame in this page, in the order in which their windows are handed over. */
function frames(_: object, keepRemote: (window: Window) => number): LocatorStep[][] {
  return (selectDeep(document, 'iframe, frame') as HTMLIFrameElement[])
    .filter(({ contentWindow }) => contentWindow)
    .map((frame) => (keepRemote(frame.contentWindow as Window), chooseSelector(frame, true)));
}

export const tool = defineTool('recorder', { start, show, frames });
