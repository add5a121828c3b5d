import { done, isNotYet, type Answer } from '../answer';
import { isToggle } from '../seeing/state';
import { isVisible } from '../seeing/visible';
import { arm } from '../guard/gesture';
import { finderFor, type Aim, type Plan } from './plan';
import { PointerGesture, type PointerVerb } from '../guard/pointer-gesture';
import { chooseOption } from './select';
import { firstVisible, reach, refuseDisabled, type Attempt } from '../reaching/target';

/** Arms the guard for a mouse gesture on `element`, if it can be reached. */
export async function aimAt(
  element: Element,
  verb: PointerVerb,
  { previous }: Aim,
  attempt: Attempt,
  findAgain: () => Element | undefined,
): Promise<Answer<Plan>> {
  // A disabled control can still show a tooltip.
  const disabled = verb === 'hover' ? undefined : refuseDisabled(element);
  const target = disabled ?? (await reach(element, attempt, previous !== undefined));
  if (isNotYet(target)) return previous?.reacted ? done({}) : target;
  arm(new PointerGesture(verb, target, findAgain, previous?.delivered ?? []));
  return done({ point: target.point });
}

/** What a person could click to work a control. A styled checkbox shows only its label. */
const handlesOf = (control: Element): Element[] =>
  [control, ...(isToggle(control) ? Array.from(control.labels ?? []) : [])].filter(isVisible);

export const isVisibleOrLabelled = (element: Element): boolean => handlesOf(element).length > 0;

/** Aims at the element or, failing that, at one of its labels. */
export async function aimAtControl(
  element: Element,
  verb: PointerVerb,
  aim: Aim,
  attempt: Attempt,
): Promise<Answer<Plan>> {
  const disabled = verb === 'hover' ? undefined : refuseDisabled(element);
  if (disabled) return aim.previous?.reacted ? done({}) : disabled;

  let answer: Answer<Plan> = { notYet: { reason: 'it was hidden' } };
  for (const [index, handle] of handlesOf(element).entries()) {
    const next = await aimAt(handle, verb, aim, attempt, () => {
      const twin = finderFor(aim.steps, isVisibleOrLabelled)();
      return twin && handlesOf(twin)[index];
    });
    if (index === 0 || 'done' in next) answer = next;
    if ('done' in answer) break;
  }
  return answer;
}

export async function aimPointer(
  args: Aim & { verb: PointerVerb },
  attempt: Attempt,
): Promise<Answer<Plan>> {
  const element = firstVisible(args.steps, isVisibleOrLabelled);
  // An element that answers the press by going away has been clicked.
  if (isNotYet(element)) return args.previous?.reacted ? done({}) : element;
  if (args.verb === 'click' && element instanceof HTMLOptionElement) {
    return chooseOption(element, true, attempt);
  }
  return aimAtControl(element, args.verb, args, attempt);
}
