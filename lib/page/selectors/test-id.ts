import { selectDeep } from '../deep-search';
import { attributeOf } from '../tree';
import type { Kind } from './kind';

export const testId: Kind = {
  noun: 'element',
  candidates: (scope) => selectDeep(scope, '[data-testid]'),
  namer: () => (element) => [attributeOf(element, 'data-testid') ?? ''],
};
