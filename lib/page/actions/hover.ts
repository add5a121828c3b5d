import { aimMouse } from '../reaching/aim-mouse';
import type { PageAction } from './plan';

export const hover: PageAction<'hover'> = (aim, attempt) => aimMouse('mousemove', aim, attempt);
