import type { ActionOf, Verb } from '../../bridge/actions';
import type { Locator } from '../../bridge/locator';
import type { InputPlan } from '../../page/actions/plan';
import type { Outcome } from '../../page/guard/gesture';
import { CallFailure } from '../call-failure';
import { disarm, GuardedInput } from '../input/guarded-input';
import { whileHolding } from '../input/keyboard';
import { forgetLastPress, mouse, moveTo, pressesButton } from '../input/mouse';
import { sendInput, type Input } from '../input/send-input';
import { exposeThroughFrames, reachFrame } from '../input/through-frames';
import type { Frame } from '../model/frame';
import type { Tab } from '../model/tab';
import { askPage } from '../waiting/ask-page';
import type { Deadline } from '../waiting/deadline';
import { framesOf } from '../waiting/frames-of';
import { waitForNavigation, waitAfterInput } from '../waiting/wait-for-navigation';
import { attempt, until, type FailedTry, type Try } from '../waiting/until';
import { confirmValues } from './confirm-values';
import type { ActionDescription } from './description';
import { ACTIONS } from './table';

const COVER_PATIENCE = 400;

let lastCall = 0;

/** One action under way: find, wait, send real input, and try again only if it provably missed. */
class Acting<V extends Verb> {
  private readonly call = ++lastCall;
  private plan: InputPlan = {};
  private previous: Outcome | undefined;
  private sentInput = false;
  private hadStages = false;
  private isEffective = false;
  private hasMovedOff = false;
  /** How many documents the frame had had at the latest plan. */
  private documents = 0;

  constructor(
    private readonly tab: Tab,
    private readonly deadline: Deadline,
    private readonly locator: Locator,
    private readonly action: ActionOf<V>,
    private readonly description: ActionDescription<V>,
  ) {}

  async run(): Promise<void> {
    const { tab, deadline, description } = this;
    await description.awaitStart?.(this.action, tab, deadline);
    const frames = await until(tab, deadline, async () => {
      const outcome = await this.runStages();
      if (!('done' in outcome)) await this.moveOffCover(outcome);
      return outcome;
    });
    const frame = frames.at(-1) as Frame;
    await description.finish?.(this.action, {
      frame,
      deadline,
      locator: this.locator,
      plan: this.plan,
    });
    await waitAfterInput(frames, deadline, !this.sentInput || !!description.finish);
    if (description.confirms === 'landing' || this.isEffective) return;
    if (this.hadStages) deadline.restartWait(deadline.patience);
    await until(tab, deadline, async () =>
      frame.gone || tab.closed ? { done: null } : attempt(frame, deadline, 'confirmEffect', {}),
    );
  }

  /** Once in an action, and only after the cover has had a while to go by itself. */
  private async moveOffCover({ notYet, where }: FailedTry): Promise<void> {
    const { deadline } = this;
    const waited = deadline.patience - deadline.waitLeft;
    if (!notYet.isCovered || !where || this.hasMovedOff || waited < COVER_PATIENCE) return;
    this.hasMovedOff = true;
    const free = await askPage(where[0], deadline, 'pointOffCover', {});
    if (!('done' in free) || !free.done) return;
    // A browser may not have noticed yet that the cover has come under the mouse, and so that the mouse leaves it.
    await sendInput(
      this.tab.mouse.frame.gone ? where[0] : this.tab.mouse.frame,
      deadline,
      mouse(moveTo(this.tab.mouse.point)),
    );
    await sendInput(where[0], deadline, mouse(moveTo(free.done)));
    deadline.restartWait(deadline.patience);
  }

  /** Goes from one stage of the action to the next, for as long as nothing is in the way. */
  private async runStages(): Promise<Try<Frame[]>> {
    const { tab, deadline, locator } = this;
    const found = await framesOf(tab, deadline, locator);
    if (!('done' in found)) return found;
    const frames = found.done;
    const frame = frames.at(-1) as Frame;
    if (frames.length > 1 && !this.description.worksUnseen && !this.hadStages) {
      const reachable = await reachFrame(frames, deadline, locator);
      if (!('done' in reachable)) return reachable;
    }
    await waitForNavigation(frame, deadline);
    await confirmValues(tab, deadline, { except: frame });
    for (;;) {
      // The page that knew how far the action had got is gone.
      const isReplaced = this.hadStages && (frame.gone || frame.documents !== this.documents);
      if (isReplaced && this.plan.maySuffice) return found;
      if (isReplaced) throw new CallFailure('the page was replaced before it was done');
      const tried = await this.tryOnce(frames);
      if (!('done' in tried)) return tried;
      if (!this.plan.continues || this.isEffective) return found;
      this.hadStages = true;
      // Input that keeps missing must run out of time like any other reason to retry.
      if (!tried.done.missed) deadline.restartWait();
      await waitAfterInput(frames, deadline, false);
    }
  }

  private async tryOnce(frames: Frame[]): Promise<Try<{ missed: boolean }>> {
    const { tab, deadline, locator, description, action, previous, call } = this;
    const frame = frames.at(-1) as Frame;
    const guarded = new GuardedInput(frame, deadline, description.confirms === 'prompt effect');
    const aimed = await attempt(frame, deadline, 'aim', {
      action: description.forPage?.(action, tab) ?? action,
      steps: locator.steps,
      call,
      previous,
      token: guarded.token,
    });
    if (!('done' in aimed)) return aimed;
    if (!this.hadStages && !previous && aimed.triedAt) tab.actions.postponeStart(aimed.triedAt);
    const plan = (this.plan = aimed.done);
    this.documents = frame.documents;
    this.sentInput = false;
    tab.isAtPassword ||= plan.secret === true;
    const input = description.input?.(plan, action);
    if (!input) return { done: { missed: false } };

    const sent = await this.send(guarded, input, frames);
    if (!('done' in sent)) return sent;
    const outcome = (this.previous = sent.done);
    this.isEffective = !!plan.maySuffice && !!outcome.effective;
    this.sentInput = !outcome.miss;
    if (!outcome.miss || plan.continues) return { done: { missed: !!outcome.miss } };
    await description.undoMiss?.(frame, deadline);
    return { notYet: outcome.miss };
  }

  private async send(guarded: GuardedInput, input: Input, frames: Frame[]): Promise<Try<Outcome>> {
    const { tab, deadline, locator, description, action } = this;
    const { point } = this.plan;
    const frame = frames.at(-1) as Frame;
    if (!point) {
      await tab.announceAim(frame, undefined, !this.hadStages);
      return { done: await guarded.send(input) };
    }
    const exposed = await exposeThroughFrames(frames, deadline, locator, point, true);
    if (!('done' in exposed)) {
      await disarm(frames, deadline);
      return exposed;
    }
    await tab.announceAim(frame, point, !this.hadStages);
    if (pressesButton(input)) await forgetLastPress(frame, deadline, point);
    await description.prepare?.(action, frame, deadline);
    const modifiers = description.modifiers?.(action) ?? [];
    const outcome = await whileHolding(tab, deadline, modifiers, () => guarded.send(input));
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
