import type { PartEvent } from '../events';
import type { Attempt } from './attempt';
import type { Outcome } from './outcome';

/** What a feature has to report, while its results may still change. */
export type Item = Outcome | Exclude<PartEvent, { is: 'result' }>;

export const isOutcome = (item: Item): item is Outcome => 'attempt' in item;

const hasFailed = ({ result }: Attempt): boolean => result.state === 'failed';
const hasRun = (attempt: Attempt): boolean =>
  hasFailed(attempt) || (attempt.result.kind === 'test' && attempt.result.state === 'passed');

export const failuresIn = (items: Item[]): Outcome[] =>
  items.filter(isOutcome).filter(({ attempt }) => hasFailed(attempt));

/** The tests that a retry of these failures is for: those that failed, and those that were kept from running. */
export function idsToRetry(items: Item[], failures: Outcome[]): Set<string> {
  const attempts = items.filter(isOutcome).map(({ attempt }) => attempt);
  return new Set(
    failures.flatMap(({ attempt }) => [
      ...[attempt.result.kind === 'hook' ? (attempt.hookOf ?? []) : attempt.result.id].flat(),
      ...attempts.filter(({ blockedBy }) => blockedBy === attempt).map(({ result }) => result.id),
    ]),
  );
}

/**
 * Replaces the outcomes of the tests in `ids`, and `failures`, with the attempts of a retry. A failure
 * stays unless the retry really ran what had failed.
 */
export function withRetry(
  items: Item[],
  failures: Outcome[],
  ids: Set<string>,
  attempts: Attempt[],
): Item[] {
  const fresh = attempts.filter(
    (attempt) =>
      ids.has(attempt.result.id) || (hasFailed(attempt) && attempt.result.kind !== 'test'),
  );
  if (fresh.every(({ result }) => result.state === 'skipped')) return items;
  // A hook that passes is not reported, so its earlier failure goes with the first test that ran.
  const successorOf = ({ attempt: { result } }: Outcome): Attempt | undefined =>
    fresh.find((attempt) => attempt.result.id === result.id && hasRun(attempt)) ??
    fresh.find(hasRun);
  const outcomes = fresh.map((attempt) => ({
    attempt,
    retried: failures.filter((failure) => successorOf(failure) === attempt),
  }));
  const earlierIds = new Set(items.filter(isOutcome).map(({ attempt }) => attempt.result.id));
  const isReplacement = ({ attempt: { result } }: Outcome): boolean =>
    result.kind !== 'hook' && earlierIds.has(result.id) && ids.has(result.id);
  const replacements = new Map(
    outcomes.filter(isReplacement).map((one) => [one.attempt.result.id, one]),
  );
  const additions = outcomes.filter((outcome) => !isReplacement(outcome));
  const hasFailedAgain = fresh.some(hasFailed);
  return items.flatMap((item): Item[] => {
    if (!isOutcome(item)) return [item];
    const { id, kind, state } = item.attempt.result;
    const added = failures.includes(item) ? additions.splice(0) : [];
    if (kind === 'hook') return failures.includes(item) ? added : [item];
    const replacement = replacements.get(id);
    const stays =
      !replacement ||
      (replacement.attempt.result.state === 'skipped' && state === 'failed' && !hasFailedAgain);
    return [...added, stays ? item : replacement];
  });
}
