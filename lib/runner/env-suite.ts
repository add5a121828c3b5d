import { UsageError } from '../base/usage-error';
import type { LocatorStep } from '../bridge/locator';
import { findBrowsers } from '../driver/connectors/install/find-browser';
import type { Job } from '../ipc/job';
import type { WorkerQuestion } from '../ipc/messages';
import type { Plan } from '../ipc/plan';
import type { RunnerContext } from './runner-context';
import type { EnvServices } from './services/env-services';
import { SignIns } from './services/sign-ins';
import { Pool } from './workers/pool';
import { problemIn, type WorkerProcess } from './workers/worker-process';

/** The tests of one env file in one project, with the workers and the services that they need. */
export class EnvSuite {
  readonly pool: Pool;
  plan!: Plan;
  /** Set while files run side by side, so that a mail may be for another test. */
  sharesInbox = false;
  /** That of the latest run. */
  private cancellation = new AbortController();
  private signIns = new SignIns(0);

  constructor(
    private readonly context: RunnerContext,
    readonly services: EnvServices,
  ) {
    const { workspace, staysWarm, secrets } = context;
    this.pool = new Pool(workspace, staysWarm, {
      answer: (question, asker) => this.answer(question, asker),
      keepSecret: (secret) => secrets.add(secret),
    });
  }

  async load(job: Job): Promise<void> {
    const { events } = this.context;
    // What the files print as they load has been shown for the first project. A debugger's address has not.
    const isShown = !job.project || !!job.flags.inspect;
    this.pool.listener = (notice) => notice.is === 'output' && isShown && events.send(notice);
    this.plan = await this.pool.load(job);
  }

  /** Gets what the tests need from outside their workers. */
  async prepare(
    usesBrowser: boolean,
    cancellation: AbortController,
    signIns: SignIns,
  ): Promise<void> {
    const { workspace, events } = this.context;
    const { browser } = this.plan.setup;
    this.cancellation = cancellation;
    this.signIns = signIns;
    if (usesBrowser && !browser.webdriver && findBrowsers(browser, workspace).length === 0) {
      const { fetchBrowser } = await import('../driver/connectors/install/fetch-browser.js');
      await fetchBrowser(browser.headed, (text) => events.send({ is: 'status', text }), workspace);
    }
    await this.services.start(this.plan.setup, cancellation.signal);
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

  private async answer(question: WorkerQuestion, asker: WorkerProcess): Promise<unknown> {
    const { mailbox } = await this.services.appFor(asker.slot);
    const keyOf = (who: { user: string; baseUrl?: string }): string => `${who.baseUrl} ${who.user}`;
    const { events, answers, secrets } = this.context;
    switch (question.about) {
      case 'mailPosition':
        return {
          ...(await mailbox.position()),
          isShared: this.sharesInbox && !this.plan.setup.hasOwnInbox,
        };
      case 'signIn':
        return this.signIns.ask(keyOf(question), asker);
      case 'signedIn':
        return this.signIns.settle(keyOf(question), question.outcome);
      case 'mail':
      case 'noMail':
        return mailbox[question.about === 'mail' ? 'waitFor' : 'expectNone'](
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
      case 'agentRequest':
        return answers.agentRequest?.(question.reply);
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
