import { selectDeep } from '../dom/deep-search';
import { attributeOf } from '../dom/tree';
import type { Kind } from './kind';

export const testId: Kind = {
  noun: 'element',
  candidates: (scope) => selectDeep(scope, '[data-testid]'),
  namer: () => (element) => [attributeOf(element, 'data-testid') ?? ''],
};
