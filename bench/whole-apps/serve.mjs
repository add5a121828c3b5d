import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, mkdirSync, rmSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { WORK } from '../tools.mjs';

const INSTALLED = join(import.meta.dirname, '../.apps');
const LONGEST_START = 60_000;

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

async function untilAnswering(url, server) {
  const end = Date.now() + LONGEST_START;
  while (!(await fetch(url).catch(() => undefined))?.ok) {
    if (server.exitCode !== null || Date.now() > end)
      throw new Error(`${server.spawnargs.join(' ')} did not answer at ${url}.`);
    await delay(100);
  }
}

/** Gives a function that serves the app, from the same data each time, for as long as `use` takes. */
export async function prepareToServe(app) {
  const [data, pristine] = ['data', 'pristine'].map((name) => join(WORK, app.title, name));
  const places = { program: join(INSTALLED, app.title), data, port: await freePort() };
  if (!existsSync(places.program)) app.install?.(places.program);
  rmSync(join(WORK, app.title), { recursive: true, force: true });
  mkdirSync(data, { recursive: true });
  app.prepare(places);
  cpSync(data, pristine, { recursive: true });

  return async (use) => {
    rmSync(data, { recursive: true });
    cpSync(pristine, data, { recursive: true });
    const [command, args, options] = app.command(places);
    const server = spawn(command, args, { ...options, detached: true, stdio: 'ignore' });
    const ended = once(server, 'close');
    const end = () => server.exitCode === null && process.kill(-server.pid, 'SIGKILL');
    process.prependOnceListener('SIGINT', end);
    try {
      const url = `http://127.0.0.1:${places.port}`;
      await untilAnswering(url, server);
      return await use(url);
    } finally {
      process.off('SIGINT', end);
      end();
      await ended;
    }
  };
}
