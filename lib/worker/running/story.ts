import { callDriver, EVIDENCE_TIME } from '../../dsl/calls/driver';
import type { StepRecord } from '../../dsl/calls/running-test';
import { host } from '../../dsl/host';
import type { AttemptReport } from '../../ipc/messages';
import type { Step, Try, UserRequest } from '../../report/results';
import { sourceOf } from '../error-record';
import { dropTrace, takeTrace } from './take-trace';

type Done = Omit<StepRecord, 'origin'> & Step;

const LONGEST_LEAD_UP = 50;

const toStep = ({ before: _, after: __, call: ___, ...step }: Done): Step => step;
const withoutPicture = ({ screenshot: _, ...step }: Done): Done => step;
const isAction = ({ title, failed }: Done): boolean => !failed && !title.startsWith('expect ');

export interface Telling {
  /** Whether to tell what earlier tests did on the page, too. */
  withLeadUp: boolean;
  withTrace: boolean;
  /** Whether the next test continues on this page. */
  goesOn: boolean;
}

/** What the test under way has done in the browser, for its result and its trace. */
export class Story {
  /** The snapshot set in the trace at which the test failed. */
  failureSnapshots: number | undefined;
  private steps: StepRecord[] = [];
  /** Where tests share a page, as the lines of a .spec file do: the actions that brought it to where it is. */
  private leadUp: Done[] = [];
  private requests: UserRequest[] | undefined;
  /** The last try that Mocha's own `this.retries()` gave up: its steps are those from `from` up to `to`. */
  private retried: { from: number; to: number; requests?: UserRequest[] } | undefined;

  add(step: StepRecord): void {
    this.steps.push(step);
  }

  /** While the test's users are still open. */
  keepRequests(): void {
    const first = this.leadUp[0] ?? this.steps[this.retried?.to ?? 0];
    if (first)
      this.requests = callDriver('requestsSince', { since: first.startedAt }, EVIDENCE_TIME);
  }

  beginRetry(): void {
    this.retried = { from: this.retried?.to ?? 0, to: this.steps.length, requests: this.requests };
    this.requests = this.failureSnapshots = undefined;
  }

  /** With `goesOn`, the lead-up stays. */
  discard(goesOn = false): void {
    this.steps = [];
    this.requests = this.retried = this.failureSnapshots = undefined;
    if (goesOn) return;
    this.leadUp = [];
    dropTrace();
  }

  tell({
    withLeadUp,
    withTrace,
    goesOn,
  }: Telling): Try & Pick<AttemptReport, 'traced'> & { failedTry?: Try } {
    const { retried, requests, failureSnapshots } = this;
    const own = this.steps.map(({ origin, ...step }) => ({ ...step, source: sourceOf(origin) }));
    const leadUp = withLeadUp ? this.leadUp : [];
    const stepsOf = (from = 0, to = own.length): Step[] =>
      [...leadUp, ...own.slice(from, to)].map(toStep);
    const traced =
      host.flags.trace && withTrace
        ? takeTrace([...leadUp, ...own].map(withoutPicture), failureSnapshots)
        : undefined;
    this.leadUp = [...this.leadUp, ...own.filter(isAction).map(withoutPicture)].slice(
      -LONGEST_LEAD_UP,
    );
    this.discard(goesOn);
    const failedTry = retried && {
      steps: stepsOf(retried.from, retried.to).map(withoutPicture),
      requests: retried.requests,
    };
    return { steps: stepsOf(retried?.to), requests, failedTry, traced };
  }
}
