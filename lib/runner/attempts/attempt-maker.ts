import { messageOf } from '../../base/message-of';
import { printable } from '../../base/text/printable';
import type { AwaitedMail } from '../../dsl/questions';
import type { AttemptReport } from '../../ipc/messages';
import type { TestResult, UserEvidence } from '../../report/results';
import type { ResultsFolder } from '../../report/results-folder';
import { saveEvidence } from '../../report/save-evidence';
import type { Secrets } from '../../report/secrets';
import { TraceStore } from '../../report/trace-store';
import type { EnvServices } from '../services/env-services';
import type { Attempt } from './attempt';
import { relatedErrors } from './related-errors';

interface Options {
  folder: ResultsFolder;
  secrets: Secrets;
  keepsPassedTraces: boolean;
  signal: AbortSignal;
  /** Told why some evidence could not be saved. */
  onProblem(text: string): void;
}

/** The result of a form, once its mail has come after `delay` or has not come. */
function withMail(result: TestResult, { sentAt }: AwaitedMail, delay: number | Error): TestResult {
  const failed = typeof delay !== 'number';
  const duration = failed ? Date.now() - sentAt : delay;
  const step = { user: 'inbox', title: 'wait for the mail', startedAt: sentAt, duration, failed };
  const timed = {
    ...result,
    duration: Math.max(result.duration, sentAt + duration - result.startedAt),
    steps: result.steps.length > 0 ? [...result.steps, step] : [],
  };
  if (!failed) return { ...timed, mailDelay: delay };
  const message = `Failed at stage "email": ${printable(messageOf(delay))}`;
  return { ...timed, state: 'failed', error: { name: 'Error', message, frames: [result.file] } };
}

/** Turns the workers' reports into attempts, and stores their evidence and traces. */
export class AttemptMaker {
  readonly traces = new TraceStore();

  constructor(private readonly options: Options) {}

  from(report: AttemptReport, { servers, mailbox }: EnvServices): Attempt {
    const { hookOf, begunAt, awaitedMail, pages, traced } = report;
    const { secrets, signal, keepsPassedTraces } = this.options;
    const trace = traced && this.traces.add(traced.trace, traced.resources);
    let { error } = report.result;
    if (error && begunAt !== undefined) {
      const lines = relatedErrors(error.message, pages, servers, begunAt, (text) =>
        secrets.mask(text),
      );
      error = { ...error, message: [error.message, ...lines].join('\n  ') };
    }
    const result = { ...report.result, error, trace };
    if (!awaitedMail) return { result: this.save(result, pages), hookOf };
    const waitForMail = async (): Promise<Attempt> => {
      const { mark, sentAt, within } = awaitedMail;
      const delay = await mailbox
        .waitForMark(mark, sentAt, within, signal)
        .catch((problem: Error) => problem);
      const ended = withMail(result, awaitedMail, delay);
      if (ended.error) return { result: this.save(ended, pages) };
      return { result: this.save({ ...ended, trace: keepsPassedTraces ? trace : undefined }, []) };
    };
    return { result, waitForMail };
  }

  private save(result: TestResult, pages: UserEvidence[]): TestResult {
    const { folder, secrets, onProblem } = this.options;
    try {
      return saveEvidence(result, pages, folder, secrets);
    } catch (error) {
      // The result matters more than its evidence.
      onProblem(messageOf(error));
      const steps = result.steps.map(({ screenshot: _, ...step }) => step);
      return { ...result, steps, comparison: undefined };
    }
  }
}
