import { within } from '../../base/within';
import type { Position } from '../../bridge/records';
import { CallFailure } from '../call-failure';
import { ActionHistory } from '../idle/action-history';
import { RequestTracker } from '../idle/request-tracker';
import type { Bidi, ParamsOf } from '../protocol/bidi';
import { ChangeSignal } from './change-signal';
import { Frame } from './frame';
import type { User } from './user';

type AimListener = (
  frame: Frame,
  point: Position | undefined,
  isFirstStage: boolean,
) => Promise<void>;

type Picture = Omit<ParamsOf<'browsingContext.captureScreenshot'>, 'context'>;

/** A screenshot that takes longer than this is one that its page will never give. */
const LONGEST_SCREENSHOT = 5000;

/** A top-level page of one user. */
export class Tab {
  readonly top: Frame;
  /** Notified at each event in the tab or its frames. */
  readonly changes = new ChangeSignal();
  readonly requests = new RequestTracker();
  readonly actions = new ActionHistory();
  /** Why the tab can no longer be used. */
  closed: CallFailure | undefined;
  hasCrashed = false;
  /** The value of `top.arrivals` before the latest call. */
  arrivalsBeforeLastCall = 0;
  /** Where the mouse is, in the terms of the frame that it was last sent to. */
  mouse: { frame: Frame; point: Position };
  /** Where and when the mouse was last pressed. */
  lastPress: { x: number; y: number; at: number } | undefined;
  /** The keys that each open `browser.holding` has pressed, the outermost first. */
  readonly heldKeys: string[][] = [];
  /** Set once the call under way is known to concern a password field. */
  isAtPassword = false;
  /** What the report should say of the call under way. */
  note: string | undefined;
  /** Settles when the calls made so far have ended. */
  queue: Promise<unknown> = Promise.resolve();
  private lastScreenshot: Promise<unknown> = Promise.resolve();
  private readonly aimListeners = new Set<AimListener>();

  constructor(
    id: string,
    readonly user: User,
  ) {
    this.top = new Frame(id, this);
    this.mouse = { frame: this.top, point: { x: 0, y: 0 } };
  }

  get bidi(): Bidi {
    return this.user.browser.bidi;
  }

  /** Takes one at a time, since Chromium moves and resizes its view for a clip, which would spoil another. */
  screenshot(picture: Picture): Promise<{ data: string }> {
    const taking = this.lastScreenshot.then(() =>
      this.bidi.send('browsingContext.captureScreenshot', { context: this.top.id, ...picture }),
    );
    this.lastScreenshot = within(LONGEST_SCREENSHOT, taking).catch(() => {});
    return taking;
  }

  /** Hears of an action that has taken aim, and holds its input back meanwhile. Gives the way to stop. */
  onAim(listener: AimListener): () => void {
    this.aimListeners.add(listener);
    return () => this.aimListeners.delete(listener);
  }

  async announceAim(...aim: Parameters<AimListener>): Promise<void> {
    for (const listener of this.aimListeners) await listener(...aim);
  }

  /** Those of some keys that no `browser.holding` has down. */
  unheld(keys: string[]): string[] {
    return keys.filter((key) => !this.heldKeys.flat().includes(key));
  }

  close(reason: string): void {
    this.closed ??= new CallFailure(reason);
    this.changes.notify();
  }

  assertOpen(): void {
    const closed = this.bidi.closed ?? this.closed;
    if (closed) throw closed;
  }
}
