import type { Position } from '../../bridge/records';
import { NonRetryableError } from '../answer';
import { drawnDescendantsOf } from '../dom/tree';
import { drawnBoxesOf, hasArea, extentOf, overlapOf, windowBox } from '../seeing/boxes';
import { isRendered } from '../seeing/visible';

const MIDDLE_FIRST = [0.5, 0.25, 0.75, 0.05, 0.95];
const FINE = Array.from({ length: 16 }, (_, index) => (index + 0.5) / 16);

// Whole numbers throughout, because Firefox rounds the pointer's position.
function* gridIn(boxes: DOMRect[], fractions: number[]): Generator<Position> {
  for (const down of fractions) {
    for (const across of fractions) {
      for (const { left, top, width, height } of boxes)
        yield { x: Math.floor(left + width * across), y: Math.floor(top + height * down) };
    }
  }
}

function* alongStroke(shape: SVGGeometryElement): Generator<Position> {
  const toWindow = shape.getScreenCTM();
  if (!toWindow || !isRendered(shape)) return;
  const length = shape.getTotalLength();
  for (const fraction of [...MIDDLE_FIRST, ...FINE]) {
    const { x, y } = shape.getPointAtLength(length * fraction).matrixTransform(toWindow);
    // A hairline may pass on either side of a whole pixel.
    for (const round of [Math.round, Math.floor, Math.ceil]) yield { x: round(x), y: round(y) };
  }
}

/** The points in view at which to try the element, best first. */
export function* pointsOn(element: Element): Generator<Position> {
  const boxes = drawnBoxesOf(element)
    .slice(0, 8)
    .map((box) => overlapOf(box, windowBox()))
    .filter(hasArea);
  if (boxes.length === 0) return;
  yield* gridIn(boxes, MIDDLE_FIRST);
  if (element instanceof SVGElement) {
    const shapes = [element, ...drawnDescendantsOf(element)].filter(
      (part) => part instanceof SVGGeometryElement,
    );
    for (const shape of shapes.slice(0, 8)) yield* alongStroke(shape);
  }
  const isBox =
    !(element instanceof SVGElement || element instanceof HTMLAreaElement) &&
    getComputedStyle(element).clipPath === 'none';
  if (!isBox) yield* gridIn(boxes, FINE);
}

/** Where a position is, which counts from inside the element's border, as `offsetX` does. */
export function pointAt(element: Element, { x, y }: Position): Position {
  const { left, top, width, height } = extentOf(element);
  if (x < 0 || y < 0 || x > width || y > height) {
    const size = `${Math.round(width)} by ${Math.round(height)}`;
    throw new NonRetryableError(`the position ${x}, ${y} is outside it, since it is ${size}`);
  }
  const within = (offset: number, start: number, size: number): number =>
    Math.max(Math.ceil(start), Math.min(Math.round(start + offset), Math.ceil(start + size) - 1));
  return {
    x: within(x + element.clientLeft, left, width),
    y: within(y + element.clientTop, top, height),
  };
}
