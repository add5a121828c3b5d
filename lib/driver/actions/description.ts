import type { ActionOf, Verb } from '../../bridge/actions';
import type { Locator } from '../../bridge/locator';
import type { InputPlan } from '../../page/actions/plan';
import type { Input } from '../input/send-input';
import type { Frame } from '../model/frame';
import type { Tab } from '../model/tab';
import type { Deadline } from '../waiting/deadline';

/** All that the driver knows of one action. What it waits for is in its namesake in page/actions. */
export interface ActionDescription<V extends Verb> {
  /** Runs once, before the page is first asked to aim. */
  awaitStart?(action: ActionOf<V>, tab: Tab, deadline: Deadline): Promise<void>;
  /** The action as the page needs it, where that differs from what the test gave. */
  forPage?(action: ActionOf<V>, tab: Tab): ActionOf<V>;
  /** The real input that carries out the page's plan. Nothing, where the page has done it all. */
  input?(plan: InputPlan, action: ActionOf<V>): Input | undefined;
  /**
   * What shows that it worked: that its input landed, or also the effect that the page expects.
   * A prompt effect is checked as the input lands, which saves asking again.
   */
  confirms: 'landing' | 'effect' | 'prompt effect';
  /** Set where the element may be out of sight, in a frame that is out of sight too. */
  worksUnseen?: boolean;
  /** Keys to hold down during the input. */
  modifiers?(action: ActionOf<V>): string[] | undefined;
  /** Runs just before the input is sent. */
  prepare?(action: ActionOf<V>, frame: Frame, deadline: Deadline): Promise<unknown>;
  /** Puts right what input that missed has left behind. */
  undoMiss?(frame: Frame, deadline: Deadline): Promise<unknown>;
  /** Goes on once the input has landed. */
  finish?(action: ActionOf<V>, landed: Landed): Promise<void>;
}

/** An action whose input has landed. */
export interface Landed {
  frame: Frame;
  deadline: Deadline;
  locator: Locator;
  plan: InputPlan;
}
