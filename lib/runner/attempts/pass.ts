import { UsageError } from '../../base/usage-error';
import { betweenTests, crashEntry, skippedEntry } from './attempt';
import type { Entry, Notice, PlannedFeature, PlannedTest } from '../../ipc/messages';
import { entryIn } from './retry';
import type { Item } from '../serial-order';
import type { WorkerProcess } from '../workers/worker-process';

export interface PassTerms {
  baseUrl?: string;
  bail: boolean;
  /** Deals with what is no part of the transcript, and gives what is. */
  digest(notice: Notice): Item | undefined;
}

/** For each failed hook, step or crash, the tests that it kept from running. */
export const blockedBy = new WeakMap<Entry, string[]>();

/** Has a worker run some of a feature's tests, and accounts for each of them, whatever happens. */
export async function runPass(
  worker: WorkerProcess,
  feature: PlannedFeature,
  tests: PlannedTest[],
  { baseUrl, bail, digest }: PassTerms,
  deliver: (item: Item) => void,
): Promise<void> {
  const unreported = new Map(tests.map((test) => [test.id, test]));
  let blocked: string[] = [];
  const account = (
    entry: Entry,
    blocks = entry.state === 'failed' && entry.kind !== 'test',
  ): void => {
    if (blocks) blockedBy.set(entry, (blocked = []));
    if (entry.state === 'skipped' && unreported.get(entry.id)?.skipped === false)
      blocked.push(entry.id);
    unreported.delete(entry.id);
    deliver({ result: entry });
  };
  // Mocha says nothing of the tests that a failed hook keeps from running.
  const skipUpTo = (id?: string): void => {
    if (bail || (id !== undefined && !unreported.has(id))) return;
    for (const test of unreported.values()) {
      if (test.id === id) break;
      account(skippedEntry(test, feature));
    }
  };
  worker.listener = (notice) => {
    if (notice.is === 'busy' && notice.subject) {
      skipUpTo(notice.subject.id);
      deliver({ enter: notice.subject.suites });
    }
    const item = digest(notice);
    const entry = item && entryIn(item);
    if (!entry) return item && deliver(item);
    skipUpTo(entry.id);
    account(entry);
  };
  const usesBrowser = feature.usesBrowser && tests.some(({ skipped }) => !skipped);
  const { id, sequential } = feature;
  const ending = await worker.ask({
    do: 'run',
    feature: id,
    tests: [...unreported.keys()],
    usesBrowser,
    sequential,
    baseUrl,
    bail,
  });
  if (ending.is === 'done' && ending.problem) throw new UsageError(ending.problem);
  if (ending.is === 'crash')
    account(crashEntry(ending, ending.subject ?? betweenTests(feature)), true);
  skipUpTo();
}
