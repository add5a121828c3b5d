import type { Action, Locator } from '../../bridge/locator';
import type { Outcome } from '../../page/guard/gesture';
import type { Aim, Plan } from '../../page/actions/plan';
import type { PointerVerb } from '../../page/guard/pointer-gesture';
import { askPage } from '../waiting/ask-page';
import type { Budget } from '../waiting/deadline';
import {
  Delivery,
  disarm,
  exposeThroughFrames,
  forgetLastPress,
  sendInput,
} from '../input/guarded-input';
import { finishDrag, releaseMouse } from './drag';
import type { Frame } from '../model/frame';
import { chordInput, keysFor, pointerInput, typingInput, type Input } from '../input/mouse';
import { settle } from '../waiting/settle';
import type { Tab } from '../model/tab';
import { attempt, framesOf, until, type Try } from '../waiting/until';
import { upload } from './upload';

const CONFIRMED = ['fill', 'check', 'select', 'submit', 'drag'];

type Gesturing = Exclude<Action, { verb: 'upload' }>;

function takeAim(frame: Frame, budget: Budget, action: Gesturing, aim: Aim): Promise<Try<Plan>> {
  switch (action.verb) {
    case 'fill':
      return attempt(frame, budget, 'aimFill', { ...aim, text: action.text });
    case 'type': {
      const keys = keysFor(action.text);
      return attempt(frame, budget, 'aimType', {
        ...aim,
        text: keys.join(''),
        keyCount: keys.length,
      });
    }
    case 'press':
      return attempt(frame, budget, 'aimFocus', { ...aim, keyCount: action.keys.length });
    case 'focus':
      return attempt(frame, budget, 'aimFocus', aim);
    case 'check':
      return attempt(frame, budget, 'aimCheck', { ...aim, checked: action.checked });
    case 'select':
      return attempt(frame, budget, 'aimSelect', { ...aim, options: action.options });
    case 'submit':
      return attempt(frame, budget, 'aimSubmit', aim);
    default:
      return attempt(frame, budget, 'aimPointer', { ...aim, verb: action.verb });
  }
}

function inputFor(action: Gesturing, { point, keys }: Plan): Input | undefined {
  if (point) {
    const verb = action.verb === 'check' || action.verb === 'submit' ? 'click' : action.verb;
    return pointerInput(verb as PointerVerb, point);
  }
  if (keys === undefined) return undefined;
  return action.verb === 'press' ? chordInput(action.keys) : typingInput([...keys]);
}

/** Waits out what an action set off: queued tasks, then navigations of its frame and those above. */
async function aftermath(frames: Frame[], budget: Budget, flush: boolean): Promise<void> {
  for (const frame of frames.toReversed()) {
    if (frame.gone || frame.tab.closed) continue;
    const isActor = frame === frames.at(-1);
    if (!frame.pending && (flush || !isActor))
      await askPage(frame, budget, 'flush', {}, { evenIfLeaving: true });
    await settle(frame, budget);
  }
}

/** Find, wait, send real input, and try again only if it provably missed. */
export async function act(
  tab: Tab,
  budget: Budget,
  locator: Locator,
  action: Action,
): Promise<void> {
  if (action.verb === 'upload')
    return aftermath(await upload(tab, budget, locator, action.paths), budget, true);
  let remaining: Gesturing = action;
  let previous: Outcome | undefined;
  let sentInput = false;
  let isConfirmed = !CONFIRMED.includes(action.verb);

  const frames = await until(tab, budget, async (): Promise<Try<Frame[]>> => {
    const found = await framesOf(tab, budget, locator);
    if (!('done' in found)) return found;
    const frame = found.done.at(-1) as Frame;
    const outer = found.done.slice(0, -1);
    if (outer.length > 0) {
      const reachable = await reachFrame(found.done, budget, locator);
      if (!('done' in reachable)) return reachable;
    }
    await settle(frame, budget);
    const delivery = new Delivery(frame, budget, action.verb === 'fill');
    const plan = await takeAim(frame, budget, remaining, {
      steps: locator.steps,
      previous,
      token: delivery.token,
    });
    if (!('done' in plan)) return plan;
    budget.secret ||= plan.done.secret === true;
    const input = inputFor(remaining, plan.done);
    if (!input) return found;
    const { point } = plan.done;
    const exposed = point && (await exposeThroughFrames(found.done, budget, locator, point, true));
    if (exposed && !('done' in exposed)) {
      await disarm(found.done, budget);
      return exposed;
    }
    if (point && action.verb !== 'hover') await forgetLastPress(frame, budget, point);
    const outcome = await delivery.deliver(input);
    isConfirmed ||= outcome.effective === true;
    if (point) await disarm(outer, budget);
    sentInput = !outcome.miss;
    if (!outcome.miss) return found;
    if (remaining.verb === 'drag') await releaseMouse(frame, budget);
    if (remaining.verb === 'type') {
      const unsent = [...(plan.done.keys ?? '')].slice(outcome.keys);
      remaining = { verb: 'type', text: unsent.slice(-keysFor(remaining.text).length).join('') };
    }
    previous = outcome;
    return { notYet: outcome.miss };
  });

  const frame = frames.at(-1) as Frame;
  if (action.verb === 'drag') await finishDrag(frame, budget, action.to);
  await aftermath(frames, budget, !sentInput || action.verb === 'drag');
  if (!isConfirmed) {
    await until(tab, budget, async () =>
      frame.gone || tab.closed ? { done: null } : attempt(frame, budget, 'confirmEffect', {}),
    );
  }
}

/** Checks the pages around a frame before anything in it is changed. */
async function reachFrame(
  frames: Frame[],
  budget: Budget,
  locator: Locator,
): Promise<Try<unknown>> {
  const point = await attempt(frames.at(-1) as Frame, budget, 'anchor', { steps: locator.steps });
  if (!('done' in point) || !point.done) return point;
  return exposeThroughFrames(frames, budget, locator, point.done, false);
}

/** Presses keys wherever the focus is. */
export async function pressKeys(tab: Tab, budget: Budget, keys: string[]): Promise<void> {
  await settle(tab.top, budget);
  tab.assertOpen();
  await sendInput(tab.top, budget, chordInput(keys));
  await aftermath([tab.top], budget, true);
}
