import { attributeOf, closestTo, drawnChildrenOf, lineageOf, tagOf } from '../dom/tree';
import { extentOf } from './boxes';

/** Boxes whose tops or middles are this near stand in one line. */
const SAME_LINE = 4;

/** From the top, and along each line in the direction of the writing. */
function byPlace(elements: Element[], isRightToLeft: boolean): Element[] {
  const placed = elements.map((element) => ({ element, box: extentOf(element) }));
  const lines: (typeof placed)[] = [];
  for (const one of placed.sort((a, b) => a.box.top - b.box.top)) {
    const [{ box }, first] = [one, lines.at(-1)?.[0]?.box];
    const gaps = first
      ? [box.top - first.top, (box.top + box.bottom - first.top - first.bottom) / 2]
      : [];
    if (gaps.some((gap) => Math.abs(gap) < SAME_LINE)) lines.at(-1)?.push(one);
    else lines.push([one]);
  }
  return lines
    .flatMap((line) =>
      line.sort((a, b) => (isRightToLeft ? b.box.right - a.box.right : a.box.left - b.box.left)),
    )
    .map(({ element }) => element);
}

/** Siblings in the order of their layout. A toast or a dialog among others keeps its place. */
function arrange(siblings: Element[], parent: Element): Element[] {
  if (siblings.length < 2) return siblings;
  const { display, direction, flexDirection, flexWrap } = getComputedStyle(parent);
  const styles = new Map(siblings.map((sibling) => [sibling, getComputedStyle(sibling)]));
  const all = [...styles.values()];
  const areAlike = siblings.every((sibling) => tagOf(sibling) === tagOf(siblings[0] as Element));
  const isMoved = (style: CSSStyleDeclaration): boolean =>
    style.position !== 'fixed' && (style.transform !== 'none' || style.translate !== 'none');
  const isPlacedInGrid = (style: CSSStyleDeclaration): boolean =>
    !/^(auto|span)/.test(style.gridRowStart) || !/^(auto|span)/.test(style.gridColumnStart);
  const goesByPlace =
    all.every(({ position }) => position === 'absolute') ||
    all.every(({ float }) => float === (direction === 'rtl' ? 'left' : 'right')) ||
    (display.endsWith('flex') && flexWrap === 'wrap-reverse') ||
    (areAlike && (all.some(isMoved) || (display.endsWith('grid') && all.every(isPlacedInGrid))));
  if (goesByPlace) return byPlace(siblings, direction === 'rtl');
  if (!/(flex|grid)$/.test(display)) return siblings;
  const orderOf = (sibling: Element): number => Number(styles.get(sibling)?.order);
  const ordered = siblings.toSorted((a, b) => orderOf(a) - orderOf(b));
  if (!display.endsWith('flex') || !flexDirection.endsWith('reverse')) return ordered;
  return flexWrap === 'nowrap' ? ordered.reverse() : byPlace(ordered, direction === 'rtl');
}

/** A grid with frozen columns draws each row in parts, each in a box of its own. */
function joinSplitRows(elements: Element[]): Element[] {
  const rows = elements.map((element) => closestTo(element, '[role~=row][aria-rowindex]'));
  const [first] = rows;
  if (!first || rows.includes(undefined)) return elements;
  const parts = [...new Set(rows as Element[])];
  const grids = new Set(
    parts.map((row) => closestTo(row, '[role~=grid], [role~=treegrid], table')),
  );
  const indexes = new Set(parts.map((row) => attributeOf(row, 'aria-rowindex')));
  if (grids.size > 1 || indexes.size === parts.length) return elements;
  const places = byPlace(parts, getComputedStyle(first).direction === 'rtl');
  const placeOf = new Map(elements.map((one, at) => [one, places.indexOf(rows[at] as Element)]));
  return elements.toSorted((a, b) => (placeOf.get(a) ?? 0) - (placeOf.get(b) ?? 0));
}

/** In the order that a person sees, where styles draw elements in another than the document's. */
export function inDrawnOrder(elements: Element[]): Element[] {
  if (elements.length < 2) return elements;
  const branches = new Map<Element, Set<Element>>();
  for (const element of elements) {
    const lineage = lineageOf(element);
    for (const [at, parent] of lineage.slice(1).entries())
      branches.set(parent, (branches.get(parent) ?? new Set()).add(lineage[at] as Element));
  }
  const wanted = new Set(elements);
  const visit = (parent: Element): Element[] => {
    const own = branches.get(parent);
    const children = own
      ? drawnChildrenOf(parent).filter((child) => own.has(child as Element))
      : [];
    const inside = arrange(children as Element[], parent).flatMap(visit);
    return wanted.has(parent) ? [parent, ...inside] : inside;
  };
  return joinSplitRows([...new Set([...visit(document.documentElement), ...elements])]);
}
