import type { Finder, LocatorStep } from '../../bridge/locator';
import { isNotYet, type NotYet } from '../answer';
import { inPageOrder } from '../dom/deep-search';
import { lineageOf, type Scope } from '../dom/tree';
import { whileUnchanging } from '../dom/unchanging';
import { isToggle } from '../seeing/controls';
import { couldShowTest, readingTest, showsText } from '../seeing/pattern';
import { standInOf } from '../seeing/stand-in';
import { rawTextOf } from '../seeing/text';
import { preferred, usableTest } from '../seeing/usable';
import { isVisible } from '../seeing/visible';
import { button } from './button';
import { findByCss } from './css';
import { field } from './field';
import type { Kind } from './kind';
import { link } from './link';
import { option } from './option';
import { isExposed, role } from './role';
import { hasStates } from './role-states';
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
  const candidates = kind.candidates(scope);
  const namedBy = (namer: Kind['namer']): Element[] => {
    const namesOf = namer(couldPass);
    const named = candidates.filter((element) => !test || namesOf(element).some(test));
    return finder.by === 'role'
      ? named.filter(isExposed)
      : named.filter((match) => !kind.givesWay?.(match, named));
  };
  let found = namedBy(kind.namer);
  if (test && kind.fallbackNamer && !found.some(usableTest())) {
    const either = new Set([...found, ...namedBy(kind.fallbackNamer)]);
    found = candidates.filter((element) => either.has(element));
  }
  return finder.by === 'role' ? found.filter((match) => hasStates(match, finder.states)) : found;
}

function holds(element: Element, steps: LocatorStep[]): boolean {
  const inside = locate(steps, element);
  return !isNotYet(inside) && inside.length > 0;
}

/** The two sides of steps that end in `or`. */
const sidesOf = (steps: LocatorStep[]): LocatorStep[][] => [
  steps.slice(0, -1),
  (steps.at(-1) as LocatorStep & { kind: 'or' }).steps,
];

/** A side whose `scope` is missing proves no absence, but does not stop the other from matching. */
function locateEither(steps: LocatorStep[], start?: Element): Element[] | NotYet {
  const sides = sidesOf(steps).map((side) => locate(side, start));
  const found = inPageOrder(sides.flatMap((side) => (isNotYet(side) ? [] : side)));
  return found.length > 0 ? found : (sides.find(isNotYet) ?? []);
}

/** Every element that the steps describe, in page order. They begin at the document, or at `start`. */
export const locate = (steps: LocatorStep[], start?: Element): Element[] | NotYet =>
  whileUnchanging(() => followSteps(steps, start));

function followSteps(steps: LocatorStep[], start?: Element): Element[] | NotYet {
  const fork = steps.findLastIndex(({ kind }) => kind === 'or');
  const joined = fork < 0 ? start && [start] : locateEither(steps.slice(0, fork + 1), start);
  if (isNotYet(joined)) return joined;
  let found = joined;
  for (const [index, step] of steps.entries()) {
    if (index <= fork) continue;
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
    } else if (step.kind === 'required' && sofar.length === 0) {
      return {
        notYet: { reason: `nothing on the page matches ${step.description}`, missing: true },
      };
    }
  }
  return found ?? [];
}

/** The selectors that say what kinds of element the steps lead to: one, but for `or`. */
export function findersOf(steps: LocatorStep[]): Finder[] {
  const at = steps.findLastIndex(({ kind }) => /^(find|closest|or)$/.test(kind));
  const step = steps[at];
  if (step?.kind === 'or') return sidesOf(steps.slice(0, at + 1)).flatMap(findersOf);
  return step && 'finder' in step ? [step.finder] : [];
}

export function noSuchElement(steps: LocatorStep[]): NotYet {
  const nouns = new Set(findersOf(steps).map((finder) => kindOf(finder)?.noun ?? 'element'));
  const noun = [...nouns].join(' or ') || 'element';
  return { notYet: { reason: `no such ${noun}`, missing: true } };
}

/** The match that a person could use or, failing that, the first. */
export function locateOne(steps: LocatorStep[]): Element | NotYet {
  const found = locate(steps);
  return isNotYet(found) ? found : (preferred(found) ?? noSuchElement(steps));
}

/** A field is visible if what the page draws for it is. Other selectors mean the very element. */
export function visibilityTestFor(steps: LocatorStep[]): (element: Element) => boolean {
  const isField = findersOf(steps).some(({ by }) => by === 'field');
  return (element) => isVisible(element) || (isField && !isToggle(element) && !!standInOf(element));
}
