import { endOf } from '../../base/observing/ends-animation';
import { afterFlush, happensWithin } from '../dom/changes';
import { elementAt } from '../dom/element-at';
import { isElement, lineageOf, matches, rootOf } from '../dom/tree';
import { ownWorkAfter } from '../fields/own-timers';
import { announceInput, reportOfWork } from '../idle/ask-observer';

/** What is tried before a long press. */
export type Start =
  /** All the first moves. If the page does not follow them, it takes a second press. */
  | 'quick'
  /** One move, too short for a page to give up a long press. */
  | 'nudge'
  /** Nothing, since the page could not show that a drag has begun. */
  | 'hold';

type Phase = 'aiming' | 'pressed' | 'crossing' | 'moving';

const isReshaping = ({ type, attributeName, addedNodes, removedNodes }: MutationRecord): boolean =>
  type === 'attributes'
    ? attributeName === 'style'
    : [...Array.from(addedNodes), ...Array.from(removedNodes)].some(isElement);

/** About how long the first moves take. */
const FIRST_MOVES = 250;
/** A page that refuses a drag may restyle the source once or twice. */
const FEWEST_CARRYING_MOVES = 3;

/** Whether the page may soon change by itself, which would pass for an answer to the mouse. */
function isRestless(): boolean {
  const report = reportOfWork({});
  if (!report) return true;
  return report.work.some(
    (work) =>
      work.kind === 'frame' || (work.kind === 'timer' && endOf(work) < report.now + FIRST_MOVES),
  );
}

/** Follows what a page makes of a press and of the first moves, to tell whether it wants a long press. */
export class PressWatch {
  /** Whether the page has answered a move, made with the button down, with a change. */
  hasFollowed = false;
  /** The source, what holds it and what was added since the press, each with the moves that restyled it. */
  private readonly carried = new Map<Node, Set<number>>();
  private moves = 0;
  private phase: Phase = 'aiming';
  private serial = Infinity;
  private canShowDrag = true;
  private hasReshaped = false;
  private readonly observer = new MutationObserver((records) => this.note(records));
  private readonly listening = new AbortController();

  constructor(source: Element | undefined) {
    for (const root of new Set([document, ...(source ? lineageOf(source).map(rootOf) : [])]))
      this.observer.observe(root, { subtree: true, childList: true, attributes: true });
    for (const element of source ? lineageOf(source) : [])
      if (!matches(element, 'html, body')) this.carried.set(element, new Set());
    const options = { capture: true, signal: this.listening.signal };
    for (const type of ['pointerdown', 'pointerout', 'pointermove', 'pointerup'] as const)
      window.addEventListener(type, (event) => this.see(event), options);
    // A native drag ends without a `pointerup`.
    window.addEventListener('dragend', () => this.end(), options);
  }

  /** Whether the source, or a copy of it, has gone along with the mouse. A custom cursor does not count. */
  get hasCarried(): boolean {
    return [...this.carried.values()].some(({ size }) => size >= FEWEST_CARRYING_MOVES);
  }

  /** Waits for the timers that the press has set, as for a long press, and says how to go on. */
  async chooseStart(longestHold: number): Promise<Start> {
    await afterFlush();
    await happensWithin(longestHold, () => ownWorkAfter(this.serial, longestHold).length === 0);
    if (this.phase !== 'pressed' || !this.canShowDrag || isRestless()) return 'hold';
    // Its drag may have begun, and a second press would begin another.
    return this.hasReshaped ? 'nudge' : 'quick';
  }

  end(): void {
    this.observer.disconnect();
    this.listening.abort();
  }

  private see({ type, x, y, buttons, isTrusted }: PointerEvent): void {
    if (type === 'pointerup' && this.phase !== 'aiming') return this.end();
    if (!isTrusted || buttons === 0) return;
    if (type !== 'pointerdown') {
      this.phase = type === 'pointerout' ? 'crossing' : 'moving';
      this.moves++;
      return;
    }
    this.phase = 'pressed';
    this.serial = announceInput();
    // What is drawn on a canvas changes no element, and it may lie under a sheet that takes the mouse.
    this.canShowDrag = [elementAt({ x, y }), ...document.elementsFromPoint(x, y)].every(
      (element) =>
        !element || !matches(element, 'canvas, iframe, embed, object, video, input, textarea'),
    );
  }

  private note(records: MutationRecord[]): void {
    if (this.phase === 'pressed') this.hasReshaped ||= records.some(isReshaping);
    const isChange = (record: MutationRecord): boolean =>
      record.type === 'attributes' || isReshaping(record);
    if (this.phase === 'moving') this.hasFollowed ||= records.some(isChange);
    for (const { target, attributeName, addedNodes } of records) {
      if (this.phase === 'aiming') {
        // What follows the mouse with the button up, such as a card that tilts, is not being dragged.
        if (attributeName === 'style') this.carried.delete(target);
        continue;
      }
      for (const node of Array.from(addedNodes)) this.carried.set(node, new Set());
      if (attributeName === 'style' || attributeName === 'transform')
        this.carried.get(target)?.add(this.moves);
    }
  }
}

let latest: PressWatch | undefined;

export function watchPress(source: Element | undefined): void {
  latest?.end();
  latest = new PressWatch(source);
}

export const latestPress = (): PressWatch | undefined => latest;
