import { Beacon } from './changes';
import type { Bidi } from '../protocol/bidi';
import { CallFailure } from '../call-failure';
import { Frame } from './frame';
import type { User } from './user';

/** A top-level page of one user. */
export class Tab {
  readonly top: Frame;
  /** Flashes at each event in the tab or its frames. */
  readonly changed = new Beacon();
  /** Why the tab can no longer be used. */
  closed: CallFailure | undefined;
  /** The value of `top.arrivals` before the latest call. */
  arrivalsBeforeLastCall = 0;
  /** Where and when the mouse was last pressed. */
  lastPress: { x: number; y: number; at: number } | undefined;
  /** Settles when the calls made so far have ended. */
  queue: Promise<unknown> = Promise.resolve();

  constructor(
    id: string,
    readonly user: User,
  ) {
    this.top = new Frame(id, this);
  }

  get bidi(): Bidi {
    return this.user.browser.bidi;
  }

  close(reason: string): void {
    this.closed ??= new CallFailure(reason);
    this.changed.flash();
  }

  assertOpen(): void {
    const closed = this.bidi.closed ?? this.closed;
    if (closed) throw closed;
  }
}
