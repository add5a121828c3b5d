import { once } from 'node:events';
import { displayPathFrom } from '../../base/files/display-path';
import { ProcessTree } from '../../base/process-tree';
import { withVariables } from '../../base/system/environment';
import { freePort } from '../../base/system/ports';
import { formatDuration } from '../../base/text/format-duration';
import { UsageError } from '../../base/usage-error';
import { within } from '../../base/within';
import type { ServerConfig } from '../../config';
import { assertFolder, type AppServer, type ServerContext } from './app-server';
import { askUntil, isHealthy, isUp, statusAt } from './readiness';
import { ServerLog } from './server-log';

type CommandConfig = Extract<ServerConfig, { command: string }>;

const FIRST_STATUS_AFTER = 5000;
const STATUS_INTERVAL = 15_000;

class CommandServer implements AppServer {
  readonly name: string;
  readonly log = new ServerLog();
  private tree: ProcessTree | undefined;
  private closed: Promise<unknown> = Promise.resolve();
  private ending: string | undefined;
  private isInBackground = false;
  private isStopping = false;

  constructor(
    private readonly config: CommandConfig,
    readonly url: string,
    private readonly context: ServerContext,
  ) {
    this.name = `\`${config.command}\``;
  }

  start(env: NodeJS.ProcessEnv): void {
    const { command, cwd = this.context.cwd } = this.config;
    // Some servers end when their input does.
    const tree = (this.tree = new ProcessTree(command, [], {
      shell: true,
      cwd,
      env,
      stdio: 'pipe',
    }));
    for (const stream of [tree.child.stdout, tree.child.stderr])
      stream?.setEncoding('utf8').on('data', (text: string) => this.log.add(text));
    this.closed = once(tree.child, 'close').catch(() => {});
    void tree.ended.then(async (how) => {
      // A command that puts the app in the background ends well, and at once.
      this.isInBackground = how === 'exit code 0' && !this.isStopping;
      if (this.isInBackground) return;
      await within(200, this.closed);
      this.ending = how;
    });
  }

  async awaitReady(signal: AbortSignal): Promise<void> {
    const { ready, timeout = 60_000 } = this.config;
    const url = ready === undefined ? this.url : new URL(ready, this.url.replace(/\/?$/, '/')).href;
    const isRight = ready === undefined ? isUp : isHealthy;
    const start = Date.now();
    const soFar = (status: number): string => (status ? ` (its last status was ${status})` : '');
    let nextStatusAt = FIRST_STATUS_AFTER;
    const last = await askUntil(url, isRight, (lastStatus) => {
      const waited = Date.now() - start;
      if (waited > nextStatusAt && nextStatusAt < timeout) {
        const status = `Waiting for ${this.name} to answer at ${url}${soFar(lastStatus)}: ${formatDuration(nextStatusAt)} of ${formatDuration(timeout)}.`;
        this.context.onStatus(status + this.lastOutput(5));
        nextStatusAt += STATUS_INTERVAL;
      }
      return !!this.ending || signal.aborted || waited > timeout;
    });
    if (isRight(last)) return;
    const late = `did not answer at ${url} within ${formatDuration(timeout)}${soFar(last)}`;
    const message = this.complaint(
      this.ending
        ? `ended (${this.ending}) before ${url} answered`
        : `${this.isInBackground ? 'ended (exit code 0), and the app ' : ''}${late}`,
    );
    this.isStopping = true;
    await this.stop(signal.aborted);
    throw new UsageError(message);
  }

  /** A wrapper such as nodemon outlives the app that it runs, so the address is asked too. */
  async hasDied(): Promise<boolean> {
    const patience = AbortSignal.timeout(2000);
    return !!this.ending || ((await statusAt(this.url, patience)) === 0 && !patience.aborted);
  }

  async stop(isHurried: boolean): Promise<void> {
    const { tree, context, url } = this;
    if (!tree) return;
    if (this.ending && !this.isStopping)
      context.onStatus(this.complaint(`ended during the run (${this.ending})`));
    this.isStopping = true;
    tree.signal('SIGTERM');
    await within(isHurried ? 500 : 3000, this.closed);
    await tree.kill();
    if (!this.isInBackground || isHurried) return;
    if (isUp(await statusAt(url, AbortSignal.timeout(1000))))
      context.onWarning(
        `config.server: ${this.name} has put the app out of reach, so it still answers at ${url}.`,
      );
  }

  private lastOutput(count: number): string {
    const lines = this.log.linesSince().slice(-count);
    return lines.length > 0 ? `\nIts last output:\n${lines.join('\n')}` : '';
  }

  private complaint(what: string): string {
    const place = displayPathFrom(this.context.cwd, this.config.cwd ?? '.');
    return `config.server: ${this.name}, run in ${place}, ${what}.${this.lastOutput(40)}`;
  }
}

/** Starts the app, and resolves once it answers. */
export async function runCommand(
  config: CommandConfig,
  context: ServerContext,
  signal: AbortSignal,
): Promise<AppServer> {
  const { cwd = context.cwd, timeout = 60_000, env = {} } = config;
  assertFolder(context.cwd, cwd, 'cwd');
  const port = config.url ? undefined : (env.PORT ?? (await freePort()));
  const url = config.url ?? `http://127.0.0.1:${port}`;
  if (!URL.canParse(url)) throw new UsageError(`config.server.env.PORT is no port: "${port}".`);
  const server = new CommandServer(config, url, context);
  const patience = AbortSignal.any([signal, AbortSignal.timeout(Math.min(timeout, 2 ** 31 - 1))]);
  const isThere = (config.url ?? env.PORT) !== undefined && isUp(await statusAt(url, patience));
  if (isThere && !config.reuse)
    throw new UsageError(
      `Something already answers at ${url}, and it may not be the app to test.\nStop it, set config.server.reuse to true, or pass --no-server.`,
    );
  const own = Object.entries({ ...(port && { PORT: port }), ...env });
  if (!isThere)
    server.start(
      withVariables(
        context.env,
        Object.fromEntries(own.map(([name, value]) => [name, String(value)])),
      ),
    );
  await server.awaitReady(signal);
  return server;
}
