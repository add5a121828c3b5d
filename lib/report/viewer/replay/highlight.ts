import type { Position } from '../../../bridge/records';
import type { ShownDocument } from './show-document';

const COLOURS = { target: '#e0218a', match: '#1470e6' };
const MOST_MARKED = 200;

/** Outlines elements of a snapshot, in place of the earlier marks of that kind. No selector reaches these. */
export function highlight(
  { window }: ShownDocument,
  kind: keyof typeof COLOURS,
  elements: Element[],
  point?: Position,
): void {
  const { document, scrollX, scrollY } = window;
  const tag = `specford-${kind}`;
  document.querySelector(tag)?.remove();
  const colour = COLOURS[kind];
  const styled = (name: string, style: string): HTMLElement => {
    const mark = document.createElement(name);
    mark.style.cssText = `position: absolute; ${style};`.replaceAll(';', ' !important;');
    return mark;
  };
  const at = (x: number, y: number, width: number, height: number, look: string): HTMLElement =>
    styled(
      'div',
      `left: ${x + scrollX}px; top: ${y + scrollY}px; width: ${width}px; height: ${height}px; ${look}`,
    );
  const marks = elements.slice(0, MOST_MARKED).flatMap((element) => {
    const { x, y, width, height } = element.getBoundingClientRect();
    return width || height
      ? at(x, y, width, height, `outline: 3px solid ${colour}; background: ${colour}22`)
      : [];
  });
  if (point)
    marks.push(
      at(
        point.x - 7,
        point.y - 7,
        14,
        14,
        `border-radius: 50%; background: ${colour}; outline: 2px solid #fff`,
      ),
    );
  if (marks.length === 0) return;
  const layer = styled(
    tag,
    'all: initial; position: absolute; left: 0; top: 0; pointer-events: none',
  );
  layer.attachShadow({ mode: 'closed' }).append(...marks);
  layer.popover = 'manual';
  document.documentElement.appendChild(layer).showPopover();
}
