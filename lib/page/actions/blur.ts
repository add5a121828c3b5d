import { done, isNotYet, notYet } from '../answer';
import { describeElement } from '../describing/describe-element';
import { encloses, focusedElement } from '../dom/tree';
import { focusHolderOf } from '../fields/keyboard';
import { expectEffect } from '../guard/effect';
import { flushAndDraw } from '../idle/draw';
import { findTarget } from '../reaching/target';
import { controlOf } from '../seeing/controls';
import { standInOf } from '../seeing/stand-in';
import type { PageAction } from './plan';

export const blur: PageAction<'blur'> = (aim, attempt) => {
  const element = findTarget(aim.steps);
  if (isNotYet(element)) return element;
  const control = controlOf(element);
  const parts = [element, focusHolderOf(control), standInOf(control) ?? control];
  const holder = (): HTMLElement | undefined => {
    const focused = focusedElement() as HTMLElement | null;
    const isOwn =
      focused && focused !== document.body && parts.some((part) => encloses(part, focused));
    return isOwn ? focused : undefined;
  };
  const focused = holder();
  if (!focused) {
    const other = focusedElement();
    const where = other && other !== document.body ? describeElement(other) : 'no element';
    return notYet('it did not have the focus', `The focus was on ${where}`);
  }
  focused.blur();
  expectEffect(
    () => (holder() === focused ? notYet('the page gave it the focus again') : done(null)),
    attempt.runsScripts ? flushAndDraw : undefined,
  );
  return done({});
};
