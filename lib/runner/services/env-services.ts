import type { ServerConfig } from '../../config';
import type { Setup } from '../../ipc/plan';
import { Mailbox } from '../../mail/mailbox';
import type { AppServer, ServerContext } from './app-server';

/** What all the workers of one env file share: the app's servers and the inbox. */
export class EnvServices {
  readonly mailbox = new Mailbox();
  /** Those of `config.server` that have been started, in its order. */
  readonly servers: AppServer[] = [];
  /** The configuration that they are running with. */
  private runningWith: string | undefined;

  constructor(
    private readonly context: ServerContext,
    private readonly makeAccessToken: () => Promise<string>,
  ) {}

  /** Starts them, unless they are running as `setup` says. Gives the tests' base address. */
  async start(setup: Setup, signal: AbortSignal): Promise<string | undefined> {
    const { servers, variables, mail, makesAccessToken, baseUrl } = setup;
    const wanted = JSON.stringify([servers, variables, mail]);
    const deaths = await Promise.all(this.servers.map((server) => server.hasDied()));
    if (this.runningWith !== wanted || deaths.includes(true)) {
      await this.stop(signal.aborted);
      const accessToken = this.makeAccessToken;
      if (mail && 'imap' in mail && makesAccessToken)
        await this.mailbox.open({ ...mail, imap: { ...mail.imap, accessToken } }, this.context);
      else if (mail) await this.mailbox.open(mail, this.context);
      for (const server of servers) this.servers.push(await this.serve(server, variables, signal));
      this.runningWith = wanted;
    }
    // A server on a port that was chosen for it can be reached only through the base address.
    const main = servers.findIndex(
      (server) => 'static' in server || !(server.url ?? server.env?.PORT),
    );
    return baseUrl ?? this.servers[Math.max(0, main)]?.url;
  }

  async stop(isHurried: boolean): Promise<void> {
    this.runningWith = undefined;
    const stopping = this.servers.splice(0).map((server) => server.stop(isHurried));
    await Promise.all([...stopping, this.mailbox.close()]);
  }

  private async serve(
    server: ServerConfig,
    variables: Setup['variables'],
    signal: AbortSignal,
  ): Promise<AppServer> {
    const { context } = this;
    if ('static' in server)
      return (await import('./folder-server.js')).serveFolder(server, context.cwd);
    const env = { ...context.env, ...variables, ...this.mailbox.env };
    return (await import('./command-server.js')).runCommand(server, { ...context, env }, signal);
  }
}
