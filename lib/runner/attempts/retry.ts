import type { Entry } from '../../ipc/messages';
import type { Item } from '../serial-order';

export const entryIn = (item: Item): Entry | undefined =>
  'result' in item ? item.result : undefined;

const isReported = ({ kind, state }: Entry): boolean =>
  state === 'failed' || (kind === 'test' && state === 'passed');

/**
 * Puts a retry's entries in the place of the failures that it was for, and of the tests that those
 * had kept from running. A failure stands unless the retry really ran what had failed.
 */
export function withRetry(
  items: Item[],
  failures: Entry[],
  covered: Set<string>,
  retried: Entry[],
): Item[] {
  const fresh = retried.filter(
    (entry) => covered.has(entry.id) || (entry.state === 'failed' && entry.kind !== 'test'),
  );
  if (fresh.every(({ state }) => state === 'skipped')) return items;
  for (const failure of failures) {
    const heir =
      fresh.find((entry) => entry.id === failure.id && isReported(entry)) ?? fresh.find(isReported);
    if (!heir) continue;
    heir.earlierErrors.unshift(...failure.earlierErrors, ...(failure.error ? [failure.error] : []));
    // Of a flaky test, the try that failed is the one worth seeing.
    const { evidence, evidenceFolder, comparison, trace = heir.trace } = failure;
    if (!heir.evidenceFolder) Object.assign(heir, { evidence, evidenceFolder, comparison, trace });
  }
  const earlierIds = new Set(items.map((item) => entryIn(item)?.id));
  const isReplacement = (entry: Entry): boolean =>
    entry.kind !== 'hook' && earlierIds.has(entry.id) && covered.has(entry.id);
  const replacements = new Map(fresh.filter(isReplacement).map((entry) => [entry.id, entry]));
  const additions = fresh.filter((entry) => !isReplacement(entry));
  const brokeAgain = fresh.some(({ state }) => state === 'failed');
  return items.flatMap((item): Item[] => {
    const entry = entryIn(item);
    if (!entry) return [item];
    const lead = failures.includes(entry) ? additions.splice(0).map((result) => ({ result })) : [];
    if (entry.kind === 'hook') return failures.includes(entry) ? lead : [item];
    const replacement = replacements.get(entry.id);
    const stands =
      !replacement || (replacement.state === 'skipped' && entry.state === 'failed' && !brokeAgain);
    return [...lead, stands ? item : { result: replacement }];
  });
}
