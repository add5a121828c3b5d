import { notYet, type NotYet } from '../answer';
import { describeElement } from '../describing/describe-element';
import { attributeOf, encloses, lineageOf } from '../dom/tree';
import { boxOf, drawnBoxesOf } from '../seeing/visible';
import { elementAt, isNestedControl, reaches, type Point } from './hit-test';

const FRACTIONS = [0.5, 0.25, 0.75, 0.05, 0.95];

function* pointsIn(boxes: DOMRect[]): Generator<Point> {
  for (const down of FRACTIONS) {
    for (const across of FRACTIONS) {
      for (const box of boxes.slice(0, 8)) {
        const left = Math.max(box.left, 0);
        const top = Math.max(box.top, 0);
        const width = Math.min(box.right, window.innerWidth) - left;
        const height = Math.min(box.bottom, window.innerHeight) - top;
        if (width <= 0 || height <= 0) continue;
        // Whole numbers, because Firefox rounds the pointer's position.
        yield { x: Math.floor(left + width * across), y: Math.floor(top + height * down) };
      }
    }
  }
}

/** Scrolls, a step at a time, to each position at which the element might be clear. */
export function* scrollings(element: Element): Generator<void> {
  yield;
  for (const place of ['center', 'end', 'start'] as const) {
    Element.prototype.scrollIntoView.call(element, {
      block: place,
      inline: place,
      behavior: 'instant',
    });
    yield;
  }
  // Between a sticky header and a sticky footer, the gap may be anywhere.
  const scroller = lineageOf(element)
    .slice(1)
    .find(
      (ancestor) =>
        ancestor.scrollHeight > ancestor.clientHeight &&
        ancestor !== document.body &&
        /auto|scroll/.test(getComputedStyle(ancestor).overflowY),
    );
  const view = scroller ? boxOf(scroller) : new DOMRect(0, 0, 0, window.innerHeight);
  for (let tenth = 1; tenth < 10; tenth++) {
    const box = boxOf(element);
    const top = box.top + box.height / 2 - (view.top + (view.height * tenth) / 10);
    (scroller ?? window).scrollBy({ top, behavior: 'instant' });
    yield;
  }
  Element.prototype.scrollIntoView.call(element, { block: 'center', behavior: 'instant' });
}

export function coveredBy(cover: Element | null | undefined, element: Element): NotYet {
  if (!cover) return notYet('it was outside the window, and scrolling did not bring it in');
  if (getComputedStyle(element).pointerEvents === 'none') {
    return notYet('it ignored the mouse (pointer-events: none)');
  }
  if (lineageOf(element).some((ancestor) => attributeOf(ancestor, 'inert') !== null)) {
    return notYet('it was inert');
  }
  const reason = encloses(cover, element) ? 'it was out of reach' : 'it was covered';
  return notYet(reason, `In the way: ${describeElement(cover)}`);
}

/** A point at which input would reach the element, scrolling if there is none in view. */
export function expose(element: Element, mayScroll = true): Point | NotYet {
  let cover: Element | null | undefined;
  for (const _ of mayScroll ? scrollings(element) : [undefined]) {
    let lastResort: Point | undefined;
    for (const point of pointsIn(drawnBoxesOf(element))) {
      const hit = elementAt(point);
      if (!hit || !reaches(hit, element, point)) {
        if (hit && (!cover || encloses(cover, element))) cover = hit;
      } else if (isNestedControl(hit, element)) lastResort ??= point;
      else return point;
    }
    if (lastResort) return lastResort;
  }
  return coveredBy(cover, element);
}
