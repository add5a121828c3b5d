import { messageOf } from '../../base/message-of';
import { printable } from '../../base/text/printable';
import type { AwaitedMail } from '../../dsl/questions';
import type { AttemptReport, Notice } from '../../ipc/messages';
import {
  fullTitleOf,
  totalTimeOf,
  type Attachment,
  type TestResult,
  type UserEvidence,
} from '../../report/results';
import type { ResultsFolder } from '../../report/results-folder';
import { EvidenceFiles } from '../../report/evidence/evidence-files';
import { saveAttachments } from '../../report/evidence/save-attachments';
import { saveEvidence } from '../../report/evidence/save-evidence';
import type { Secrets } from '../../report/secrets';
import { TraceStore } from '../../report/evidence/trace-store';
import type { App } from '../services/env-services';
import type { Attempt } from './attempt';
import { relatedErrors } from './related-errors';

type AfterHook = Extract<Notice, { is: 'afterHook' }>;
type Attached = Pick<AfterHook, 'test' | 'attached'>;

/** A full disk is the same news for every test. */
const MOST_PROBLEMS_TOLD = 3;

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
    totalTime: totalTimeOf(result) + duration,
    steps: result.steps.length > 0 ? [...result.steps, step] : [],
  };
  if (!failed) return { ...timed, mailDelay: delay };
  const message = `Failed at stage "email": ${printable(messageOf(delay))}`;
  return { ...timed, state: 'failed', error: { name: 'Error', message, frames: [result.file] } };
}

/** Turns the workers' reports into attempts, and stores their evidence and traces. */
export class AttemptMaker {
  readonly traces: TraceStore;
  private readonly files: EvidenceFiles;
  /** By a result's id in the run: the folder of its latest attempt, and what the hooks after it have attached and taken. */
  private readonly folders = new Map<string, string>();
  private readonly afterwards = new Map<string, { attachments: Attachment[]; time: number }>();
  private problems = 0;

  constructor(private readonly options: Options) {
    this.traces = new TraceStore(options.folder.path, options.secrets);
    this.files = new EvidenceFiles(options.folder, options.secrets);
  }

  from(report: AttemptReport, { servers, mailbox }: App, idSuffix: string): Attempt {
    const { hookOf, begunAt, awaitedMail, pages, traced, attached = [] } = report;
    const { secrets, signal, keepsPassedTraces } = this.options;
    const trace = traced && this.saving(() => this.traces.add(traced.trace, traced.resources));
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

  noteAfterHook(notice: AfterHook, idSuffix: string): void {
    const id = notice.test.id + idSuffix;
    const { attachments = [], time = 0 } = this.afterwards.get(id) ?? {};
    this.afterwards.set(id, {
      attachments: [...attachments, ...this.saveAttached(notice, id)],
      time: time + notice.time,
    });
  }

  withAfterHooks(result: TestResult): TestResult {
    const later = this.afterwards.get(result.id);
    if (!later) return result;
    const attachments = [...(result.attachments ?? []), ...later.attachments];
    const totalTime = totalTimeOf(result) + later.time;
    return { ...result, totalTime, ...(attachments.length > 0 && { attachments }) };
  }

  /** For the end of the run, when every secret is known. */
  maskFilesAgain(): void {
    this.saving(() => this.files.maskAgain());
  }

  private folderFor(test: Attached['test'], id: string): string {
    const { folder, secrets } = this.options;
    const name = this.folders.get(id) ?? folder.newFolder(secrets.mask(fullTitleOf(test)));
    this.folders.set(id, name);
    return name;
  }

  private saveAttached({ test, attached }: Attached, id: string): Attachment[] {
    if (attached.length === 0) return [];
    return this.saving(() => saveAttachments(attached, this.folderFor(test, id), this.files)) ?? [];
  }

  private save(result: TestResult, pages: UserEvidence[], id: string): TestResult {
    const saved = this.saving(() =>
      saveEvidence(result, pages, this.files, () => this.folderFor(result, id)),
    );
    return (
      saved ?? {
        ...result,
        comparison: undefined,
        steps: result.steps.map(({ screenshot: _, ...step }) => step),
      }
    );
  }

  /** The result matters more than its evidence. */
  private saving<T>(save: () => T): T | undefined {
    try {
      return save();
    } catch (error) {
      const isFirst = this.problems++ < MOST_PROBLEMS_TOLD;
      if (isFirst) this.options.onProblem(`Some evidence was not saved. ${messageOf(error)}`);
      return undefined;
    }
  }
}
