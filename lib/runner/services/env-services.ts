import type { ServerConfig } from '../../config';
import type { Setup } from '../../ipc/plan';
import { Mailbox } from '../../mail/mailbox';
import type { AppServer, ServerContext } from './app-server';

/** What a worker's tests run against. */
export interface App {
  /** In the order of `config.server`. */
  servers: AppServer[];
  mailbox: Mailbox;
  baseUrl?: string;
}

const isPerWorker = (server: ServerConfig): boolean => 'perWorker' in server && !!server.perWorker;

const variablesFor = (
  config: ServerConfig,
  setup: Setup,
  mailbox: Mailbox,
  slot: number,
): Setup['variables'] => ({
  ...setup.variables,
  ...((!setup.hasOwnInbox || isPerWorker(config)) && mailbox.env),
  ...(isPerWorker(config) && { SPECFORD_WORKER: String(slot + 1) }),
});

/** The app's servers and the inbox of one env file. Its projects share them, and so do its workers, unless `perWorker` is set. */
export class EnvServices {
  /** By slot. The first has the servers that all share. */
  private readonly apps = new Map<number, Promise<App>>();
  private servers: AppServer[] = [];
  private readonly mailboxes: Mailbox[] = [];
  /** The configuration that they are running with. */
  private runningWith: string | undefined;
  private latest: { setup: Setup; signal: AbortSignal } | undefined;

  constructor(
    private readonly context: ServerContext,
    private readonly makeAccessToken: () => Promise<string>,
  ) {}

  /** Starts the first worker's, unless they are running as `setup` says. */
  async start(setup: Setup, signal: AbortSignal): Promise<void> {
    const { servers, variables, mail, baseUrl } = setup;
    const wanted = JSON.stringify([servers, variables, mail, baseUrl]);
    const deaths = await Promise.all(this.servers.map((server) => server.hasDied()));
    if (this.runningWith !== wanted || deaths.includes(true)) await this.stop(signal.aborted);
    this.latest = { setup, signal };
    await this.appFor(0);
    this.runningWith = wanted;
  }

  /** With `perWorker`, a further slot's app is started when it is first asked for. */
  appFor(slot: number): Promise<App> {
    const own = this.latest?.setup.servers.some(isPerWorker) ? slot : 0;
    const app = this.apps.get(own) ?? this.startApp(own);
    this.apps.set(own, app);
    return app;
  }

  async stop(isHurried: boolean): Promise<void> {
    this.runningWith = this.latest = undefined;
    const starting = [...this.apps.values()];
    this.apps.clear();
    await Promise.allSettled(starting);
    await Promise.all([
      ...this.servers.splice(0).map((server) => server.stop(isHurried)),
      ...this.mailboxes.splice(0).map((mailbox) => mailbox.close()),
    ]);
  }

  /**
   * Lets another runner start the app while `work` runs, by stopping what has a fixed port or, with `stopsAll`, every
   * command. They then come back on the same ports. `work` is told whether any was stopped.
   */
  async makingRoom<T>(stopsAll: boolean, work: (hasStopped: boolean) => Promise<T>): Promise<T> {
    const { latest } = this;
    if (!latest) return work(false);
    const { setup, signal } = latest;
    const { servers, mailbox } = await this.appFor(0);
    const port = setup.mail && 'smtp' in setup.mail && setup.mail.smtp.port;
    // The inbox's certificate is new when it comes back, and the app has to be given that.
    const stopped = [...setup.servers.entries()].filter(
      ([, config]) => 'command' in config && (stopsAll || port || (config.url ?? config.env?.PORT)),
    );
    const running = stopped.map(([index]) => servers[index] as AppServer);
    await Promise.all([...running.map((server) => server.stop(false)), port && mailbox.close()]);
    this.servers = this.servers.filter((server) => !running.includes(server));
    try {
      return await work(stopped.length > 0);
    } finally {
      if (this.latest === latest && port && setup.mail)
        await mailbox.open(setup.mail, this.context);
      for (const [index, config] of stopped) {
        if (this.latest !== latest || !('command' in config)) break;
        const env = { ...config.env, PORT: new URL(servers[index]?.url ?? '').port };
        const again = config.url ? config : { ...config, env };
        servers[index] = await this.serve(again, variablesFor(config, setup, mailbox, 0), signal);
      }
    }
  }

  private async startApp(slot: number): Promise<App> {
    if (!this.latest) throw new Error('The app has been stopped.');
    const { setup, signal } = this.latest;
    const sharesInbox = !setup.hasOwnInbox;
    const first = slot > 0 ? await this.appFor(0) : undefined;
    const mailbox = first && sharesInbox ? first.mailbox : await this.openMailbox(setup);
    const servers: AppServer[] = [];
    for (const [index, config] of setup.servers.entries()) {
      const env = variablesFor(config, setup, mailbox, slot);
      const shared = isPerWorker(config) ? undefined : first?.servers[index];
      servers.push(shared ?? (await this.serve(config, env, signal)));
    }
    // A server on a port that was chosen for it can be reached only through the base address.
    const main = [
      setup.servers.findIndex(isPerWorker),
      setup.servers.findIndex((one) => 'static' in one || !(one.url ?? one.env?.PORT)),
    ].find((index) => index >= 0);
    return { servers, mailbox, baseUrl: setup.baseUrl ?? servers[main ?? 0]?.url };
  }

  private async openMailbox({ mail, makesAccessToken }: Setup): Promise<Mailbox> {
    const mailbox = new Mailbox();
    this.mailboxes.push(mailbox);
    const accessToken = this.makeAccessToken;
    if (mail && 'imap' in mail && makesAccessToken)
      await mailbox.open({ ...mail, imap: { ...mail.imap, accessToken } }, this.context);
    else if (mail) await mailbox.open(mail, this.context);
    return mailbox;
  }

  private async serve(
    config: ServerConfig,
    variables: Setup['variables'],
    signal: AbortSignal,
  ): Promise<AppServer> {
    const context = { ...this.context, env: { ...this.context.env, ...variables } };
    const server =
      'static' in config
        ? await (await import('./folder-server.js')).serveFolder(config, context.cwd)
        : await (await import('./command-server.js')).runCommand(config, context, signal);
    this.servers.push(server);
    return server;
  }
}
