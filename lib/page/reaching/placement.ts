import type { Placement } from '../../base/placement';
import { lineageOf } from '../dom/tree';
import { boxOf, middleOf } from '../seeing/boxes';

function ownTransformOf(element: Element): DOMMatrix {
  const { rotate, scale, transform } = getComputedStyle(element);
  const functions = [
    /^\S+deg$/.test(rotate) && `rotate(${rotate})`,
    scale !== 'none' && `scale(${scale.split(' ').slice(0, 2).join()})`,
    transform !== 'none' && transform,
  ];
  return new DOMMatrix(functions.filter(Boolean).join(' '));
}

/** Transforms give the frame's turn and shape. Its box gives its place and size, under `zoom` too. */
export function placementOf(frame: HTMLElement): Placement {
  const { a, b, c, d } = lineageOf(frame).reduce(
    (inner, ancestor) => ownTransformOf(ancestor).multiply(inner),
    new DOMMatrix(),
  );
  const [box, style] = [boxOf(frame), getComputedStyle(frame)];
  const { offsetWidth: width, offsetHeight: height } = frame;
  const zoom = box.width / (Math.abs(a) * width + Math.abs(c) * height) || 1;
  // The frame's own corner, counted from the middle, which a transform leaves the middle of the box.
  const x = (frame.clientLeft + parseFloat(style.paddingLeft) - width / 2) * zoom;
  const y = (frame.clientTop + parseFloat(style.paddingTop) - height / 2) * zoom;
  const middle = middleOf(box);
  return [
    a * zoom,
    b * zoom,
    c * zoom,
    d * zoom,
    middle.x + a * x + c * y,
    middle.y + b * x + d * y,
  ];
}
