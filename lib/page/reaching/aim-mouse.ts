import type { Position } from '../../bridge/records';
import type { Aim, InputPlan } from '../actions/plan';
import { done, isNotYet, notYet, type Answer } from '../answer';
import { arm } from '../guard/gesture';
import { unlessPressSufficed } from '../guard/lone-press';
import { noteMouseAim } from '../guard/placed-caret';
import { PointerGesture, type LastEvent } from '../guard/pointer-gesture';
import { handlesOf } from '../seeing/usable';
import type { MotionCheck } from './motion';
import { finderFor, findTarget, reach, refuseDisabled, type Attempt } from './target';

/** A try of a mouse action, at a `position` if the test gave one. */
export type MouseAim = Aim & { position?: Position };

function motionCheckFor(lastEvent: LastEvent, previous: Aim['previous']): MotionCheck {
  if (previous?.miss) return 'always';
  // A hover or a drag leaves the mouse there, and so needs its element to stay.
  return lastEvent === 'mousemove' || lastEvent === 'mousedown' ? 'any motion' : 'own motion';
}

/** Arms the guard for a mouse gesture on `element`, if it can be reached. */
export async function aimAt(
  element: Element,
  lastEvent: LastEvent,
  { previous, position }: MouseAim,
  attempt: Attempt,
  findAgain: () => Element | undefined,
): Promise<Answer<InputPlan>> {
  // A disabled control can still show a tooltip.
  const presses = lastEvent !== 'mousemove';
  const disabled = presses ? refuseDisabled(element) : undefined;
  const options = { position, presses, motionCheck: motionCheckFor(lastEvent, previous) };
  const target = disabled ?? (await reach(element, attempt, options));
  if (isNotYet(target)) return unlessPressSufficed(previous, target);
  noteMouseAim(element);
  arm(new PointerGesture(lastEvent, target, findAgain, previous?.delivered ?? []));
  return done({ point: target.point });
}

/** Aims at the element or, failing that, at something else that works it. */
export async function aimAtControl(
  element: Element,
  lastEvent: LastEvent,
  aim: MouseAim,
  attempt: Attempt,
): Promise<Answer<InputPlan>> {
  const disabled = lastEvent === 'mousemove' ? undefined : refuseDisabled(element);
  if (disabled) return unlessPressSufficed(aim.previous, disabled);

  let answer: Answer<InputPlan> = notYet('it was hidden');
  for (const [index, handle] of handlesOf(element).entries()) {
    const next = await aimAt(handle, lastEvent, aim, attempt, () => {
      const twin = finderFor(aim.steps)();
      return twin && handlesOf(twin)[index];
    });
    if (index === 0 || 'done' in next) answer = next;
    if ('done' in answer) break;
  }
  return answer;
}

/** Aims at the match that a person would use. */
export async function aimMouse(
  lastEvent: LastEvent,
  aim: MouseAim,
  attempt: Attempt,
): Promise<Answer<InputPlan>> {
  const element = findTarget(aim.steps);
  // An element that answers the press by going away has been clicked.
  if (isNotYet(element)) return unlessPressSufficed(aim.previous, element);
  return aimAtControl(element, lastEvent, aim, attempt);
}
