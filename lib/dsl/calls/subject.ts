import type { Locator, LocatorStep } from '../../bridge/locator';
import { describeSelector, toFinder } from '../query/selector';
import type { TabHandle } from './tab-handle';
import type { Timing } from './wait-policy';

/** What a query or a browser stands for. Kept apart, so that neither shows it to users. */
export interface Subject {
  tab: TabHandle;
  locator: Locator;
  /** For messages. Empty for a whole page. */
  description: string;
}

export const subjects = new WeakMap<object, Subject>();

export const subjectOf = (owner: object): Subject => subjects.get(owner) as Subject;

export const wholePage = (tab: TabHandle): Subject => ({
  tab: tab.with({ look: undefined }),
  locator: { frames: [], steps: [] },
  description: '',
});

export const narrowed = (
  subject: Subject,
  description: string,
  ...steps: LocatorStep[]
): Subject => ({
  ...subject,
  description,
  locator: { ...subject.locator, steps: [...subject.locator.steps, ...steps] },
});

export function searched(subject: Subject, selector: unknown): Subject {
  const finder = toFinder(selector);
  const place = subject.description && ` in ${subject.description}`;
  return narrowed(subject, describeSelector(selector) + place, { kind: 'find', finder });
}

export const timed = (subject: Subject, timing: Timing): Subject => ({
  ...subject,
  tab: subject.tab.with(timing),
});

export const waitingFor = (subject: Subject, wait: number): Subject => ({
  ...subject,
  tab: subject.tab.waiting(wait),
});
