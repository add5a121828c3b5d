import type { BarButton, BarState } from '../../../bridge/recorder';
import { boxOf, extentOf, isInside } from '../../seeing/boxes';
import { MARK_COLOUR, styled } from '../styled';

export type BarControl = BarButton | 'observe' | 'move';

const LABELS: Record<BarControl, string> = {
  observe: 'Observe',
  undo: 'Undo',
  addUser: 'Add a user',
  finish: 'Finish',
  move: '⇅',
};
/** The height of a browser's tabs and address bar. */
const WINDOW_TRIM = 100;
const LAYER = 'position: fixed; margin: 0; border: 0; overflow: hidden; box-sizing: border-box;';

/**
 * The recorder's bar, and the frame around what is pointed at. They lie in a closed root, where no
 * selector or style reaches, and never take the focus.
 */
export class Bar {
  private readonly state: BarState = { user: '', status: '', isPointing: false };
  private readonly host = styled('specford-bar', 'all: initial; position: fixed;');
  private readonly bar = styled(
    'div',
    `${LAYER} width: 360px; height: 60px; padding: 6px 8px; border-radius: 10px;
     font: 12px/20px system-ui, sans-serif; color: #e5e8ef; background: #1b2130; direction: ltr;
     box-shadow: 0 2px 12px #0006; cursor: default; user-select: none; white-space: nowrap;`,
  );
  private readonly frame = styled(
    'div',
    `${LAYER} padding: 0; pointer-events: none; outline: 2px solid ${MARK_COLOUR}; background: ${MARK_COLOUR}22;`,
  );
  private readonly status = styled('div', 'overflow: hidden; text-overflow: ellipsis;');
  private readonly controls = new Map<BarControl, HTMLElement>();
  private isAtTop = false;

  /** A frame has no bar of its own. */
  constructor(private readonly isShown: boolean) {
    const row = styled('div', 'display: flex; gap: 6px; margin-top: 4px;');
    for (const [name, label] of Object.entries(LABELS) as [BarControl, string][]) {
      const width = name === 'move' ? 24 : 74;
      const button = styled(
        'div',
        `width: ${width}px; line-height: 24px; text-align: center; border-radius: 6px; background: #39425a; cursor: pointer;`,
      );
      this.controls.set(name, row.appendChild(button));
      button.append(label);
    }
    this.bar.append(this.status, row);
    this.bar.popover = this.frame.popover = 'manual';
    this.host.attachShadow({ mode: 'closed' }).append(this.bar, this.frame);
  }

  get isPointing(): boolean {
    return this.state.isPointing;
  }

  show(change: Partial<BarState>): void {
    const { user, status, isPointing } = Object.assign(this.state, change);
    const name = styled('b', `color: #ff8ac4; margin-right: 6px;`);
    name.append(`● ${user}`);
    this.status.replaceChildren(
      name,
      isPointing ? 'Click what should be seen here. Esc stops.' : status,
    );
    this.controls
      .get('observe')
      ?.style.setProperty('background', isPointing ? MARK_COLOUR : '#39425a', 'important');
    if (!isPointing) this.mark(undefined);
    this.raise();
  }

  /** Puts it back after the page has replaced its content, and over a dialog that has opened. */
  raise(): void {
    if (!this.isShown) return;
    // The page keeps its size in a window, or on a screen, that is too small for it.
    const right = 8 + Math.max(0, innerWidth - Math.min(outerWidth, screen.availWidth));
    const bottom =
      8 + Math.max(0, innerHeight + WINDOW_TRIM - Math.min(outerHeight, screen.availHeight));
    const inset = this.isAtTop ? `8px ${right}px auto auto` : `auto ${right}px ${bottom}px auto`;
    this.bar.style.setProperty('inset', inset, 'important');
    this.toFront(this.bar);
  }

  mark(element: Element | undefined): void {
    if (!element) return void (this.frame.matches(':popover-open') && this.frame.hidePopover());
    const { x, y, width, height } = extentOf(element);
    for (const [name, pixels] of Object.entries({ left: x, top: y, width, height }))
      this.frame.style.setProperty(name, `${pixels}px`, 'important');
    this.toFront(this.frame);
  }

  move(): void {
    this.isAtTop = !this.isAtTop;
    this.raise();
  }

  /** By place, since behind a modal dialog the bar is inert and gets no events. */
  at({ clientX: x, clientY: y }: MouseEvent): BarControl | 'bar' | undefined {
    if (!this.isShown || !isInside({ x, y }, boxOf(this.bar))) return undefined;
    return [...this.controls].find(([, button]) => isInside({ x, y }, boxOf(button)))?.[0] ?? 'bar';
  }

  private toFront(layer: HTMLElement): void {
    if (document.readyState === 'loading') return;
    if (!this.host.isConnected) document.documentElement?.append(this.host);
    if (!this.host.isConnected) return;
    if (layer.matches(':popover-open')) layer.hidePopover();
    layer.showPopover();
  }
}
