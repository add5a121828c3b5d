import type { ActionOf, Verb } from '../../bridge/actions';
import type { Locator } from '../../bridge/locator';
import type { Plan } from '../../page/actions/plan';
import type { Outcome } from '../../page/guard/gesture';
import { disarm, GuardedInput } from '../input/guarded-input';
import { forgetLastPress, pressesButton } from '../input/mouse';
import type { Input } from '../input/send-input';
import { exposeThroughFrames, reachFrame } from '../input/through-frames';
import type { Frame } from '../model/frame';
import type { Tab } from '../model/tab';
import type { Deadline } from '../waiting/deadline';
import { framesOf } from '../waiting/frames-of';
import { settle, settleAfterInput } from '../waiting/settle';
import { attempt, until, type Try } from '../waiting/until';
import type { ActionDescription } from './description';
import { ACTIONS } from './table';

/** One action under way: find, wait, send real input, and try again only if it provably missed. */
class Acting<V extends Verb> {
  /** The outcome of the last input, if it missed. */
  private previous: Outcome | undefined;
  private sentInput = false;
  private isConfirmed: boolean;

  constructor(
    private readonly tab: Tab,
    private readonly deadline: Deadline,
    private readonly locator: Locator,
    private action: ActionOf<V>,
    private readonly description: ActionDescription<V>,
  ) {
    this.isConfirmed = description.confirms === 'landing';
  }

  async run(): Promise<void> {
    const { tab, deadline, description } = this;
    const frames = await until(tab, deadline, () => this.tryOnce());
    const frame = frames.at(-1) as Frame;
    await description.finish?.(this.action, frame, deadline);
    await settleAfterInput(frames, deadline, !this.sentInput || !!description.finish);
    if (this.isConfirmed) return;
    await until(tab, deadline, async () =>
      frame.gone || tab.closed ? { done: null } : attempt(frame, deadline, 'confirmEffect', {}),
    );
  }

  private async tryOnce(): Promise<Try<Frame[]>> {
    const { tab, deadline, locator, description, action, previous } = this;
    const found = await framesOf(tab, deadline, locator);
    if (!('done' in found)) return found;
    const frames = found.done;
    const frame = frames.at(-1) as Frame;
    if (frames.length > 1 && !description.worksUnseen) {
      const reachable = await reachFrame(frames, deadline, locator);
      if (!('done' in reachable)) return reachable;
    }
    await settle(frame, deadline);
    const guarded = new GuardedInput(frame, deadline, description.confirms === 'prompt effect');
    const aimed = await attempt(frame, deadline, 'aim', {
      action: description.forPage?.(action, tab) ?? action,
      steps: locator.steps,
      previous,
      token: guarded.token,
    });
    if (!('done' in aimed)) return aimed;
    const plan = aimed.done;
    tab.isAtPassword ||= plan.secret === true;
    const input = description.input?.(plan, action);
    if (!input) return found;

    const sent = await this.send(guarded, input, plan, frames);
    if (!('done' in sent)) return sent;
    const outcome = sent.done;
    this.isConfirmed ||= outcome.effective === true;
    this.sentInput = !outcome.miss;
    if (!outcome.miss) return found;
    this.previous = outcome;
    await description.undoMiss?.(frame, deadline);
    this.action = description.remainder?.(action, plan, outcome) ?? action;
    return { notYet: outcome.miss };
  }

  private async send(
    guarded: GuardedInput,
    input: Input,
    { point }: Plan,
    frames: Frame[],
  ): Promise<Try<Outcome>> {
    const { deadline, locator } = this;
    if (!point) return { done: await guarded.send(input) };
    const exposed = await exposeThroughFrames(frames, deadline, locator, point, true);
    if (!('done' in exposed)) {
      await disarm(frames, deadline);
      return exposed;
    }
    if (pressesButton(input)) await forgetLastPress(frames.at(-1) as Frame, deadline, point);
    const outcome = await guarded.send(input);
    await disarm(frames.slice(0, -1), deadline);
    return { done: outcome };
  }
}

export const act = <V extends Verb>(
  tab: Tab,
  deadline: Deadline,
  locator: Locator,
  action: ActionOf<V>,
): Promise<void> => new Acting(tab, deadline, locator, action, ACTIONS[action.verb]).run();
