import { selectDeep } from '../dom/deep-search';
import { captionsOf } from './captions';
import type { Kind } from './kind';

export const option: Kind = {
  noun: 'option',
  candidates: (scope) => selectDeep(scope, 'select option, [role~=option]'),
  namer: () => (element) =>
    element instanceof HTMLOptionElement ? [element.label] : captionsOf(element),
};
