import type { Step } from '../../bridge/locator';
import { done, isNotYet, notYet, type Answer } from '../answer';
import { expectEffect } from '../guard/effect';
import { listenToInput } from '../guard/listeners';
import { aimMouse } from '../reaching/aim-mouse';
import { expose } from '../reaching/expose';
import type { Point } from '../reaching/hit-test';
import { firstVisible } from '../reaching/target';
import type { PageAction } from './plan';

/** Where to let go. Asked midway through the drag, since a drop zone may appear only then. */
export function aimDrop(args: { steps: Step[] }): Answer<Point> {
  const element = firstVisible(args.steps);
  const point = isNotYet(element) ? element : expose(element);
  if (!isNotYet(point)) return done(point);

  return { notYet: { ...point.notYet, reason: `at its destination, ${point.notYet.reason}` } };
}

/** A native drag must end in a drop; one that a script draws has no such events. */
export function watchDrag(): Answer<null> {
  const seen = new Set<string>();
  listenToInput((event) => seen.add(event.type));
  expectEffect(() => {
    if (!seen.has('dragstart') || seen.has('drop')) return done(null);
    return notYet(
      seen.has('dragend')
        ? 'its destination did not accept the drop'
        : 'this browser cannot finish a native (draggable) drag',
    );
  });
  return done(null);
}

export const drag: PageAction<'drag'> = (aim, attempt) => aimMouse('mousedown', aim, attempt);
