import { done, isNotYet } from '../answer';
import { afterFlush } from '../dom/changes';
import { clearPointOn, coveredBy } from '../reaching/expose';
import { scrollElementTo } from '../reaching/scrolling';
import { sameBox } from '../reaching/motion';
import { findTarget } from '../reaching/target';
import { hasArea, extentOf } from '../seeing/boxes';
import { partInView } from '../seeing/clipping';
import { handlesOf, isShown } from '../seeing/usable';
import { isInViewport, isRendered, isVisible } from '../seeing/visible';
import type { PageAction } from './plan';

export const scrollIntoView: PageAction<'scrollIntoView'> = async ({ steps }, attempt) => {
  // The marker at the end of an endless list has no size.
  const element = findTarget(steps, (match) => isShown(match) || isRendered(match));
  if (isNotYet(element)) return element;
  const drawn = handlesOf(element)[0] ?? element;
  const box = extentOf(drawn);
  const isWholeInView =
    hasArea(box) && sameBox(box, partInView(drawn, box)) && 'x' in clearPointOn(drawn);
  // Only the browser knows whether the pages around a frame show it.
  scrollElementTo(drawn, isWholeInView ? 'nearest' : 'center');
  if (isVisible(drawn) && !isInViewport(drawn)) return coveredBy(undefined, drawn);
  if (attempt.runsScripts) await afterFlush();
  return done({});
};
