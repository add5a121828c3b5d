import type { TestInfo } from '../ipc/messages';
import type { PlannedTest } from '../ipc/plan';
import type { RunResults, Step, SuiteName, TestResult } from '../report/results';
import type { Secrets } from '../report/secrets';

export type PlannedResult = Pick<TestResult, 'id' | 'file' | 'suites' | 'title' | 'project'> &
  Partial<Pick<PlannedTest, 'tags' | 'skipped' | 'lines' | 'suiteLines'>>;

export interface Output {
  stream: 'stdout' | 'stderr';
  text: string;
}

/** What happens in one part of a run: a feature, or the root's `after` hooks. */
export type PartEvent =
  /** A test or hook in these suites is about to run. */
  | { is: 'enter'; suites: SuiteName[] }
  | ({ is: 'output' } & Output)
  /** A final result, after any retries. */
  | { is: 'result'; result: TestResult };

export type RunnerEvent =
  | PartEvent
  /** Something that the user probably did not mean. */
  | { is: 'warning'; text: string }
  /** A line about the app's server, a download or the evidence. */
  | { is: 'status'; text: string }
  /** `resultsFolder` is what the paths of screenshots are relative to. */
  | { is: 'begin'; tests: PlannedResult[]; resultsFolder: string }
  /** With `tellsProgress`, for live subscribers: a try at a test has begun, or one of its steps has ended. */
  | { is: 'start'; test: TestInfo }
  | { is: 'step'; id?: string; step: Step }
  /** `--shake` has held a request back. `key` stands for that request in `Shake.only`. */
  | { is: 'delay'; key: string; request: string; time: number }
  /** A form has put this mark in its mail. `confirm` counts that mail as arrived. */
  | { is: 'mark'; mark: string; confirm: () => void }
  /** A test has used the baseline whose path, without its platform, is this. */
  | { is: 'baseline'; path: string }
  /** Someone has typed `quit` at a test's prompt, which cancels the run. */
  | { is: 'quit' }
  | { is: 'end'; run: RunResults };

/** A run is not over until the promises that its `end` event was answered with are settled. */
export type Subscriber = (event: RunnerEvent) => void | Promise<void>;

function masked(event: RunnerEvent, secrets: Secrets): RunnerEvent {
  if ('text' in event) return { ...event, text: secrets.mask(event.text) };
  if (event.is === 'result') return { ...event, result: secrets.maskResult(event.result) };
  if (event.is === 'step') return { ...event, step: secrets.maskAll(event.step) };
  return event.is === 'delay' ? { ...event, request: secrets.mask(event.request) } : event;
}

/**
 * Sends each event to each subscriber once, with the secrets masked. A `live` subscriber gets it as it
 * happens, and a `serial` one in the order of a run on one worker.
 */
export class EventStream {
  private readonly subscribers = { live: new Set<Subscriber>(), serial: new Set<Subscriber>() };

  constructor(private readonly secrets: Secrets) {}

  /** Gives the function that unsubscribes. */
  subscribe(subscriber: Subscriber, order: 'live' | 'serial'): () => void {
    this.subscribers[order].add(subscriber);
    return () => void this.subscribers[order].delete(subscriber);
  }

  /** Without `order`, to all subscribers. */
  send(event: RunnerEvent, order?: 'live' | 'serial'): void {
    void this.deliver(event, order);
  }

  async sendAndWait(event: RunnerEvent): Promise<void> {
    await Promise.all(this.deliver(event).map((answer) => Promise.resolve(answer)));
  }

  private deliver(event: RunnerEvent, order?: 'live' | 'serial'): (void | Promise<void>)[] {
    const { live, serial } = this.subscribers;
    const subscribers = order ? [...this.subscribers[order]] : [...live, ...serial];
    if (subscribers.length === 0) return [];
    const safe = masked(event, this.secrets);
    return subscribers.map((subscriber) => subscriber(safe));
  }
}
