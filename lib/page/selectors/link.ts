import { selectDeep } from '../dom/deep-search';
import { captionNamer } from './captions';
import type { Kind } from './kind';

export const link: Kind = {
  noun: 'link',
  candidates: (scope) => selectDeep(scope, 'a, area[href], [role~=link]'),
  namer: captionNamer,
};
