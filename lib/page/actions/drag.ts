import { fixDrag } from '../dragging/destination';
import { aimMouse } from '../reaching/aim-mouse';
import type { PageAction } from './plan';

export const drag: PageAction<'drag'> = async (aim, attempt) => {
  const answer = await aimMouse('mousedown', aim, attempt);
  if ('done' in answer) fixDrag(aim.steps, aim.to.steps);
  return answer;
};
