import { notYet, type NotYet } from '../answer';
import { happensWithin } from '../dom/changes';
import type { Attempt } from '../reaching/target';
import { isInViewport } from '../seeing/visible';

/** An observer reports at the next frame, which a throttled page is slow to have. */
const REPORT_PATIENCE = 500;

/** Gives a test of whether each of these elements is in view, through the pages around its frame too. */
export async function viewportTestFor(
  elements: Element[],
  { runsScripts }: Attempt,
): Promise<((element: Element) => boolean) | NotYet> {
  if (window.parent === window || !runsScripts) return isInViewport;
  const reports = new Map<Element, boolean>();
  const observer = new IntersectionObserver((entries) => {
    for (const { target, isIntersecting } of Array.from(entries))
      reports.set(target, isIntersecting);
  });
  for (const element of elements) observer.observe(element);
  const isReported = await happensWithin(REPORT_PATIENCE, () => reports.size === elements.length);
  observer.disconnect();
  if (!isReported) return notYet('its frame was not being drawn');
  return (element) => isInViewport(element) && reports.get(element) === true;
}
