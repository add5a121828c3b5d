import type { Callback } from '../calls/callback';
import { subjectOf } from '../calls/subject';
import { toText } from '../pattern';
import { BrowserNetwork } from './browser-network';
import { parseKeys } from './keys';
import { mouseOf, turnWheel, type Mouse } from './mouse';

/** The part of a browser that sends input with no element to aim at, and its clipboard. */
export class BrowserInput extends BrowserNetwork {
  /** Presses keys wherever the focus is. */
  press(keys: string, callback?: Callback): void {
    const chord = toText(keys, 'The key to press');
    subjectOf(this).tab.perform(
      'pressKeys',
      { keys: parseKeys(chord) },
      { what: `press ${chord}` },
      callback,
    );
  }

  /**
   * Types a key at a time, wherever the focus is or goes. `\n` is Enter, and `\t` is Tab.
   * @example browser.type('ann\topen sesame\n');
   */
  type(value: string | number, callback?: Callback): void {
    const text = toText(value, 'The text to type');
    subjectOf(this).tab.perform(
      'typeText',
      { text },
      { what: 'type at the focus', entered: text },
      callback,
    );
  }

  /**
   * Holds keys down during a block, and lets them go even if it throws. Gives what the block gives.
   * @example browser.holding('Shift', () => $('#card').dragTo($('#done')));
   */
  holding<Result>(keys: string, block: () => Result): Result {
    const { tab } = subjectOf(this);
    const chord = toText(keys, 'The key to hold');
    if (typeof block !== 'function')
      throw new TypeError(
        "holding takes a function, such as () => $('li').click(), after the keys.",
      );
    const args = { keys: parseKeys(chord) };
    const release = <Value>(value: Value): Value => {
      tab.call('releaseKeys', {}, { what: `let go of ${chord}` });
      return value;
    };
    // Not a blocking call, which the test may have no time left for.
    const abandon = (error: unknown): never => {
      tab.tell('releaseKeys', {});
      throw error;
    };
    let result: Result;
    try {
      tab.call('holdKeys', args, { what: `hold ${chord}` });
      result = block();
    } catch (error) {
      return abandon(error);
    }
    if (!(result instanceof Promise)) return release(result);
    return result.then(release, abandon) as Result;
  }

  /** For what has no element. */
  get mouse(): Mouse {
    return mouseOf(subjectOf(this).tab);
  }

  /**
   * Turns the wheel where the mouse is, by pixels to the right and down, and returns once the
   * scrolling has stopped.
   * @example
   * $('#list').hover();
   * browser.wheel(0, 600);
   */
  wheel(dx: number, dy: number): void {
    turnWheel(subjectOf(this).tab, dx, dy);
  }

  /**
   * The text that a paste would give now.
   * @example
   * $({ button: 'Copy link' }).click();
   * browser.clipboard.should.contain('/invite/');
   */
  get clipboard(): string {
    return subjectOf(this).tab.call('clipboard', {}, { what: 'read the clipboard' });
  }

  /**
   * Puts a text on the clipboard, as a copy in another program would.
   * @example
   * browser.setClipboard('tea\t2');
   * $('#sheet').press('ControlOrMeta+V');
   */
  setClipboard(text: string): void {
    const args = { text: toText(text, 'The text for the clipboard') };
    subjectOf(this).tab.call('setClipboard', args, { what: 'set the clipboard' });
  }
}
