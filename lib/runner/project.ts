import { findBrowser } from '../driver/connectors/find-browser';
import type { AppServer } from './app-server';
import { Pool } from './pool';
import type { Job, Plan } from './protocol';

/** The tests of one env file, with the workers and the app that they need. */
export class Project {
  readonly pool: Pool;
  plan!: Plan;
  private server: { key: string; running: AppServer } | undefined;

  constructor(staysWarm: boolean) {
    this.pool = new Pool(staysWarm);
  }

  async load(job: Job): Promise<void> {
    this.plan = await this.pool.load(job);
  }

  /** Gets what the tests need from outside their workers, and gives their base address. */
  async prepare(usesBrowser: boolean, signal: AbortSignal): Promise<string | undefined> {
    const { browser, server, baseUrl } = this.plan.setup;
    if (usesBrowser && !browser.webdriver && !findBrowser(browser)) {
      const { fetchBrowser } = await import('../driver/connectors/fetch-browser.js');
      await fetchBrowser(browser.headed, (line) => process.stderr.write(`${line}\n`));
    }
    const key = JSON.stringify(server);
    if (this.server?.key !== key) await this.stopServer();
    if (server && !this.server) {
      const { startAppServer } = await import('./app-server.js');
      this.server = { key, running: await startAppServer(server, signal) };
    }
    return baseUrl ?? this.server?.running.url;
  }

  async stopServer(): Promise<void> {
    const { server } = this;
    this.server = undefined;
    await server?.running.stop();
  }

  async close(reason: string): Promise<void> {
    await Promise.all([this.pool.stop(reason), this.stopServer()]);
  }
}
