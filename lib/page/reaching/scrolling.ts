import type { Position } from '../../bridge/records';
import { elementAt } from '../dom/element-at';
import { imageOf } from '../dom/image-map';
import { encloses, lineageOf } from '../dom/tree';
import { boxOf, isInside, middleOf, overlapOf, windowBox } from '../seeing/boxes';
import { containersOf } from '../seeing/clipping';

export const scrollElementTo = (element: Element, place: ScrollLogicalPosition): void =>
  Element.prototype.scrollIntoView.call(imageOf(element) ?? element, {
    block: place,
    inline: place,
    behavior: 'instant',
  });

/** Scrolls one point of an element, which may be larger than the window, to the middle of the view. */
export function scrollToPoint(element: Element, locatePoint: () => Position): void {
  for (const scroller of [...containersOf(element).slice(1), window]) {
    const view = scroller instanceof Element ? boxOf(scroller) : windowBox();
    const [point, middle] = [locatePoint(), middleOf(view)];
    if (isInside(point, view)) continue;
    scroller.scrollBy({ left: point.x - middle.x, top: point.y - middle.y, behavior: 'instant' });
  }
}

const AXES = {
  x: {
    side: 'left',
    size: 'width',
    content: 'scrollWidth',
    room: 'clientWidth',
    overflow: 'overflowX',
    places: 20,
  },
  y: {
    side: 'top',
    size: 'height',
    content: 'scrollHeight',
    room: 'clientHeight',
    overflow: 'overflowY',
    places: 10,
  },
} as const;

/** Brings the element's middle to each of some evenly spaced places in the box that scrolls it. */
function* placesAlong(axis: 'x' | 'y', element: Element): Generator<void> {
  const { side, size, content, room, overflow, places } = AXES[axis];
  const overflows = (box: Element): boolean => box[content] > box[room];
  const scroller = lineageOf(element)
    .slice(1)
    .find(
      (ancestor) =>
        overflows(ancestor) &&
        ancestor !== document.body &&
        /auto|scroll/.test(getComputedStyle(ancestor)[overflow]),
    );
  if (!scroller && axis === 'x' && !overflows(document.documentElement)) return;
  const view = scroller ? overlapOf(boxOf(scroller), windowBox()) : windowBox();
  for (let place = 1; place < places; place++) {
    const distance = middleOf(boxOf(element))[axis] - (view[side] + (view[size] * place) / places);
    (scroller ?? window).scrollBy({ [side]: distance, behavior: 'instant' });
    yield;
  }
}

/** Frozen columns may leave a gap anywhere. One point is tried at each place, since there are so many. */
function* gapsAcross(element: Element): Generator<void> {
  for (const _ of placesAlong('x', element)) {
    const hit = elementAt(middleOf(boxOf(element)));
    if (hit && encloses(element, hit)) yield;
  }
}

/** Scrolls, a step at a time, to each position at which the element might be clear. */
export function* scrollings(element: Element): Generator<void> {
  yield;
  for (const place of ['center', 'end', 'start'] as const) {
    scrollElementTo(element, place);
    yield;
  }
  scrollElementTo(element, 'center');
  yield* gapsAcross(element);
  scrollElementTo(element, 'center');
  // Between a sticky header and a sticky footer, the gap may be anywhere.
  for (const _ of placesAlong('y', element)) {
    yield;
    yield* gapsAcross(element);
  }
  scrollElementTo(element, 'center');
}
