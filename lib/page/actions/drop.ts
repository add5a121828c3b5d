import { done, isNotYet } from '../answer';
import { findTarget, reach, refuseDisabled } from '../reaching/target';
import { handlesOf } from '../seeing/usable';
import type { PageAction } from './plan';

/** Finds the place. The files have to come from the page's own realm, so the driver does the rest. */
export const drop: PageAction<'drop'> = async (aim, attempt) => {
  const element = findTarget(aim.steps);
  if (isNotYet(element)) return element;
  const target =
    refuseDisabled(element) ?? (await reach(handlesOf(element)[0] ?? element, attempt));
  return isNotYet(target) ? target : done({ point: target.point });
};
