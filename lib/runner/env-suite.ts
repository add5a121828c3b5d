import { UsageError } from '../base/usage-error';
import type { Step } from '../bridge/locator';
import type { ServerConfig } from '../config';
import type { Question } from '../dsl/questions';
import { findBrowsers } from '../driver/connectors/install/find-browser';
import { Mailbox } from '../mail/mailbox';
import type { AppServer } from './services/app-server';
import { Pool } from './workers/pool';
import type { Asking } from '../cli/terminal/terminal';
import type { Job, Plan } from '../ipc/messages';

export interface ProjectOptions {
  /** Keeps a browser and the app running between runs. */
  staysWarm?: boolean;
  /** Aborting it ends the run, with the results so far. */
  signal: AbortSignal;
  /** Whether a test may stop for the prompt. */
  allowsPause?: boolean;
  /** Takes the place of the prompt that a test stops at. */
  answerPrompt?(asking: Asking, mask: (text: string) => string): Promise<string | undefined>;
  /** Answers a Lotte test's `message`. */
  answerMessage?(event: string, args: unknown[]): Promise<unknown[]>;
  /** Told of each form's mark, with the function that counts its mail as arrived. */
  onMark?(mark: string, confirm: () => void): void;
}

/** The tests of one env file, with the workers, the app and the inbox that they need. */
export class Project {
  readonly pool: Pool;
  readonly mailbox = new Mailbox();
  plan!: Plan;
  /** Set while files run side by side, so that mail may be another's. */
  sharesInbox = false;
  /** Those of `config.server` that have been started, in its order. */
  readonly servers: AppServer[] = [];
  /** The configuration that the app and the inbox are running with. */
  private runningWith: string | undefined;

  constructor(
    private readonly options: ProjectOptions,
    private readonly mask: (text: string) => string,
  ) {
    this.pool = new Pool(options.staysWarm ?? false, (question) => this.answer(question));
  }

  async load(job: Job): Promise<void> {
    this.plan = await this.pool.load(job);
  }

  /** Gets what the tests need from outside their workers, and gives their base address. */
  async prepare(usesBrowser: boolean): Promise<string | undefined> {
    const { browser, servers, variables, mail, baseUrl } = this.plan.setup;
    if (usesBrowser && !browser.webdriver && findBrowsers(browser).length === 0) {
      const { fetchBrowser } = await import('../driver/connectors/install/fetch-browser.js');
      await fetchBrowser(browser.headed, (line) => process.stderr.write(`${line}\n`));
    }
    const wanted = JSON.stringify([servers, variables, mail]);
    const deaths = await Promise.all(this.servers.map((server) => server.hasDied()));
    if (this.runningWith !== wanted || deaths.includes(true)) {
      await this.stopServices();
      const accessToken = (): Promise<string> => this.pool.makeAccessToken();
      if (mail && 'imap' in mail && this.plan.setup.makesAccessToken)
        await this.mailbox.open({ ...mail, imap: { ...mail.imap, accessToken } });
      else if (mail) await this.mailbox.open(mail);
      for (const server of servers) this.servers.push(await this.start(server));
      this.runningWith = wanted;
    }
    // Tests have no other way to reach one on a port that was chosen for it.
    const main = servers.findIndex(
      (server) => 'static' in server || !(server.url ?? server.env?.PORT),
    );
    return baseUrl ?? this.servers[Math.max(0, main)]?.url;
  }

  private async start(server: ServerConfig): Promise<AppServer> {
    if ('static' in server)
      return (await import('./services/folder-server.js')).serveFolder(server);
    const { runCommand } = await import('./services/command-server.js');
    const variables = { ...this.plan.setup.variables, ...this.mailbox.env };
    return runCommand(server, variables, this.options.signal);
  }

  async searchKeptPages(searches: Step[][]): Promise<(string[] | null)[]> {
    const worker = await this.pool.acquire(() => true);
    if (!worker) return searches.map(() => null);
    let findings: (string[] | null)[] = [];
    worker.listener = (notice) => notice.is === 'searched' && (findings = notice.findings);
    const ending = await worker.ask({ do: 'searchKeptPages', searches });
    this.pool.release(worker);
    const problem = ending.is === 'crash' ? ending.reason : ending.problem;
    if (problem) throw new UsageError(problem);
    return findings;
  }

  async stopServices(): Promise<void> {
    this.runningWith = undefined;
    const stopping = this.servers.splice(0).map((server) => server.stop());
    await Promise.all([...stopping, this.mailbox.close()]);
  }

  async close(reason: string): Promise<void> {
    await Promise.all([this.pool.stop(reason), this.stopServices()]);
  }

  private async answer(question: Question): Promise<unknown> {
    const { mailbox, options } = this;
    switch (question.about) {
      case 'mailPosition':
        return { ...(await mailbox.position()), isShared: this.sharesInbox };
      case 'mail':
        return mailbox.waitFor(question.query, question.position, question.time, options.signal);
      case 'newMark': {
        const mark = mailbox.newMark();
        options.onMark?.(mark, () => mailbox.confirm(mark));
        return mark;
      }
      case 'prompt': {
        if (options.answerPrompt) return options.answerPrompt(question, this.mask);
        if (!options.allowsPause) throw new Error('Could not pause: this command has no prompt.');
        const { terminal, obstacleToPrompting } = await import('../cli/terminal/terminal.js');
        const obstacle = obstacleToPrompting();
        if (obstacle) throw new Error(`Could not pause: ${obstacle}, so nobody could go on.`);
        return terminal.ask(question, this.mask);
      }
      case 'resume':
        return (await import('../cli/terminal/terminal.js')).terminal.resume();
      case 'quit':
        process.kill(process.pid, 'SIGINT');
        return new Promise(() => {});
      case 'message':
        if (options.answerMessage) return options.answerMessage(question.event, question.args);
        throw new Error(
          `Nothing answers the message "${question.event}". That takes the lotte command and a Lottefile.`,
        );
    }
  }
}
