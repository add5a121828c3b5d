import type { Aim, Plan } from '../actions/plan';
import { done, isNotYet, type Answer } from '../answer';
import { arm } from '../guard/gesture';
import { PointerGesture, type LastEvent } from '../guard/pointer-gesture';
import { isToggle } from '../seeing/state';
import { isVisible } from '../seeing/visible';
import { finderFor, firstVisible, reach, refuseDisabled, type Attempt } from './target';

/** Arms the guard for a mouse gesture on `element`, if it can be reached. */
export async function aimAt(
  element: Element,
  lastEvent: LastEvent,
  { previous }: Aim,
  attempt: Attempt,
  findAgain: () => Element | undefined,
): Promise<Answer<Plan>> {
  // A disabled control can still show a tooltip.
  const disabled = lastEvent === 'mousemove' ? undefined : refuseDisabled(element);
  const target = disabled ?? (await reach(element, attempt, previous !== undefined));
  if (isNotYet(target)) return previous?.reacted ? done({}) : target;
  arm(new PointerGesture(lastEvent, target, findAgain, previous?.delivered ?? []));
  return done({ point: target.point });
}

/** What a person could click to work a control. A styled checkbox shows only its label. */
const handlesOf = (control: Element): Element[] =>
  [control, ...(isToggle(control) ? Array.from(control.labels ?? []) : [])].filter(isVisible);

export const isVisibleOrLabelled = (element: Element): boolean => handlesOf(element).length > 0;

/** Aims at the element or, failing that, at one of its labels. */
export async function aimAtControl(
  element: Element,
  lastEvent: LastEvent,
  aim: Aim,
  attempt: Attempt,
): Promise<Answer<Plan>> {
  const disabled = lastEvent === 'mousemove' ? undefined : refuseDisabled(element);
  if (disabled) return aim.previous?.reacted ? done({}) : disabled;

  let answer: Answer<Plan> = { notYet: { reason: 'it was hidden' } };
  for (const [index, handle] of handlesOf(element).entries()) {
    const next = await aimAt(handle, lastEvent, aim, attempt, () => {
      const twin = finderFor(aim.steps, isVisibleOrLabelled)();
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
  aim: Aim,
  attempt: Attempt,
): Promise<Answer<Plan>> {
  const element = firstVisible(aim.steps, isVisibleOrLabelled);
  // An element that answers the press by going away has been clicked.
  if (isNotYet(element)) return aim.previous?.reacted ? done({}) : element;
  return aimAtControl(element, lastEvent, aim, attempt);
}
