// No browser takes a stub's body in parts. So its request is sent on to this server.
import { randomUUID } from 'node:crypto';
import type { IncomingMessage, Server, ServerResponse } from 'node:http';
import { createServer } from 'node:net';
import { setTimeout as delay } from 'node:timers/promises';
import { listen } from '../../base/system/ports';
import type { RouteAnswer } from '../../bridge/routes';
import { permissionsFor } from './permissions';

type Stream = Extract<RouteAnswer, { does: 'stream' }>;

export const NO_PARTS = 'a browser behind a WebDriver endpoint cannot be given a body in parts';

const waiting = new Map<string, Stream>();
let listening: Promise<string> | undefined;
let host: string | undefined;

async function send({ status, headers, parts }: Stream, response: ServerResponse): Promise<void> {
  const closed = new AbortController();
  response.on('close', () => closed.abort());
  // A browser that sniffs for a type holds the first parts back.
  const lines = Object.entries({ 'x-content-type-options': 'nosniff', ...headers })
    .filter(([name]) => name !== 'set-cookie')
    .flatMap(([name, value]) => [name, Buffer.from(value).toString('latin1')]);
  response.writeHead(status, lines).flushHeaders();
  for (const part of parts) {
    await delay(part.delay, undefined, { signal: closed.signal });
    response.write(part.body);
  }
  response.end();
}

function answer(request: IncomingMessage, response: ServerResponse): void {
  const asked = request.resume().headers as Record<string, string | undefined>;
  const stream = waiting.get(request.url ?? '');
  if (!stream) return void response.writeHead(404).end();
  const permissions = permissionsFor(asked, stream.headers);
  if (asked['access-control-request-method'])
    return void response.writeHead(204, permissions).end();
  waiting.delete(request.url ?? '');
  const headers = { ...permissions, ...stream.headers };
  send({ ...stream, headers }, response).catch(() => response.destroy());
}

/** The port is taken early, for a browser that has to know it as it starts. HTTP is loaded only if it is used. */
async function start(): Promise<string> {
  let server: Server | undefined;
  const port = createServer((socket) => {
    server ??= (require('node:http') as typeof import('node:http')).createServer(
      { maxHeaderSize: 1e6 },
      answer,
    );
    server.emit('connection', socket);
  });
  return (host = `127.0.0.1:${await listen(port.unref())}`);
}

/** Its address and port. */
export const partServersHost = (): Promise<string> => (listening ??= start());

/** An address on this machine that gives the answer once. */
export async function addressFor(stream: Stream): Promise<string> {
  const path = `/${randomUUID()}`;
  waiting.set(path, stream);
  return `http://${await partServersHost()}${path}`;
}

export const isPartServers = (url: string): boolean => !!host && url.startsWith(`http://${host}/`);
