import { matches } from '../../dom/tree';
import type { Attributes } from './complete';

/** As of the last snapshot, from the bottom up. */
let order: Element[] = [];

/** A modal dialog makes all else inert, so whatever a point hits belongs to the topmost. */
function isTopmost(dialog: Element): boolean {
  const { x, y, width, height } = dialog.getBoundingClientRect();
  const root = dialog.getRootNode() as Document | ShadowRoot;
  return [root.elementsFromPoint(x + width / 2, y + height / 2), root.elementsFromPoint(0, 0)]
    .flat()
    .includes(dialog);
}

/** Numbers the open dialogs and popovers from the bottom up. A page does not tell their order, so it is that in which they were first seen. */
export function numberTopLayer(open: Map<Element, Attributes>): void {
  const isModal = (element: Element): boolean => matches(element, 'dialog:modal');
  const fresh = [...open.keys()].filter((element) => !order.includes(element));
  order = [
    ...order.filter((element) => open.has(element)),
    ...fresh.filter(isModal),
    ...fresh.filter((element) => !isModal(element)),
  ];
  const dialogs = order.filter(isModal);
  const [top, last] = [dialogs.length > 1 && dialogs.find(isTopmost), dialogs.at(-1)];
  if (top && last && top !== last) {
    order.splice(order.indexOf(top), 1);
    order.splice(order.indexOf(last) + 1, 0, top);
  }
  for (const [element, attributes] of open)
    attributes['specford-layer'] = order.indexOf(element) + 1;
}
