import { place, type Placement } from '../../base/placement';
import type { LocatorStep } from '../../bridge/locator';
import type { Position } from '../../bridge/records';
import { done, isNotYet, notYet, NonRetryableError, type Answer, type NotYet } from '../answer';
import { describeElement } from '../describing/describe-element';
import { elementAt } from '../dom/element-at';
import { hasSource } from '../dom/frame-source';
import { focusedElement } from '../dom/tree';
import { arm } from '../guard/gesture';
import { OuterGesture } from '../guard/outer-gesture';
import { keepRemoteNodes } from '../remote-nodes';
import { preferred } from '../seeing/usable';
import { isVisible } from '../seeing/visible';
import { locate } from '../selectors/locate';
import { coveredBy } from './expose';
import { motionOf } from './motion';
import { placementOf } from './placement';
import { scrollings, scrollToPoint } from './scrolling';
import type { Attempt } from './target';

function frameElement(steps: LocatorStep[]): HTMLIFrameElement | NotYet {
  const found = locate(steps);
  if (isNotYet(found)) return found;
  const element = preferred(found);
  if (!element) return { notYet: { reason: 'no such frame', missing: true } };
  if (!('contentWindow' in element))
    throw new NonRetryableError(`${describeElement(element)} is not a frame`);
  return element as HTMLIFrameElement;
}

/** Hands over the frame's window, and says whether it has a document to load. */
export function findFrame(args: { steps: LocatorStep[] }): Answer<{ hasSource: boolean }> {
  const frame = frameElement(args.steps);
  if (isNotYet(frame)) return frame;
  if (!frame.contentWindow) return notYet('its frame had not loaded');
  keepRemoteNodes([frame.contentWindow]);
  if (hasSource(frame) && frame.loading === 'lazy')
    frame.scrollIntoView({ block: 'nearest', behavior: 'instant' });
  return done({ hasSource: hasSource(frame) });
}

/** Makes sure that a point inside a frame is in view and uncovered here, and gives the frame's place. */
export async function exposeFrame(
  args: { steps: LocatorStep[]; point: Position; guard: boolean },
  attempt: Attempt,
): Promise<Answer<Placement>> {
  const frame = frameElement(args.steps);
  if (isNotYet(frame)) return frame;
  if (!isVisible(frame)) return notYet('its frame was hidden');
  if (attempt.runsScripts && (await motionOf(frame, attempt.patience, 'any motion')) === 'moving') {
    return notYet('its frame was still moving');
  }
  const translated = (): Position => place(placementOf(frame), args.point);
  let cover: Element | null = null;
  for (const _ of scrollings(frame)) {
    scrollToPoint(frame, translated);
    const hit = elementAt(translated());
    if (hit === frame) {
      if (args.guard) arm(new OuterGesture(translated()));
      return done(placementOf(frame));
    }
    cover ??= hit;
  }
  return coveredBy(cover, frame);
}

/** Where a frame lies in this page, as it is now. */
export function placeFrame(args: { steps: LocatorStep[] }): Answer<Placement> {
  const frame = frameElement(args.steps);
  return isNotYet(frame) ? frame : done(placementOf(frame));
}

/** Hands over the window of the frame that has the focus, and says whether there is one. */
export function focusedFrame(): Answer<boolean> {
  const focused = focusedElement();
  const window = focused instanceof HTMLIFrameElement && focused.contentWindow;
  if (window) keepRemoteNodes([window]);
  return done(!!window);
}

/** Hands over the window of the frame at a point, if there is one, and gives its place. */
export function frameAt(args: { point: Position }): Answer<Placement | null> {
  const hit = elementAt(args.point);
  if (!(hit instanceof HTMLIFrameElement) || !hit.contentWindow) return done(null);
  keepRemoteNodes([hit.contentWindow]);
  return done(placementOf(hit));
}
