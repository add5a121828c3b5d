import { fixDrag } from '../dragging/destination';
import { watchPress } from '../dragging/press-watch';
import { aimMouse } from '../reaching/aim-mouse';
import { finderFor } from '../reaching/target';
import type { PageAction } from './plan';

export const drag: PageAction<'drag'> = async (aim, attempt) => {
  const answer = await aimMouse('mousedown', aim, attempt);
  if (!('done' in answer)) return answer;
  const source = finderFor(aim.steps)();
  fixDrag(source, aim.to.steps);
  watchPress(source);
  return answer;
};
