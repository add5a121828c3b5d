import type { Position } from '../../bridge/records';
import { elementAt } from '../dom/element-at';
import { matches } from '../dom/tree';

/**
 * A press that goes into a frame is out of the guard's sight. So a frame that comes over the point
 * while input is on its way is made to let the mouse through, for the guard to swallow.
 */
export class FrameShield {
  /** The frame that came, if one has. */
  intruder: HTMLElement | undefined;
  private readonly observer = new MutationObserver(() => this.check());
  private readonly undo: (() => void)[] = [];
  private readonly aimedAt: Element | null;

  constructor(private readonly point: Position) {
    this.aimedAt = elementAt(point);
    this.observer.observe(document, { subtree: true, childList: true, attributes: true });
  }

  check(): void {
    const hit = elementAt(this.point);
    if (hit === this.aimedAt || !(hit instanceof HTMLElement)) return;
    if (!matches(hit, 'iframe, frame, object, embed')) return;
    this.intruder ??= hit;
    const { pointerEvents } = hit.style;
    hit.style.setProperty('pointer-events', 'none', 'important');
    this.undo.push(() => (hit.style.pointerEvents = pointerEvents));
  }

  lower(): void {
    this.observer.disconnect();
    for (const undo of this.undo.splice(0)) undo();
  }
}
