import { selectDeep } from '../dom/deep-search';
import { captionNamer } from './captions';
import type { Kind } from './kind';

const BUTTONS =
  'button, [role~=button], input:is([type=submit], [type=button], [type=reset], [type=image])';

export const button: Kind = {
  noun: 'button',
  candidates: (scope) => selectDeep(scope, BUTTONS),
  namer: captionNamer,
};
