import { assertShape, shape } from '../../base/shape';
import { DURATION_EXAMPLE, parseDuration } from '../../base/text/times';
import type { ClockChange } from '../../bridge/work';
import type { TabHandle } from '../calls/tab-handle';
import { CLOCK_TIME, toInstant, type ClockTime } from '../clock-time';

/** The time in all of one user's pages and frames: `Date`, `performance.now`, `Intl` and timers. */
export interface Clock {
  /**
   * Moves the clock on, and fires the timers that fall due, in order. It counts as an action.
   * A number is milliseconds.
   * @example
   * browser.clock.advance('29m');
   * $({ text: 'Your session ends in a minute' }).should.be.visible;
   */
  advance(duration: string | number): void;
  /**
   * Changes the date and the time, as setting a computer's clock does. No timer fires for it.
   * @example browser.clock.set('2030-12-31T23:59:00Z');
   */
  set(time: ClockTime): void;
  /**
   * Stops the clock. Timers then fire only by `advance`.
   * @example browser.clock.pause();
   */
  pause(): void;
  /**
   * Lets a paused clock run on from where it stands.
   * @example browser.clock.resume();
   */
  resume(): void;
}

function toMilliseconds(duration: unknown): number | undefined {
  if (typeof duration === 'string') return parseDuration(duration);
  const whole = typeof duration === 'number' ? Math.round(duration) : NaN;
  return Number.isSafeInteger(whole) && whole >= 0 ? whole : undefined;
}

const DURATION = shape(
  `${DURATION_EXAMPLE}, or a number of milliseconds`,
  (duration) => toMilliseconds(duration) !== undefined,
);

/** @internal */
export function clockOf(tab: TabHandle): Clock {
  const change = (how: ClockChange, words = ''): void =>
    tab.call('changeClock', how, { what: `${how.does} the clock${words}` });
  return {
    advance(duration) {
      assertShape(duration, DURATION, 'The time to advance by');
      const words = typeof duration === 'number' ? `${duration} ms` : duration;
      change({ does: 'advance', by: toMilliseconds(duration) as number }, ` by ${words}`);
    },
    set(time) {
      assertShape(time, CLOCK_TIME, 'The time to set');
      const words = typeof time === 'object' ? time.toISOString() : time;
      change({ does: 'set', time: toInstant(time, tab.user.timezone) }, ` to ${words}`);
    },
    pause: () => change({ does: 'pause' }),
    resume: () => change({ does: 'resume' }),
  };
}
