import { isNotYet, Refusal } from '../answer';
import { describeElement } from '../describing/describe-element';
import { findOption, setSelection } from '../fields/native-select';
import { finderFor, firstVisible } from '../reaching/target';
import { controlOf } from '../seeing/state';
import type { PageAction } from './plan';

export const select: PageAction<'select'> = async (args, attempt) => {
  const element = firstVisible(args.steps);
  if (isNotYet(element)) return element;
  const list = controlOf(element);
  if (!(list instanceof HTMLSelectElement)) {
    throw new Refusal(`${describeElement(list)} is not a <select>; click its options instead`);
  }
  if (args.options.length !== 1 && !list.multiple) {
    throw new Refusal(`it takes one option, not ${args.options.length}`);
  }
  const chosen: HTMLOptionElement[] = [];
  for (const pattern of args.options) {
    const option = findOption(list, pattern);
    if (isNotYet(option)) return option;
    chosen.push(option);
  }
  return setSelection(list, chosen, attempt, finderFor(args.steps));
};
