import { describeElement } from '../describing/describe-element';
import { elementAt } from '../dom/element-at';
import { encloses, focusedElement, isConnected, matches } from '../dom/tree';
import { nestedControlAt, reaches } from '../reaching/hit-test';
import type { Target } from '../reaching/target';
import { boxOf, middleOf } from '../seeing/boxes';
import { FIELDS } from '../seeing/controls';
import { isEnabled } from '../seeing/state';
import { isShown } from '../seeing/usable';
import { FrameShield } from './frame-shield';
import type { Gesture, Outcome } from './gesture';
import { swallow } from './listeners';

/** The event with which a gesture has landed. */
export type LastEvent = 'click' | 'dblclick' | 'contextmenu' | 'mousemove' | 'mousedown';

const PRESS_TRAVEL = 6;
const PRESSES = ['pointerdown', 'mousedown'];
const RELEASES = ['pointerup', 'mouseup', 'click', 'auxclick', 'dblclick', 'contextmenu'];

export class PointerGesture implements Gesture {
  private element: Element;
  private readonly box: DOMRect;
  private readonly delivered: Set<string>;
  private miss: Outcome['miss'];
  private pressed: Element | undefined;
  private landed = false;
  private reacted = false;
  private readonly shield: FrameShield;
  /** The other control inside the element that the aim settled for, if any. */
  private readonly aimedControl: Element | undefined;
  private observer: MutationObserver | undefined;
  /** The events of the focus that the press has given it. */
  private readonly focusing: Event[] = [];
  private hasLeftAtFocus = false;

  constructor(
    private readonly lastEvent: LastEvent,
    private readonly target: Target,
    /** Finds the element again, in case the page has put a twin in its place. */
    private readonly findAgain: () => Element | undefined,
    private readonly alreadyDelivered: string[],
  ) {
    this.element = target.element;
    this.box = boxOf(target.element);
    this.shield = new FrameShield(target.point);
    this.aimedControl = nestedControlAt(elementAt(target.point) ?? target.element, target.element);
    this.delivered = new Set(alreadyDelivered);
  }

  see(event: Event): boolean {
    const { type } = event;
    if (type === 'beforeunload') return (this.landed ||= !!this.pressed && !this.miss);
    if (this.lastEvent === 'mousemove') {
      return type === 'mousemove' && (this.landed = this.isOnTarget(event as MouseEvent));
    }
    // A style for :hover can show a frame with no change to the tree.
    if (type === 'mousemove') this.shield.check();
    if (type.startsWith('focus') && this.isGettingFocus(event)) this.focusing.push(event);
    if (!PRESSES.includes(type) && !RELEASES.includes(type)) return false;
    // What follows a good release, in the same task, is the page's own answer to it.
    if (!this.miss && !this.landed) this.judge(event as MouseEvent);
    if (this.miss) {
      swallow(event);
      return false;
    }
    // A repeated gesture makes up for the events that were lost, and for those alone.
    if (this.alreadyDelivered.includes(type)) event.stopImmediatePropagation();
    this.delivered.add(type);
    if (PRESSES.includes(type)) this.watchForReaction(event);
    const isLast = type === this.lastEvent;
    this.landed ||= isLast || (this.lastEvent === 'click' && type === 'pointerup');
    return isLast;
  }

  end(): void {
    this.shield.lower();
    this.observer?.disconnect();
  }

  outcome(): Outcome {
    if (this.landed) return {};
    const progress = { delivered: [...this.delivered], reacted: this.reacted };
    if (this.miss) return { miss: this.miss, ...progress };
    // A pointer that is already there causes no event, and neither does one over a frame.
    if (this.lastEvent === 'mousemove' || this.element instanceof HTMLIFrameElement) {
      const hit = elementAt(this.target.point);
      if (hit && reaches(hit, this.element, this.target.point)) return {};
    }
    // A drop-down's list opens on the press, and takes the release for itself.
    if (this.pressed && this.element instanceof HTMLSelectElement) return {};
    return { miss: { reason: 'the mouse did not reach it' }, ...progress };
  }

  private judge(event: MouseEvent): void {
    const hit = event.composedPath()[0] as Element;
    if (!this.pressed) {
      const cover = this.shield.intruder ?? (this.isOnTarget(event) ? this.newControlAt(hit) : hit);
      if (cover) {
        this.miss = {
          reason: 'it was covered',
          details: [`In the way: ${describeElement(cover)}`],
        };
      } else if (this.target.still && this.hasMoved()) {
        this.miss = { reason: 'it was still moving' };
      } else if (!isEnabled(this.element)) this.miss = { reason: 'it was disabled' };
      else {
        this.pressed = hit;
        this.shield.lower();
      }
      return;
    }
    // The release is the page's to hear, as an editor that has taken the button's place ends its selection then.
    this.landed = this.lastEvent === 'click' && this.hasAnsweredFocus(hit);
    if (this.landed) return;
    // Browsers send no click when what was pressed has gone by the release.
    const lostPress =
      event.type === 'pointerup' && this.lastEvent === 'click' && !isConnected(this.pressed);
    const disabled = event.type === 'pointerup' && !isEnabled(this.element);
    if (lostPress || disabled || !this.isOnTarget(event)) {
      this.miss = { reason: 'the page changed under the mouse' };
    }
  }

  /** Not one that has gone before that, as a list does when its field loses the focus. */
  private isGettingFocus(event: Event): boolean {
    const [target] = event.composedPath();
    const { element } = this;
    return (
      !!this.pressed &&
      target instanceof Element &&
      encloses(target, this.pressed) &&
      isShown(element)
    );
  }

  /** Whether the element has gone for good because it got the focus, as a placeholder does for its editor. */
  private hasAnsweredFocus(hit: Element): boolean {
    if (this.focusing.length === 0 || isShown(this.element) || this.findAgain()) return false;
    const focused = focusedElement();
    return this.hasLeftAtFocus || (!!focused && matches(focused, FIELDS) && encloses(focused, hit));
  }

  /** Many buttons sink or shrink a little under the press itself. */
  private hasMoved(): boolean {
    const [before, now] = [middleOf(this.box), middleOf(boxOf(this.element))];
    return Math.hypot(now.x - before.x, now.y - before.y) > PRESS_TRAVEL;
  }

  /** Rows often show their buttons only once the mouse is over them. */
  private newControlAt(hit: Element): Element | undefined {
    return this.aimedControl || this.target.isExact
      ? undefined
      : nestedControlAt(hit, this.element);
  }

  private isOnTarget(event: MouseEvent): boolean {
    if (!isConnected(this.element)) this.element = this.findAgain() ?? this.element;
    const point = { x: event.clientX, y: event.clientY };
    // An ancestor that has captured the pointer receives its events, wherever it is.
    const captor = this.pressed && event.type !== 'pointerdown' ? elementAt(point) : null;
    return [event.composedPath()[0], captor].some(
      (hit) => hit instanceof Element && reaches(hit, this.element, point),
    );
  }

  /** An observer called while the event is still being dispatched has seen a handler's work. */
  private watchForReaction(press: Event): void {
    this.observer?.disconnect();
    this.observer = new MutationObserver(() => {
      this.reacted ||= press.eventPhase !== Event.NONE;
      const isFocusing = this.focusing.some(({ eventPhase }) => eventPhase !== Event.NONE);
      this.hasLeftAtFocus ||= isFocusing && !isShown(this.element);
    });
    this.observer.observe(document, { subtree: true, childList: true, attributes: true });
  }
}
