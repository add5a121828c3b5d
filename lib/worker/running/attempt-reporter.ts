import Mocha from 'mocha';
import { now } from '../../base/clock';
import type { Verdict } from '../../bridge/calls';
import type { AttachedContent } from '../../bridge/records';
import type { RunningTest, StepRecord } from '../../dsl/calls/running-test';
import { callDriver, EVIDENCE_TIME } from '../../dsl/calls/driver';
import { host } from '../../dsl/host';
import { metadata } from '../../dsl/mocha-metadata';
import { relayConsole } from '../../dsl/calls/page-console';
import { routing } from '../../dsl/calls/routing';
import { comparisons, usersOfErrors } from '../../dsl/calls/tab-handle';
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
import { Story } from './story';
import { isSkipSignal, type Supervision } from './supervise';

/** For the work between tests, such as closing a context. */
export const BETWEEN_TESTS = 30_000;

/** Turns what happens in tests into reports for the runner. */
export class AttemptReporter implements Supervision {
  /** Whether the next test continues on the page as this test leaves it. */
  goesOn = false;
  /** Whether the tests of this feature follow each other on one page. */
  sharesPage = false;
  /** Whether this pass tries failed tests again. */
  isRetry = false;
  /** Since the driver was last told of them. */
  readonly verdicts: Verdict[] = [];
  private readonly story = new Story();
  /** What the hooks, steps and tries since the last report have taken. */
  private spent = 0;
  private pages: UserEvidence[] = [];
  private readonly attached: AttachedContent[] = [];
  private readonly skipReasons = new WeakMap<Mocha.Runnable | Mocha.Suite, string>();
  /** The test that was last reported. */
  private lastTest: TestInfo | undefined;
  private readonly users = new Set<UserHandle>();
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
    this.story.add(step);
    if (!host.flags.tellsProgress) return;
    const { user, title, startedAt, duration, failed, origin } = step;
    const test = metadata.currentTest;
    notify({
      is: 'step',
      id: test && !metadata.steps.has(test) ? this.catalogue.idOf(test) : undefined,
      step: { user, title, startedAt, duration, failed, source: sourceOf(origin) },
    });
  }

  /** Before the test's hooks. */
  noteStart(test: Mocha.Test): void {
    if (host.flags.tellsProgress && !metadata.steps.has(test))
      notify({ is: 'start', test: this.catalogue.infoOf(test) });
  }

  onTime(time: number): void {
    this.spent += Math.max(0, time);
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
    this.gatherEvidence(running, error);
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

  private gatherEvidence(running: RunningTest, error: unknown): void {
    const failed = !!error;
    if ((failed || this.isTriedAgain) && UserHandle.open.size > 0) this.story.keepRequests();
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
    const culprit = usersOfErrors.get(error as object);
    const isFirst = (user: UserHandle): number => Number(user === (culprit ?? running.lastUser));
    const openPages = [...involved]
      .sort((a, b) => isFirst(b) - isFirst(a))
      .flatMap((user) => {
        const { id, name } = user;
        const page =
          id !== undefined &&
          callDriver(
            'failureEvidence',
            { user: id, full: true, since: this.begunAt },
            EVIDENCE_TIME,
          );
        return page
          ? { ...toEvidence({ ...page, user: name }), ...(user === culprit && { hasFailed: true }) }
          : [];
      });
    this.pages.push(...openPages);
    if (host.flags.trace) this.story.failureSnapshots = callDriver('keepSnapshots', {});
    relayConsole(undefined);
  }

  private get isTriedAgain(): boolean {
    return this.isRetry || this.earlierErrors.size > 0;
  }

  private announceOwnWork(extraTime = 0): void {
    const test = this.latest && this.catalogue.infoOf(this.latest);
    notify({ is: 'busy', timeout: BETWEEN_TESTS + extraTime, test });
  }

  /** The test has been reported by now, so what the hook has attached and taken follows by itself. */
  endAfterHook(): void {
    // Between two of Mocha's own tries, it is a part of the test that has yet to be reported.
    if (this.earlierErrors.size > 0) return;
    const [test, attached, time] = [this.lastTest, this.attached.splice(0), this.spent];
    if (test && (attached.length > 0 || time > 0))
      notify({ is: 'afterHook', test, attached, time });
    this.spent = 0;
    this.discardSteps(this.sharesPage);
  }

  /** What the hooks after a test did is not part of the next one. */
  discardSteps(keepsLeadUp = false): void {
    this.story.discard(keepsLeadUp);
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
    this.story.beginRetry();
  }

  record(runnable: Mocha.Runnable, state: TestResult['state'], error?: unknown): void {
    const info = this.catalogue.infoOf(runnable);
    // A step that passes is not reported, so what it did goes with the next test.
    const keepsSteps = info.kind === 'step' && state === 'passed';
    const isReported = info.kind === 'test' || state === 'failed';
    // A form fails later if its mail does not come.
    const mayFail = state === 'failed' || !!this.awaitedMail;
    const { traced, ...story } = keepsSteps
      ? { steps: [], traced: undefined }
      : this.story.tell({
          withLeadUp: state === 'failed' || (state === 'passed' && this.isTriedAgain),
          withTrace: host.flags.trace === 'always' || mayFail,
          goesOn: this.sharesPage,
        });
    const result: TestResult = {
      ...info,
      state,
      startedAt: state === 'skipped' ? now() : this.startedAt,
      duration: state === 'skipped' ? 0 : (runnable.duration ?? 0),
      totalTime: keepsSteps ? undefined : Math.round(this.spent),
      error: state === 'failed' ? toErrorRecord(error, definitions.get(runnable)) : undefined,
      skipReason: state === 'skipped' ? this.takeSkipReason(runnable) : undefined,
      earlierErrors: this.earlierErrors.get(info.id) ?? [],
      ...story,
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
      traced,
    };
    if (isReported) {
      this.lastTest = info;
      this.noteVerdict(result, !!report.awaitedMail);
    }
    if (!keepsSteps) this.spent = 0;
    // A hook that fails between two tries ends them.
    this.earlierErrors.clear();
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
    this.noteVerdict(result, false);
    notify({ is: 'attempt', report: { result, pages: [] } });
  }

  private noteVerdict({ id, title, suites, state }: TestResult, awaitsMail: boolean): void {
    const feature = suites[0]?.title ?? title;
    if (state !== 'skipped')
      this.verdicts.push({ id, title, feature, state: awaitsMail ? 'undecided' : state });
  }
}
