import type { Finder, Step } from '../../bridge/locator';
import { isNotYet, type NotYet } from '../answer';
import { inPageOrder } from '../dom/deep-search';
import type { Scope } from '../dom/tree';
import { readingTest } from '../seeing/pattern';
import { rawTextOf } from '../seeing/text';
import { button } from './button';
import { findByCss } from './css';
import { field } from './field';
import type { Kind } from './kind';
import { link } from './link';
import { option } from './option';
import { isExposed, role } from './role';
import { testId } from './test-id';
import { findByText } from './text';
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
  const kind = kindOf(finder);
  if (!kind) return test ? findByText(scope, test) : [];
  const namesOf = kind.namer();
  const named = kind.candidates(scope).filter((element) => !test || namesOf(element).some(test));
  return finder.by === 'role' ? named.filter(isExposed) : named;
}

/** Every element that the steps describe, in page order. */
export function locate(steps: Step[]): Element[] | NotYet {
  let found: Element[] | undefined;
  for (const step of steps) {
    const sofar: Element[] = found ?? [];
    if (step.kind === 'find') {
      const lists = (found ?? [document]).map((scope) => find(scope, step.finder));
      found = lists.length === 1 ? lists[0] : inPageOrder(lists.flat());
    } else if (step.kind === 'filter') {
      const test = readingTest(step.pattern, true);
      found = sofar.filter((element) => test(rawTextOf(element)));
    } else if (step.kind === 'nth') {
      const element = sofar.at(step.index);
      found = element ? [element] : [];
    } else if (sofar.length === 0) {
      return {
        notYet: { reason: `nothing on the page matches ${step.description}`, missing: true },
      };
    }
  }
  return found ?? [];
}

export function noSuchElement(steps: Step[]): NotYet {
  const last = steps.findLast((step) => step.kind === 'find');
  const noun = (last && kindOf(last.finder)?.noun) ?? 'element';
  return { notYet: { reason: `no such ${noun}`, missing: true } };
}

export function locateFirst(steps: Step[]): Element | NotYet {
  const found = locate(steps);
  return isNotYet(found) ? found : (found[0] ?? noSuchElement(steps));
}
