import { aimMouse } from '../reaching/aim-mouse';
import type { PageAction } from './plan';

export const rightClick: PageAction<'rightClick'> = (aim, attempt) =>
  aimMouse('contextmenu', aim, attempt);
