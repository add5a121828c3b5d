import { describePattern, quote } from '../../base/text/quote';
import type { Finder, LocatorStep } from '../../bridge/locator';
import { findersOf, kindOf, noSuchElement } from '../selectors/locate';

function describeFinder(finder: Finder): string {
  if ('expression' in finder) return quote(finder.expression);
  const noun = finder.by === 'testId' ? 'test id' : (kindOf(finder)?.noun ?? 'text');
  return finder.pattern === undefined ? noun : `${noun} ${describePattern(finder.pattern)}`;
}

const describe = (steps: LocatorStep[]): string =>
  findersOf(steps).map(describeFinder).join(' or ');

/** Why a step left nothing of the `count` elements that came before it. */
function faultOf(steps: LocatorStep[], at: number, count: number): string | undefined {
  const step = steps[at] as LocatorStep;
  const subject = describe(steps.slice(0, at));
  switch (step.kind) {
    case 'find':
    case 'or':
      return `there was no ${describe(steps.slice(0, at + 1))} to look in`;
    case 'filter':
      return `no ${subject} had the text ${describePattern(step.pattern)}`;
    case 'has':
      return `${step.negated ? 'each' : 'no'} ${subject} held ${describe(step.steps)}`;
    case 'visible':
      return `${step.negated ? 'each' : 'no'} ${subject} was visible`;
    case 'closest':
      return `no ${describeFinder(step.finder)} was around ${subject}`;
    case 'nth':
      return `there ${count === 1 ? 'was' : 'were'} only ${count} of ${subject}`;
    default:
      return undefined;
  }
}

/** Why a query matches nothing, where the fault is in another part than its last selector. */
export function blame(steps: LocatorStep[], at: number, count: number): string | undefined {
  const fault = faultOf(steps, at, count);
  const goesOn = steps.slice(at + 1).some(({ kind }) => kind === 'find' || kind === 'closest');
  if (goesOn || !fault) return fault;
  const isSelector = /^(find|or)$/.test((steps[at] as LocatorStep).kind);
  return isSelector ? undefined : `${noSuchElement(steps).notYet.reason}, since ${fault}`;
}
