import type { Position } from '../../bridge/records';
import type { InputPlan } from '../actions/plan';
import { isNotYet, type NotYet } from '../answer';
import { isMac } from '../fields/editing';
import { armKeys } from '../fields/keyboard';
import type { Outcome } from '../guard/gesture';
import type { KeyChecks } from '../guard/key-gesture';
import { unlessPressSufficed } from '../guard/lone-press';
import { aimAt } from '../reaching/aim-mouse';
import { send, untilClear, type Progress, type Stages } from './stages';

/** WebDriver's codes. */
export const Key = {
  backspace: '\uE003',
  tab: '\uE004',
  enter: '\uE006',
  shift: '\uE008',
  escape: '\uE00C',
  pageUp: '\uE00E',
  pageDown: '\uE00F',
  end: '\uE010',
  left: '\uE012',
  up: '\uE013',
  right: '\uE014',
  down: '\uE015',
  delete: '\uE017',
  /** Meta on a Mac, and Control elsewhere. */
  command: isMac ? '\uE03D' : '\uE009',
};

/** Sends real keys to an element that has the focus. */
export function sendKeys(
  progress: Progress,
  element: Element,
  plan: InputPlan,
  checks?: KeyChecks,
): Stages<Outcome> {
  armKeys(element, plan.chord?.length ?? [...(plan.keys ?? '')].length, progress.aim, checks);
  return send(progress, plan);
}

/** Clicks what `find` gives, once it can be reached, and again if that provably missed. */
export async function* clickOn(
  progress: Progress,
  find: () => Element | NotYet,
  { position, maySuffice }: { position?: Position; maySuffice?: boolean } = {},
): Stages {
  const findAgain = (): Element | undefined => {
    const element = find();
    return isNotYet(element) ? undefined : element;
  };
  for (let previous: Outcome | undefined; ;) {
    const { done: plan } = yield* untilClear<{ done: InputPlan }>(() => {
      const element = find();
      if (isNotYet(element)) return unlessPressSufficed(previous, element);
      const aim = { ...progress.aim, previous, position };
      return aimAt(element, 'click', aim, progress.attempt, findAgain);
    });
    if (!plan.point) return;
    previous = yield* send(progress, { ...plan, maySuffice });
    if (!previous.miss) return;
    yield { notYet: previous.miss };
  }
}
