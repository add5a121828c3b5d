import { UsageError } from '../base/usage-error';
import type { LocatorStep } from '../bridge/locator';
import { findBrowsers } from '../driver/connectors/install/find-browser';
import type { Question } from '../dsl/questions';
import type { Job } from '../ipc/job';
import type { Plan } from '../ipc/plan';
import type { RunnerContext } from './runner-context';
import { EnvServices } from './services/env-services';
import { Pool } from './workers/pool';
import { problemIn } from './workers/worker-process';

/** The tests of one env file, with the workers and the services that they need. */
export class EnvSuite {
  readonly pool: Pool;
  readonly services: EnvServices;
  plan!: Plan;
  /** Set while files run side by side, so that a mail may be for another test. */
  sharesInbox = false;
  /** That of the latest run. */
  private cancellation = new AbortController();

  constructor(private readonly context: RunnerContext) {
    const { workspace, staysWarm, events } = context;
    this.pool = new Pool(workspace, staysWarm, (question) => this.answer(question));
    this.services = new EnvServices(
      {
        ...workspace,
        onStatus: (text) => events.send({ is: 'status', text }),
        onWarning: (text) => events.send({ is: 'warning', text }),
      },
      () => this.pool.makeAccessToken(),
    );
  }

  async load(job: Job): Promise<void> {
    const { events } = this.context;
    this.pool.listener = (notice) => notice.is === 'output' && events.send(notice);
    this.plan = await this.pool.load(job);
  }

  /** Gets what the tests need from outside their workers, and gives their base address. */
  async prepare(usesBrowser: boolean, cancellation: AbortController): Promise<string | undefined> {
    const { workspace, events } = this.context;
    const { browser } = this.plan.setup;
    this.cancellation = cancellation;
    if (usesBrowser && !browser.webdriver && findBrowsers(browser, workspace).length === 0) {
      const { fetchBrowser } = await import('../driver/connectors/install/fetch-browser.js');
      await fetchBrowser(browser.headed, (text) => events.send({ is: 'status', text }), workspace);
    }
    return this.services.start(this.plan.setup, cancellation.signal);
  }

  /** After a run with `audit`: for each search, `null` if any page matched it, or its near misses. */
  async searchKeptPages(searches: LocatorStep[][]): Promise<(string[] | null)[]> {
    const worker = await this.pool.workerIn(0);
    if (!worker) return searches.map(() => null);
    let findings: (string[] | null)[] = [];
    worker.listener = (notice) => notice.is === 'searched' && (findings = notice.findings);
    const ending = await worker.ask({ do: 'searchKeptPages', searches });
    const problem = problemIn(ending);
    if (problem) throw new UsageError(problem);
    return findings;
  }

  private async answer(question: Question): Promise<unknown> {
    const { mailbox } = this.services;
    const { events, answers, secrets } = this.context;
    switch (question.about) {
      case 'mailPosition':
        return { ...(await mailbox.position()), isShared: this.sharesInbox };
      case 'mail':
        return mailbox.waitFor(
          question.query,
          question.position,
          question.time,
          this.cancellation.signal,
        );
      case 'newMark': {
        const mark = mailbox.newMark();
        events.send({ is: 'mark', mark, confirm: () => mailbox.confirm(mark) });
        return mark;
      }
      case 'prompt': {
        if (!answers.prompt) throw new Error('Could not pause: this command has no prompt.');
        const { label, output } = question;
        return answers.prompt({
          ...question,
          label: secrets.mask(label),
          output: output && secrets.mask(output),
        });
      }
      case 'resume':
        return answers.resume?.();
      case 'quit':
        events.send({ is: 'quit' });
        this.cancellation.abort();
        return new Promise(() => {});
      case 'message':
        if (answers.message) return answers.message(question.event, question.args);
        throw new Error(
          `Nothing answers the message "${question.event}". That takes the lotte command and a Lottefile.`,
        );
    }
  }
}
