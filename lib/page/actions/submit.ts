import { done, isNotYet, notYet, NonRetryableError } from '../answer';
import { describeElement } from '../describing/describe-element';
import { matches, rootOf, selectAll, type Scope } from '../dom/tree';
import { expectEffect } from '../guard/effect';
import { unlessPressSufficed } from '../guard/lone-press';
import { aimAt } from '../reaching/aim-mouse';
import { finderFor, findTarget, refuseDisabled } from '../reaching/target';
import { isRendered, isVisible } from '../seeing/visible';
import type { PageAction } from './plan';

function formOf(element: Element): HTMLFormElement {
  const form =
    element instanceof HTMLFormElement
      ? element
      : ((element as HTMLInputElement).form ?? element.closest('form'));
  if (!form) throw new NonRetryableError(`${describeElement(element)} is not a form, or in one`);
  return form;
}

const controlsOf = (form: HTMLFormElement, selector: string): HTMLInputElement[] =>
  (selectAll(rootOf(form) as Scope, selector) as HTMLInputElement[]).filter(
    (control) => control.form === form,
  );

function submitButtonOf(element: Element): HTMLInputElement | undefined {
  const buttons = controlsOf(formOf(element), 'button, input').filter((control) =>
    ['submit', 'image'].includes(control.type),
  );
  return buttons.find((button) => button === element) ?? buttons.find(isVisible) ?? buttons[0];
}

export const submit: PageAction<'submit'> = async (aim, attempt) => {
  // A form of hidden inputs has no size, yet is not hidden.
  const canSee = (element: Element): boolean =>
    isVisible(element) || (matches(element, 'form') && isRendered(element));
  const element = findTarget(aim.steps, canSee);
  if (isNotYet(element)) return unlessPressSufficed(aim.previous, element);
  const form = formOf(element);
  const button = submitButtonOf(element);
  if (button && refuseDisabled(button)) return notYet('its submit button was disabled');

  let rejected: HTMLInputElement | undefined;
  const noteRejection = (event: Event): void => {
    const control = event.target as HTMLInputElement;
    if (control.form === form) rejected ??= control;
  };
  const root = rootOf(form);
  root.addEventListener('invalid', noteRejection, true);
  let submitted = false;
  EventTarget.prototype.addEventListener.call(form, 'submit', () => (submitted = true), {
    once: true,
    capture: true,
  });
  expectEffect(() => {
    root.removeEventListener('invalid', noteRejection, true);
    if (submitted || !rejected) return done(null);
    throw new NonRetryableError(
      `the browser rejected ${describeElement(rejected)}: ${rejected.validationMessage.replace(/\.$/, '')}`,
    );
  });

  if (button && isVisible(button)) {
    return aimAt(button, 'click', aim, attempt, () => {
      const twin = finderFor(aim.steps, canSee)();
      return twin && submitButtonOf(twin);
    });
  }
  HTMLFormElement.prototype.requestSubmit.call(form, button);
  return done({});
};
