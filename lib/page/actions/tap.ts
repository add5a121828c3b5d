import { guardTouches } from '../guard/touches';
import { aimMouse } from '../reaching/aim-mouse';
import type { PageAction } from './plan';

export const tap: PageAction<'tap'> = async (aim, attempt) => {
  const answer = await aimMouse('click', aim, attempt);
  if ('done' in answer && answer.done.point) guardTouches();
  return answer;
};
