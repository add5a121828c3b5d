import { messageOf } from '../../base/message-of';
import { printable } from '../../base/text/printable';
import type { AwaitedMail } from '../../dsl/questions';
import type { AttemptReport, Notice } from '../../ipc/messages';
import {
  fullTitleOf,
  type Attachment,
  type TestResult,
  type UserEvidence,
} from '../../report/results';
import type { ResultsFolder } from '../../report/results-folder';
import { saveAttachments } from '../../report/save-attachments';
import { saveEvidence } from '../../report/save-evidence';
import type { Secrets } from '../../report/secrets';
import { TraceStore } from '../../report/trace-store';
import type { App } from '../services/env-services';
import type { Attempt } from './attempt';
import { relatedErrors } from './related-errors';

type Attached = Omit<Extract<Notice, { is: 'attached' }>, 'is'>;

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
  /** By a result's id in the run: the folder of its latest attempt, and what the hooks after it have attached. */
  private readonly folders = new Map<string, string>();
  private readonly attachedLater = new Map<string, Attachment[]>();

  constructor(private readonly options: Options) {}

  from(report: AttemptReport, { servers, mailbox }: App, idSuffix: string): Attempt {
    const { hookOf, begunAt, awaitedMail, pages, traced, attached = [] } = report;
    const { secrets, signal, keepsPassedTraces } = this.options;
    const trace = traced && this.traces.add(traced.trace, traced.resources);
    let { error } = report.result;
    if (error && begunAt !== undefined) {
      const lines = relatedErrors(error.message, pages, servers, begunAt, (text) =>
        secrets.mask(text),
      );
      error = { ...error, message: [error.message, ...lines].join('\n  ') };
    }
    const id = report.result.id + idSuffix;
    this.folders.delete(id);
    const attachments = this.saveAttached({ test: report.result, attached }, id);
    const result = {
      ...report.result,
      error,
      trace,
      ...(attachments.length > 0 && { attachments }),
    };
    if (!awaitedMail) return { result: this.save(result, pages, id), hookOf };
    const waitForMail = async (): Promise<Attempt> => {
      const { mark, sentAt, within } = awaitedMail;
      const delay = await mailbox
        .waitForMark(mark, sentAt, within, signal)
        .catch((problem: Error) => problem);
      const ended = withMail(result, awaitedMail, delay);
      if (ended.error) return { result: this.save(ended, pages, id) };
      return {
        result: this.save({ ...ended, trace: keepsPassedTraces ? trace : undefined }, [], id),
      };
    };
    return { result, waitForMail };
  }

  attachLater(notice: Attached, idSuffix: string): void {
    const id = notice.test.id + idSuffix;
    this.attachedLater.set(id, [
      ...(this.attachedLater.get(id) ?? []),
      ...this.saveAttached(notice, id),
    ]);
  }

  withLaterAttachments(result: TestResult): TestResult {
    const later = this.attachedLater.get(result.id);
    return later ? { ...result, attachments: [...(result.attachments ?? []), ...later] } : result;
  }

  private folderFor(test: Attached['test'], id: string): string {
    const { folder, secrets } = this.options;
    const name = this.folders.get(id) ?? folder.newFolder(secrets.mask(fullTitleOf(test)));
    this.folders.set(id, name);
    return name;
  }

  private saveAttached({ test, attached }: Attached, id: string): Attachment[] {
    const { folder, secrets, onProblem } = this.options;
    if (attached.length === 0) return [];
    try {
      return saveAttachments(attached, this.folderFor(test, id), folder, secrets);
    } catch (error) {
      onProblem(messageOf(error));
      return [];
    }
  }

  private save(result: TestResult, pages: UserEvidence[], id: string): TestResult {
    const { folder, secrets, onProblem } = this.options;
    try {
      return saveEvidence(result, pages, folder, secrets, () => this.folderFor(result, id));
    } catch (error) {
      // The result matters more than its evidence.
      onProblem(messageOf(error));
      const steps = result.steps.map(({ screenshot: _, ...step }) => step);
      return { ...result, steps, comparison: undefined };
    }
  }
}
