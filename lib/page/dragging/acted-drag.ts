import { elementAt } from '../dom/element-at';
import { swallow } from '../guard/listeners';

const MOUSE_EVENTS = /^(mouse|pointer|click$)/;

/**
 * Firefox begins a native drag for protocol input, and never carries it on. This calls that one
 * off, and gives the page the events that the real mouse's moves would have caused.
 */
export class ActedDrag {
  private drag: { source: Element; data: DataTransfer } | undefined;
  private over: Element | null = null;
  private isAccepted = false;
  private isOver = false;

  constructor(private readonly onEvent: (type: string) => void) {}

  /** False until the page has let a `dragstart` go uncancelled. */
  get hasBegun(): boolean {
    return !!this.drag;
  }

  see(event: Event): void {
    if (!(event instanceof MouseEvent) || this.isOver) return;
    if (event.type === 'dragstart') return this.begin(event);
    if (!this.drag || !MOUSE_EVENTS.test(event.type)) return;
    // A page hears nothing of the mouse during a native drag.
    swallow(event);
    if (event.type === 'pointermove') this.move(event, this.drag.source);
    if (event.type === 'mouseup' || event.type === 'pointerup')
      this.release(event, this.drag.source);
  }

  private begin(event: MouseEvent): void {
    swallow(event);
    const source = event.composedPath().find((node) => node instanceof Element) as Element;
    this.drag = { source, data: new DataTransfer() };
    const address = (source as HTMLAnchorElement).href ?? (source as HTMLImageElement).src;
    if (typeof address === 'string')
      for (const type of ['text/uri-list', 'text/plain']) this.drag.data.setData(type, address);
    if (this.fire('dragstart', source, event)) this.drag = undefined;
    this.onEvent('dragstart');
  }

  private move(event: MouseEvent, source: Element): void {
    const [before, now] = [this.over, elementAt({ x: event.clientX, y: event.clientY })];
    this.over = now;
    this.fire('drag', source, event);
    if (now && now !== before) this.fire('dragenter', now, event, before);
    if (before && now !== before) this.fire('dragleave', before, event, now);
    const { data } = this.drag as { data: DataTransfer };
    data.dropEffect =
      (/^(copy|link)/.exec(data.effectAllowed.replace(/.*Move/, 'move'))?.[0] as 'copy') ?? 'move';
    this.isAccepted =
      !!now && this.fire('dragover', now, event) && (data.dropEffect as string) !== 'none';
  }

  private release(event: MouseEvent, source: Element): void {
    if (this.over) this.fire(this.isAccepted ? 'drop' : 'dragleave', this.over, event);
    if (this.isAccepted) this.onEvent('drop');
    else if (this.drag) this.drag.data.dropEffect = 'none';
    this.fire('dragend', source, event);
    this.isOver = true;
  }

  /** Says whether the page cancelled the event, which is how it accepts a drag. */
  private fire(
    type: string,
    target: Element,
    cause: MouseEvent,
    relatedTarget: Element | null = null,
  ): boolean {
    const { clientX, clientY, screenX, screenY } = cause;
    const where = { clientX, clientY, screenX, screenY, relatedTarget };
    const details = { bubbles: true, cancelable: true, composed: true, view: window };
    return !target.dispatchEvent(
      new DragEvent(type, { ...where, ...details, dataTransfer: this.drag?.data }),
    );
  }
}
