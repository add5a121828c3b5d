import type { LocatorStep } from '../../../bridge/locator';
import type { Position } from '../../../bridge/records';
import { chooseSelector } from '../../selector-generator/choose-selector';
import { hasOwnText } from '../../selector-generator/clickable';
import { descendantsOf } from '../../dom/deep-search';
import { elementAt } from '../../dom/element-at';
import { closestTo, encloses, isConnected, lineageOf, matches } from '../../dom/tree';
import { boxOf, hasArea, isInside } from '../../seeing/boxes';
import { textOf } from '../../seeing/text';
import { isRendered } from '../../seeing/visible';
import { meantBy } from './meant';
import { reportAction } from './outbox';

const MOST_MEASURED = 10_000;

/** Where a point is, from an element's corner inside its border. */
export const positionIn = (
  element: Element,
  { x, y }: Position,
  box = boxOf(element),
): Position => ({
  x: Math.round(x - box.x - element.clientLeft),
  y: Math.round(y - box.y - element.clientTop),
});

function neighboursOf(element: Element): (Element | null)[] {
  const item = closestTo(element, '[draggable=true], li') ?? element;
  return [item.parentElement, item.previousElementSibling];
}

/** A list makes room as something is dragged over it, so the destination is what lay there at the start. */
export class Drag {
  private readonly boxes: [Element, DOMRect][];
  private readonly scroll = { x: scrollX, y: scrollY };
  private readonly neighbours: (Element | null)[];
  private readonly around: Element[];
  private readonly grip: Position;

  constructor(
    private readonly source: Element,
    private readonly steps: LocatorStep[],
    start: Position,
  ) {
    this.neighbours = neighboursOf(source);
    this.around = lineageOf(source);
    this.grip = positionIn(source, start);
    this.boxes = descendantsOf(document.body)
      .slice(0, MOST_MEASURED)
      .map((element): [Element, DOMRect] => [element, boxOf(element)])
      .filter(([element, box]) => hasArea(box) && isRendered(element));
  }

  get hasMovedSource(): boolean {
    return neighboursOf(this.source).some((one, at) => one !== this.neighbours[at]);
  }

  report(end: Position): void {
    const { source } = this;
    const point = { x: end.x + scrollX - this.scroll.x, y: end.y + scrollY - this.scroll.y };
    const isDrawing = matches(source, 'canvas, svg');
    const [found, box] =
      this.boxes.findLast(
        ([element, was]) =>
          isInside(point, was) && isConnected(element) && (isDrawing || !encloses(source, element)),
      ) ?? [];
    const hit = found ?? elementAt(end);
    if (!hit) return;
    const meant = encloses(source, meantBy(hit)) ? hit : meantBy(hit);
    // The source may have been moved into it by now.
    const isEmpty = ['', textOf(source)].includes(textOf(hit));
    const isItem =
      !isDrawing && !this.around.includes(hit) && (meant !== hit || hasOwnText(hit) || isEmpty);
    const steps = chooseSelector(isItem ? meant : hit);
    reportAction(this.steps, {
      verb: 'drag',
      to: { frames: [], steps },
      position: isDrawing ? this.grip : undefined,
      targetPosition: isItem && !matches(hit, 'canvas') ? undefined : positionIn(hit, point, box),
    });
  }
}
