import type { LocatorStep } from '../../../bridge/locator';
import type { OutlineView } from '../../../bridge/records';
import { isNotYet } from '../../answer';
import { NeedsPropertyReader } from '../../dom/properties';
import { whileUnchanging } from '../../dom/unchanging';
import { Chooser } from '../../selector-generator/choose-selector';
import { locateOne } from '../../selectors/locate';
import { defineTool } from '../tool';
import { changesBetween, sightingsOf, type Sighting } from './changes';
import { Entries, type PageEntry } from './entries';
import { PageText } from './page-text';
import { Survey, type Line } from './survey';

const MOST_LINES = 300;
const MOST_CARRIED = 2000;

/** This document, when its changes were last asked for. */
let lastSeen: Sighting[] | undefined;

function outline(
  { steps, view, carried }: { steps: LocatorStep[]; view?: OutlineView; carried?: Sighting[] },
  keepRemote: (window: Window) => number,
): PageEntry[] {
  const root = steps.length > 0 ? locateOne(steps) : document.body;
  if (!root || isNotYet(root)) return [];
  const chooser = new Chooser();
  const entries = new Entries(chooser, keepRemote, !!view);
  const linesOf = (cutsLists: boolean): Line[] => {
    const survey = new Survey(chooser, { cutsLists, pageText: view && new PageText(chooser) });
    survey.visit(root, 0);
    return survey.lines;
  };
  if (view?.of === 'changes') {
    const now = sightingsOf(linesOf(false), chooser);
    const before = lastSeen ?? carried;
    const changes = before && !view.anew && changesBetween(before, now, entries, MOST_LINES);
    lastSeen = now;
    if (changes) return changes;
  }
  // To ask for a part is the way to see what was cut.
  const lines = linesOf(!view || steps.length === 0);
  const from = view?.of === 'content' ? view.from : 0;
  const next = from + MOST_LINES;
  const more = lines.length - next;
  return [
    ...lines.slice(from, next).map((line) => entries.of(line)),
    ...(more > 0 ? [{ more, depth: 0, ...(view && { next }) }] : []),
  ];
}

export const tool = defineTool('outline', {
  /** `carried` is for the next document, since a form that is sent often brings the same page back. */
  outline(
    ...given: Parameters<typeof outline>
  ): { entries: PageEntry[]; carried?: Sighting[] } | 'needs property reader' {
    try {
      const entries = whileUnchanging(() => outline(...given));
      const seen = given[0].view?.of === 'changes' ? lastSeen : undefined;
      const isCarried = seen && seen.length <= MOST_CARRIED;
      return {
        entries,
        carried: isCarried ? seen.map(({ name, look }) => ({ name, look })) : undefined,
      };
    } catch (error) {
      if (error instanceof NeedsPropertyReader) return 'needs property reader';
      throw error;
    }
  },
});
