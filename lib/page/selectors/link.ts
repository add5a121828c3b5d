import { selectDeep } from '../dom/deep-search';
import { captionsOf } from './captions';
import type { Kind } from './kind';

export const link: Kind = {
  noun: 'link',
  candidates: (scope) => selectDeep(scope, 'a, [role~=link]'),
  namer: () => captionsOf,
};
