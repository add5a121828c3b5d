import { aimMouse } from '../reaching/aim-mouse';
import type { PageAction } from './plan';

export const doubleClick: PageAction<'doubleClick'> = (aim, attempt) =>
  aimMouse('dblclick', aim, attempt);
