import type { Finder, LocatorStep } from '../../../bridge/locator';
import type { OutlineEntry } from '../../../bridge/records';
import { matches } from '../../dom/tree';
import type { Chooser } from '../../selector-generator/choose-selector';
import { CLICKABLES } from '../../selector-generator/clickable';
import { tellingRoleOf } from '../../selector-generator/finders';
import { find } from '../../selector-generator/places';
import { textOf } from '../../seeing/text';
import { stateOf } from './state';
import type { ElementLine, Line } from './survey';

/** A text as long as this is rarely on a page twice, and is slow to search for. */
const LONGEST_SOUGHT_TEXT = 200;

export type PageEntry = Omit<OutlineEntry, 'locator' | 'holder'> & {
  steps?: LocatorStep[];
  holder?: LocatorStep[];
  /** The place of a frame's window among those that are handed over. */
  frame?: number;
  /** For a frame that is listed only in case its content has changed. */
  isUnchanged?: boolean;
};

/** The text of a line's element, where no other line has it. */
export function ownTextOf({ element, text, isField }: ElementLine): string {
  if (text !== undefined || isField) return text ?? '';
  return matches(element, CLICKABLES) || tellingRoleOf(element) === 'heading'
    ? textOf(element)
    : '';
}

const spellsOut = (steps: LocatorStep[], text: string): boolean =>
  steps.some(
    (step) =>
      step.kind === 'find' &&
      'pattern' in step.finder &&
      String(step.finder.pattern).toLowerCase().includes(text.toLowerCase()),
  );

/** Gives the lines of a survey their selectors, which is the costly part of an outline. */
export class Entries {
  constructor(
    private readonly chooser: Chooser,
    private readonly keepRemote: (window: Window) => number,
    private readonly withText: boolean,
  ) {}

  of(line: Line): PageEntry {
    const { chooser, withText } = this;
    const { depth } = line;
    if ('more' in line)
      return { depth, more: line.more, ...(withText && { holder: chooser.choose(line.holder) }) };
    const { element, isField = false } = line;
    const window = element instanceof HTMLIFrameElement && element.contentWindow;
    const steps = this.stepsFor(line, !!window);
    const entry = {
      depth,
      steps,
      ...(line.text === undefined && stateOf(element, isField)),
      ...(window && { frame: this.keepRemote(window) }),
    };
    if (!withText || isField) return entry;
    const text = ownTextOf(line);
    const own = [line.isClickable && 'clickable', line.isPiece && 'part of a longer text'];
    return {
      ...entry,
      value: spellsOut(steps, text) ? undefined : text || undefined,
      states: [...(entry.states ?? []), ...own.filter((state) => typeof state === 'string')],
    };
  }

  private stepsFor({ element, text, isPiece }: ElementLine, isFrame: boolean): LocatorStep[] {
    if (text === undefined) return this.chooser.choose(element, isFrame);
    const finder: Finder = { by: 'text', pattern: text };
    return isPiece || text.length > LONGEST_SOUGHT_TEXT
      ? [find(finder)]
      : this.chooser.choose(element, false, [finder]);
  }
}
