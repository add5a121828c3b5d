import type { Finder, Step } from '../../bridge/locator';
import { isNotYet, type NotYet } from '../answer';
import { inPageOrder } from '../dom/deep-search';
import { lineageOf, type Scope } from '../dom/tree';
import { isToggle } from '../seeing/controls';
import { couldShowTest, readingTest, showsText } from '../seeing/pattern';
import { standInOf } from '../seeing/stand-in';
import { rawTextOf } from '../seeing/text';
import { preferred } from '../seeing/usable';
import { isVisible } from '../seeing/visible';
import { button } from './button';
import { findByCss } from './css';
import { field } from './field';
import type { Kind } from './kind';
import { link } from './link';
import { option } from './option';
import { isExposed, role } from './role';
import { testId } from './test-id';
import { findShowing } from './text';
import { findByXpath } from './xpath';

const KINDS = { button, field, link, option, testId };

export function kindOf(finder: Finder): Kind | undefined {
  if (finder.by === 'role') return role(finder.role);
  return (KINDS as Partial<Record<string, Kind>>)[finder.by];
}

function find(scope: Scope, finder: Finder): Element[] {
  if ('expression' in finder) {
    return (finder.by === 'css' ? findByCss : findByXpath)(scope, finder.expression);
  }
  const test = finder.pattern === undefined ? undefined : readingTest(finder.pattern);
  const couldPass = couldShowTest(finder.pattern ?? '');
  const kind = kindOf(finder);
  if (!kind) return finder.pattern === undefined ? [] : findShowing(scope, finder.pattern);
  const namesOf = kind.namer(couldPass);
  const named = kind.candidates(scope).filter((element) => !test || namesOf(element).some(test));
  return finder.by === 'role'
    ? named.filter(isExposed)
    : named.filter((match) => !kind.givesWay?.(match, named));
}

function holds(element: Element, steps: Step[]): boolean {
  const inside = locate(steps, element);
  return !isNotYet(inside) && inside.length > 0;
}

/** Every element that the steps describe, in page order. They begin at the document, or at `start`. */
export function locate(steps: Step[], start?: Element): Element[] | NotYet {
  let found: Element[] | undefined = start && [start];
  for (const [index, step] of steps.entries()) {
    const sofar: Element[] = found ?? [];
    if (step.kind === 'find') {
      const lists = (found ?? [document]).map((scope) => find(scope, step.finder));
      found = lists.length === 1 ? lists[0] : inPageOrder(lists.flat());
    } else if (step.kind === 'filter') {
      const couldPass = couldShowTest(step.pattern);
      found = sofar.filter(
        (element) => couldPass(rawTextOf(element)) && showsText(element, step.pattern, true),
      );
    } else if (step.kind === 'has') {
      found = sofar.filter((element) => holds(element, step.steps) !== step.negated);
    } else if (step.kind === 'visible') {
      const sees = visibilityTestFor(steps.slice(0, index));
      found = sofar.filter((element) => sees(element) !== step.negated);
    } else if (step.kind === 'closest') {
      const wanted = new Set(find(document, step.finder));
      found = inPageOrder(
        sofar.flatMap((element) => lineageOf(element).find((one) => wanted.has(one)) ?? []),
      );
    } else if (step.kind === 'nth') {
      const element = sofar.at(step.index);
      found = element ? [element] : [];
    } else if (step.kind === 'preferred') {
      const element = preferred(sofar);
      found = element ? [element] : [];
    } else if (sofar.length === 0) {
      return {
        notYet: { reason: `nothing on the page matches ${step.description}`, missing: true },
      };
    }
  }
  return found ?? [];
}

/** The selector that says what kind of element the steps lead to. */
export const finderOf = (steps: Step[]): Finder | undefined =>
  steps.findLast((step) => step.kind === 'find' || step.kind === 'closest')?.finder;

export function noSuchElement(steps: Step[]): NotYet {
  const finder = finderOf(steps);
  const noun = (finder && kindOf(finder)?.noun) ?? 'element';
  return { notYet: { reason: `no such ${noun}`, missing: true } };
}

/** The match that a person could use or, failing that, the first. */
export function locateOne(steps: Step[]): Element | NotYet {
  const found = locate(steps);
  return isNotYet(found) ? found : (preferred(found) ?? noSuchElement(steps));
}

/** A field is visible if what the page draws for it is. Other selectors mean the very element. */
export function visibilityTestFor(steps: Step[]): (element: Element) => boolean {
  const isField = finderOf(steps)?.by === 'field';
  return (element) => isVisible(element) || (isField && !isToggle(element) && !!standInOf(element));
}
