import type { Step } from '../../bridge/locator';
import { done, isNotYet, notYet, Refusal, type Answer, type NotYet } from '../answer';
import { describeElement } from '../describing/describe-element';
import { arm } from '../guard/gesture';
import { swallow } from '../guard/listeners';
import { handOver } from '../handover';
import { boxOf, isVisible } from '../seeing/visible';
import { locate } from '../selectors/locate';
import { coveredBy, scrollings } from './expose';
import { elementAt, type Point } from './hit-test';
import { motionOf } from './motion';
import type { Attempt } from './target';

function frameElement(steps: Step[]): HTMLIFrameElement | NotYet {
  const found = locate(steps);
  if (isNotYet(found)) return found;
  const element = found.find(isVisible) ?? found[0];
  if (!element) return { notYet: { reason: 'no such frame', missing: true } };
  if (!('contentWindow' in element))
    throw new Refusal(`${describeElement(element)} is not a frame`);
  return element as HTMLIFrameElement;
}

/** Hands over the frame's window, and says whether it has a document to load. */
export function findFrame(args: { steps: Step[] }): Answer<{ hasSource: boolean }> {
  const frame = frameElement(args.steps);
  if (isNotYet(frame)) return frame;
  if (!frame.contentWindow) return notYet('its frame had not loaded');
  handOver([frame.contentWindow]);
  const hasSource = frame.hasAttribute('srcdoc') || /^(https?|file|data|blob):/.test(frame.src);
  if (hasSource && frame.loading === 'lazy')
    frame.scrollIntoView({ block: 'nearest', behavior: 'instant' });
  return done({ hasSource });
}

/** Makes sure that a point inside a frame is in view and uncovered here, and says where it is. */
export async function exposeFrame(
  args: { steps: Step[]; point: Point; guard: boolean },
  attempt: Attempt,
): Promise<Answer<Point>> {
  const frame = frameElement(args.steps);
  if (isNotYet(frame)) return frame;
  if (!isVisible(frame)) return notYet('its frame was hidden');
  if (attempt.runsScripts && (await motionOf(frame, attempt.patience, false)) === 'moving') {
    return notYet('its frame was still moving');
  }
  const translated = (): Point => {
    const box = boxOf(frame);
    const style = getComputedStyle(frame);
    const scale = box.width / frame.offsetWidth;
    return {
      x: box.left + (frame.clientLeft + parseFloat(style.paddingLeft) + args.point.x) * scale,
      y: box.top + (frame.clientTop + parseFloat(style.paddingTop) + args.point.y) * scale,
    };
  };
  let cover: Element | null = null;
  for (const _ of scrollings(frame)) {
    if (!elementAt(translated())) {
      const { x, y } = translated();
      const [left, top] = [x - window.innerWidth / 2, y - window.innerHeight / 2];
      window.scrollBy({ left, top, behavior: 'instant' });
    }
    const hit = elementAt(translated());
    if (hit === frame) {
      // Any press that this page gets has missed the frame.
      if (args.guard) arm({ see: blockPresses, outcome: () => ({}) });
      return done(translated());
    }
    cover ??= hit;
  }
  return coveredBy(cover, frame);
}

function blockPresses(event: Event): boolean {
  if (/down$|up$|click$|menu$/.test(event.type)) swallow(event);
  return false;
}
