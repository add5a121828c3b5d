import type { LocatorStep } from '../../../bridge/locator';
import type { Position } from '../../../bridge/records';
import { describeElement } from '../../describing/describe-element';
import { MARK_COLOUR as COLOUR, styled } from '../styled';
import { core, defineTool } from '../tool';

const MOST_MARKED = 200;
const MOST_LISTED = 10;

let shown: HTMLElement | undefined;

function clear(): void {
  shown?.remove();
  shown = undefined;
}

/** Draws over everything, dialogs too, and takes no mouse. No selector reaches into a closed root. */
function show(...marks: HTMLElement[]): HTMLElement {
  clear();
  shown = styled(
    'specford-marks',
    'all: initial; position: absolute; left: 0; top: 0; pointer-events: none;',
  );
  shown.attachShadow({ mode: 'closed' }).append(...marks);
  shown.popover = 'manual';
  document.documentElement.append(shown);
  shown.showPopover();
  return shown;
}

function mark(element: Element, label: string): HTMLElement {
  const { x, y, width, height } = element.getBoundingClientRect();
  const box = styled(
    'div',
    `position: absolute; left: ${x + scrollX}px; top: ${y + scrollY}px; width: ${width}px; height: ${height}px;
     outline: 2px solid ${COLOUR}; background: ${COLOUR}22;`,
  );
  const tag = styled(
    'span',
    `position: absolute; right: 0; top: 0; padding: 0 4px; font: 11px/15px sans-serif; color: #fff; background: ${COLOUR};`,
  );
  if (label) box.appendChild(tag).append(label);
  return box;
}

/** Marks the matches, and describes them. */
function highlightMatches(args: { steps: LocatorStep[]; scrolls: boolean }): string[] {
  clear();
  const { matchesOf, isShown, preferred } = core();
  const matches = matchesOf(args.steps);
  const chosen = preferred(matches);
  if (args.scrolls) chosen?.scrollIntoView({ block: 'nearest', behavior: 'instant' });
  const marks = matches
    .slice(0, MOST_MARKED)
    .flatMap((match, index) =>
      isShown(match) ? mark(match, matches.length > 1 ? String(index) : '') : [],
    );
  if (marks.length > 0) show(...marks);
  const lines = matches.slice(0, MOST_LISTED).map((match, index) => {
    const isTaken = matches.length > 1 && match === chosen;
    const remark = !isShown(match) ? '   (hidden)' : isTaken ? '   (an action takes this)' : '';
    return `  [${index}] ${describeElement(match)}${remark}`;
  });
  const more = matches.length - lines.length;
  return [...lines, ...(more > 0 ? [`  and ${more} more`] : [])];
}

function highlightPoint({ point, time }: { point: Position; time: number }): void {
  const layer = show(
    styled(
      'div',
      `position: fixed; left: ${point.x - 11}px; top: ${point.y - 11}px; width: 18px; height: 18px;
       border: 2px solid #fff; border-radius: 50%; background: ${COLOUR}cc; box-shadow: 0 0 0 2px ${COLOUR};`,
    ),
  );
  setTimeout(() => layer.remove(), time);
}

export const tool = defineTool('highlights', { highlightMatches, highlightPoint, clear });
