import { once, setMaxListeners } from 'node:events';
import { statSync } from 'node:fs';
import { createServer, get as getHttp, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { setTimeout as delay } from 'node:timers/promises';
import { displayPath } from '../base/display-path';
import { formatDuration } from '../base/text/format-duration';
import { ProcessTree } from '../base/process-tree';
import { UsageError } from '../base/usage-error';
import { within } from '../base/within';
import type { ServerConfig } from '../config';

const ASK_AGAIN_AFTER = 5000;

export interface AppServer {
  url: string;
  stop(): Promise<void>;
}

async function listen(server: Server): Promise<number> {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return (server.address() as AddressInfo).port;
}

function assertFolder(folder: string, key: string): void {
  if (statSync(folder, { throwIfNoEntry: false })?.isDirectory()) return;
  throw new UsageError(
    `config.server.${key}: there is no folder ${displayPath(folder)}. The path is relative to the env file.`,
  );
}

async function serveFolder(folder: string): Promise<AppServer> {
  assertFolder(folder, 'static');
  const server = createServer((await import('./static-files.js')).serveFiles(folder));
  const url = `http://127.0.0.1:${await listen(server)}`;
  return { url, stop: async () => server.close().closeAllConnections() };
}

/** A proxy in front of an app that is still starting answers 502 to 504. */
async function answers(url: string, signal: AbortSignal): Promise<boolean> {
  const get = url.startsWith('https:') ? (await import('node:https')).get : getHttp;
  return new Promise((resolve) => {
    // Nothing is sent or read, so a development certificate is no risk.
    const request = get(url, { agent: false, rejectUnauthorized: false, signal }, (response) => {
      resolve(![502, 503, 504].includes(response.statusCode ?? 0));
      request.destroy();
    });
    request.on('error', () => resolve(false));
  });
}

/** A slow answer counts when it comes. An app that was not ready may never answer, so it is asked again meanwhile. */
async function untilAnswered(url: string, isOver: () => boolean): Promise<boolean> {
  const done = new AbortController();
  setMaxListeners(0, done.signal);
  let [isAnswered, nextTry] = [false as boolean, 0];
  for (; !isAnswered && !isOver(); await delay(10)) {
    if (Date.now() < nextTry) continue;
    nextTry = Date.now() + ASK_AGAIN_AFTER;
    void answers(url, done.signal).then(
      (answered) => ([isAnswered, nextTry] = [isAnswered || answered, 0]),
    );
  }
  done.abort();
  return isAnswered;
}

async function freePort(): Promise<number> {
  const server = createServer();
  const port = await listen(server);
  await once(server.close(), 'close');
  return port;
}

async function runCommand(
  config: Extract<ServerConfig, { command: string }>,
  mailEnv: Record<string, string>,
  signal: AbortSignal,
): Promise<AppServer> {
  const { command, cwd = '.', timeout = 60_000 } = config;
  assertFolder(cwd, 'cwd');
  const port = config.url ? undefined : await freePort();
  const url = config.url ?? `http://127.0.0.1:${port}`;
  if (
    config.url &&
    (await answers(
      url,
      AbortSignal.any([signal, AbortSignal.timeout(Math.min(timeout, 2 ** 31 - 1))]),
    ))
  ) {
    if (config.reuse) return { url, stop: async () => {} };
    throw new UsageError(
      `Something already answers at ${url}, and it may not be the app to test.\nStop it, or set config.server.reuse to true.`,
    );
  }
  const env = { ...process.env, ...mailEnv, ...(port && { PORT: String(port) }), ...config.env };
  const tree = new ProcessTree(command, [], {
    shell: true,
    cwd,
    env,
    // Some servers end when their input does.
    stdio: 'pipe',
  });
  let output = '';
  let ending: string | undefined;
  let isInBackground = false;
  let isStopping = false;
  for (const stream of [tree.child.stdout, tree.child.stderr]) {
    stream?.on('data', (chunk: Buffer) => (output = (output + chunk.toString()).slice(-3000)));
  }
  const closed = once(tree.child, 'close').catch(() => {});
  void tree.ended.then(async (how) => {
    // A command that puts the app in the background ends well, and at once.
    isInBackground = how === 'exit code 0' && !isStopping;
    if (isInBackground) return;
    await within(200, closed);
    ending = how;
  });
  const complaint = (what: string): string =>
    `config.server: \`${command}\`, run in ${displayPath(cwd)}, ${what}.${output.trim() && `\nIts last output:\n${output.trimEnd()}`}`;
  const stop = async (): Promise<void> => {
    if (ending && !isStopping)
      process.stderr.write(`${complaint(`ended during the run (${ending})`)}\n`);
    isStopping = true;
    tree.signal('SIGTERM');
    await within(signal.aborted ? 500 : 3000, closed);
    await tree.kill();
    if (isInBackground && !signal.aborted && (await answers(url, AbortSignal.timeout(1000)))) {
      process.stderr.write(
        `Warning: config.server: \`${command}\` has put the app out of reach, so it still answers at ${url}.\n`,
      );
    }
  };
  const giveUp = Date.now() + timeout;
  const isOver = (): boolean => !!ending || signal.aborted || Date.now() > giveUp;
  if (await untilAnswered(url, isOver)) return { url, stop };
  const late = `did not answer at ${url} within ${formatDuration(timeout)}`;
  const message = complaint(
    ending
      ? `ended (${ending}) before ${url} answered`
      : `${isInBackground ? 'ended (exit code 0), and the app ' : ''}${late}`,
  );
  isStopping = true;
  await stop();
  throw new UsageError(message);
}

/** Starts the app under test, and resolves once it answers. */
export const startAppServer = (
  config: ServerConfig,
  mailEnv: Record<string, string>,
  signal: AbortSignal,
): Promise<AppServer> =>
  'static' in config ? serveFolder(config.static) : runCommand(config, mailEnv, signal);
