import { inspect } from 'node:util';
import { assertShape, flag, record, shape } from '../../base/shape';
import type { LocatorStep } from '../../bridge/locator';
import { narrowed, searched, subjects, wholePage, type Subject } from '../calls/subject';
import { describePattern, toPattern } from '../pattern';

const anything = shape('', () => true);
const FILTER = record({ text: anything, has: anything, hasNot: anything, visible: flag });

/** A selector or a query, as steps that another query can take in. `taker` is for a mistake. */
function contentFor(subject: Subject, given: unknown, taker = 'A filter'): Subject {
  const query = subjects.get(given as object);
  if (!query) return searched(wholePage(subject.tab), given);
  const { frames, steps } = query.locator;
  const isOfThisPage =
    query.tab.state === subject.tab.state &&
    JSON.stringify(frames) === JSON.stringify(subject.locator.frames);
  if (isOfThisPage && steps.length > 0) return query;
  throw new TypeError(`${taker} takes a selector, or a query from the same page and frame.`);
}

export function joined(subject: Subject, given: unknown): Subject {
  const { description, locator } = contentFor(subject, given, 'or()');
  const either = `(${subject.description} or ${description})`;
  return narrowed(subject, either, { kind: 'or', steps: locator.steps });
}

function conditionFor(subject: Subject, key: string, value: unknown): [string, LocatorStep] {
  if (key === 'text') {
    const pattern = toPattern(value, "The filter's text");
    return [`with text ${describePattern(pattern)}`, { kind: 'filter', pattern }];
  }
  if (key === 'visible') {
    assertShape(value, flag, "The filter's visible");
    return [`that is ${value ? 'visible' : 'hidden'}`, { kind: 'visible', negated: !value }];
  }
  const { description, locator } = contentFor(subject, value);
  const negated = key === 'hasNot';
  const step: LocatorStep = { kind: 'has', steps: locator.steps, negated };
  return [`${negated ? 'without' : 'with'} ${description}`, step];
}

/** A key that is there but undefined is a mistake, and must not keep everything. */
export function filtered(subject: Subject, filter: object): Subject {
  assertShape(filter, FILTER, 'The filter');
  const conditions = Object.entries(filter).map(([key, value]) =>
    conditionFor(subject, key, value),
  );
  if (conditions.length === 0)
    throw new TypeError(`The filter needs text, has, hasNot or visible, not ${inspect(filter)}.`);
  const words = conditions.map(([phrase]) => phrase).join(' and ');
  return narrowed(
    subject,
    `${subject.description} ${words}`,
    ...conditions.map(([, step]) => step),
  );
}
