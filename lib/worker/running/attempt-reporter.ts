import Mocha from 'mocha';
import { now } from '../../base/clock';
import type { AttachedContent } from '../../bridge/records';
import type { RunningTest, StepRecord } from '../../dsl/calls/running-test';
import { callDriver, EVIDENCE_TIME } from '../../dsl/calls/driver';
import { host } from '../../dsl/host';
import { metadata } from '../../dsl/mocha-metadata';
import { relayConsole } from '../../dsl/calls/page-console';
import { routing } from '../../dsl/calls/routing';
import { comparisons } from '../../dsl/calls/tab-handle';
import { UserHandle } from '../../dsl/calls/user-handle';
import { confirmValues, waitForIdle } from '../../dsl/calls/wait-for-idle';
import { outlineText } from '../../dsl/query/outline';
import { writeTarget } from '../../formats/spec/write-target';
import type { TestInfo } from '../../ipc/messages';
import type { ErrorRecord, TestResult, UserEvidence } from '../../report/results';
import { Auditor } from './auditor';
import { definitions } from '../loading/bdd';
import type { Catalogue } from '../loading/catalogue';
import { sourceOf, toErrorRecord } from '../error-record';
import { notify } from '../notify';
import { isHook } from './clean-up';
import { isSkipSignal, type Supervision } from './supervise';
import { dropTrace, takeTrace } from './take-trace';

/** For the work between tests, such as closing a context. */
export const BETWEEN_TESTS = 30_000;

/** Turns what happens in tests into reports for the runner. */
export class AttemptReporter implements Supervision {
  /** Whether the next test continues on the page as this test leaves it. */
  goesOn = false;
  private steps: StepRecord[] = [];
  private pages: UserEvidence[] = [];
  private readonly attached: AttachedContent[] = [];
  private readonly skipReasons = new WeakMap<Mocha.Runnable | Mocha.Suite, string>();
  /** The test that was last reported. */
  private lastTest: TestInfo | undefined;
  private readonly users = new Set<UserHandle>();
  /** The snapshot set in the trace at which the test failed. */
  private failureSnapshots: number | undefined;
  /** Set by `quit` at a failure's prompt. The run ends once that failure has been reported, with its evidence. */
  private quitsOnceRecorded = false;
  private startedAt = 0;
  /** When the test under way began, with the hooks before it. */
  private begunAt: number | undefined;
  private awaitedMail: RunningTest['awaitedMail'];
  private latest: Mocha.Runnable | undefined;
  private readonly earlierErrors = new Map<string, ErrorRecord[]>();

  constructor(private readonly catalogue: Catalogue) {}

  onBegin(runnable: Mocha.Runnable, timeout: number): void {
    if (runnable !== this.latest) this.startedAt = now();
    this.begunAt ??= this.startedAt;
    this.latest = runnable;
    notify({ is: 'busy', timeout, test: this.catalogue.infoOf(runnable) });
  }

  onStep(step: StepRecord): void {
    this.steps.push(step);
  }

  onAttach(attached: AttachedContent): void {
    this.attached.push(attached);
  }

  onSkip(runnable: Mocha.Runnable, reason: string): void {
    const skipped = isHook(runnable, 'before all') ? runnable.parent : metadata.currentTest;
    this.skipReasons.set(skipped ?? runnable, reason);
  }

  private takeSkipReason(test: Mocha.Runnable): string | undefined {
    let reason = this.skipReasons.get(test);
    for (let suite = test.parent; suite; suite = suite.parent)
      reason ??= this.skipReasons.get(suite);
    this.skipReasons.delete(test);
    return reason;
  }

  beforeEnd(running: RunningTest): void {
    if (UserHandle.open.size === 0) return;
    // The test's own code has ended, so the checks below do not count against its timeout.
    this.announceOwnWork(2 * host.settings.wait);
    const { failOnPageError } = host.settings;
    // If the next test continues on this page, it may assert a loading state, so the page need not be idle.
    const isEnd = this.latest instanceof Mocha.Test && !this.goesOn;
    if (isEnd && failOnPageError) waitForIdle(running);
    // An error may still be on its way from the page.
    if (failOnPageError || routing.isInUse) callDriver('catchUp', {}, EVIDENCE_TIME);
    relayConsole(running);
    if (isEnd) confirmValues();
  }

  onEnd(running: RunningTest, error: unknown): void {
    this.gatherEvidence(running, !!error);
    if (!error || !host.flags.debug || isSkipSignal(error)) return;
    notify({
      is: 'busy',
      timeout: 0,
      test: this.latest && this.catalogue.infoOf(this.latest),
    });
    const heading = `Failed: ${toErrorRecord(error).message}`;
    const onQuit = (): void => void (this.quitsOnceRecorded = true);
    host.prompt({ heading, origin: typeof error === 'object' ? error : {}, onQuit });
    this.announceOwnWork();
  }

  private gatherEvidence(running: RunningTest, failed: boolean): void {
    if (host.audit instanceof Auditor && this.latest && !failed)
      host.audit.notePass(this.latest, running);
    for (const user of running.users) this.users.add(user);
    this.awaitedMail = failed ? undefined : running.awaitedMail;
    if (!failed && !running.awaitedMail) return;
    const write = /\.spec$/i.test(this.latest?.file ?? '') ? writeTarget : undefined;
    const toEvidence = (page: RunningTest['closedPages'][number]): UserEvidence => ({
      ...page,
      outline: page.outline && outlineText(page.outline, write),
    });
    this.pages = running.closedPages.map(toEvidence);
    if (UserHandle.open.size === 0) return;
    this.announceOwnWork();
    if (failed) callDriver('abandon', {});
    // A test that touched no user's page may be failing on what an earlier test left there.
    const involved = this.users.size > 0 ? this.users : UserHandle.open.values();
    const openPages = [...involved].flatMap(({ id, name }) => {
      const page =
        id !== undefined &&
        callDriver('failureEvidence', { user: id, full: true, since: this.begunAt }, EVIDENCE_TIME);
      return page ? toEvidence({ ...page, user: name }) : [];
    });
    this.pages.push(...openPages);
    if (host.flags.trace) this.failureSnapshots = callDriver('keepSnapshots', {});
    relayConsole(undefined);
  }

  private announceOwnWork(extraTime = 0): void {
    const test = this.latest && this.catalogue.infoOf(this.latest);
    notify({ is: 'busy', timeout: BETWEEN_TESTS + extraTime, test });
  }

  /** The test has been reported by now, so what the hook has attached follows by itself. */
  endAfterHook(): void {
    const [test, attached] = [this.lastTest, this.attached.splice(0)];
    if (test && attached.length > 0) notify({ is: 'attached', test, attached });
    this.discardSteps();
  }

  /** What the hooks after a test did is not part of the next one. */
  discardSteps(): void {
    this.steps = [];
    dropTrace();
    this.users.clear();
    this.begunAt = undefined;
  }

  /** Mocha's own `this.retries()` is about to run the test again. */
  noteRetry(test: Mocha.Test, error: unknown): void {
    const id = this.catalogue.idOf(test);
    this.earlierErrors.set(id, [
      ...(this.earlierErrors.get(id) ?? []),
      toErrorRecord(error, definitions.get(test)),
    ]);
    this.pages = [];
    this.failureSnapshots = undefined;
  }

  record(runnable: Mocha.Runnable, state: TestResult['state'], error?: unknown): void {
    const info = this.catalogue.infoOf(runnable);
    // A step that passes is not reported, so what it did goes with the next test.
    const keepsSteps = info.kind === 'step' && state === 'passed';
    const isReported = info.kind === 'test' || state === 'failed';
    const done = keepsSteps
      ? []
      : this.steps.splice(0).map(({ origin, ...step }) => ({ ...step, source: sourceOf(origin) }));
    const steps = done.map(({ before: _, after: __, call: ___, ...step }) => step);
    const { trace } = host.flags;
    // A form fails later if its mail does not come.
    const mayFail = state === 'failed' || !!this.awaitedMail;
    const taken =
      trace && !keepsSteps && (trace === 'always' || mayFail)
        ? takeTrace(
            done.map(({ screenshot: _, ...step }) => step),
            this.failureSnapshots,
          )
        : undefined;
    if (!keepsSteps && !taken) dropTrace();
    this.failureSnapshots = undefined;
    const result: TestResult = {
      ...info,
      state,
      startedAt: state === 'skipped' ? now() : this.startedAt,
      duration: state === 'skipped' ? 0 : (runnable.duration ?? 0),
      error: state === 'failed' ? toErrorRecord(error, definitions.get(runnable)) : undefined,
      skipReason: state === 'skipped' ? this.takeSkipReason(runnable) : undefined,
      earlierErrors: this.earlierErrors.get(info.id) ?? [],
      steps,
      comparison: comparisons.get(error as object),
      evidence: [],
    };
    const report = {
      result,
      hookOf:
        info.kind === 'hook' && metadata.currentTest
          ? this.catalogue.idOf(metadata.currentTest)
          : undefined,
      awaitedMail: state === 'passed' ? this.awaitedMail : undefined,
      begunAt: state === 'failed' ? this.begunAt : undefined,
      pages: this.pages.splice(0),
      attached: isReported ? this.attached.splice(0) : [],
      traced: taken,
    };
    if (isReported) this.lastTest = info;
    this.earlierErrors.delete(info.id);
    if (state === 'failed') this.begunAt = undefined;
    notify({ is: 'attempt', report });
    notify({ is: 'busy', timeout: BETWEEN_TESTS });
    if (this.quitsOnceRecorded) host.askAndBlock({ about: 'quit' });
  }

  /** An error from no running test: a timer or a promise that an earlier one left behind. */
  recordStray(error: unknown): void {
    const after = this.latest && this.catalogue.infoOf(this.latest);
    const result: TestResult = {
      id: `${after?.id ?? ''}+stray`,
      kind: 'hook',
      file: after?.file ?? '',
      suites: after?.suites ?? [],
      project: after?.suites[0] && after.project,
      title: after ? `uncaught error after "${after.title}"` : 'uncaught error outside any test',
      state: 'failed',
      startedAt: now(),
      duration: 0,
      error: toErrorRecord(error),
      earlierErrors: [],
      steps: [],
      evidence: [],
    };
    notify({ is: 'attempt', report: { result, pages: [] } });
  }
}
