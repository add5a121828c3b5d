import { aimMouse } from '../reaching/aim-mouse';
import type { PageAction } from './plan';

export const drag: PageAction<'drag'> = (aim, attempt) => aimMouse('mousedown', aim, attempt);
