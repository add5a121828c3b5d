// Serves the pages that tests write inline, and a few answers that a page alone cannot give.
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { setTimeout as delay } from 'node:timers/promises';
import { WebSocketServer } from 'ws';

const HTML = { 'content-type': 'text/html; charset=utf-8' };
/** Long polls, which /send answers, by their `to`. */
const listeners = new Map();
/** How many requests have had each `counted`. /count?of= tells. */
const counts = new Map();
const escape = (value) => value.replaceAll('&', '&amp;').replaceAll('<', '&lt;');

async function answer(request, response) {
  const { pathname, searchParams } = new URL(request.url, 'http://server');
  const body = await text(request);
  await delay(Number(searchParams.get('delay')));
  const headers = JSON.parse(searchParams.get('headers') ?? '{}');
  const status = Number(searchParams.get('status') ?? 200);
  const page =
    searchParams.get('body') ??
    `<!doctype html>${searchParams.get('html') ?? `<h1>${escape(pathname)}</h1>`}`;
  if (pathname === '/count') return response.end(`${counts.get(searchParams.get('of')) ?? 0}`);
  const counted = searchParams.get('counted');
  if (counted) counts.set(counted, (counts.get(counted) ?? 0) + 1);
  if (pathname === '/never') return;
  if (pathname === '/hang-up') return response.destroy();
  if (pathname === '/raw')
    return request.socket.end(Buffer.from(searchParams.get('bytes'), 'base64'));
  if (pathname === '/unending') return response.writeHead(200, HTML).write(page + ' '.repeat(2000));
  if (pathname === '/late-body') {
    response.writeHead(status, { ...HTML, ...headers }).flushHeaders();
    return response.end(await delay(400, page));
  }
  if (pathname === '/listen') return listeners.set(searchParams.get('to'), response);
  if (pathname === '/send') {
    const listener = listeners.get(searchParams.get('to'));
    listeners.delete(searchParams.get('to'));
    listener?.end('news');
  }
  if (pathname === '/stream')
    return response.writeHead(200, { 'content-type': 'text/event-stream' }).write('data: 1\n\n');
  if (pathname === '/events') {
    response.writeHead(200, { 'content-type': 'text/event-stream' }).write(':\n\n');
    return listeners.set(searchParams.get('to'), {
      end: () => response.write('event: news\ndata: 1\n\ndata: 2\n\n'),
    });
  }
  if (pathname === '/large')
    return response.writeHead(200, HTML).end('x'.repeat(Number(searchParams.get('size'))));
  if (pathname === '/empty') return response.writeHead(status, headers).end();
  if (pathname === '/echo') {
    const echo = JSON.stringify({ method: request.method, headers: request.headers, body });
    return response.writeHead(200, HTML).end(`<!doctype html><pre>${escape(echo)}</pre>`);
  }
  if (
    pathname === '/private' &&
    request.headers.authorization !== `Basic ${btoa('ann:let me in')}`
  ) {
    return response
      .writeHead(401, { ...HTML, 'www-authenticate': 'Basic realm="x"' })
      .end('<h1>Denied</h1>');
  }
  response.writeHead(status, { ...HTML, ...headers }).end(page);
}

const server = createServer({ maxHeaderSize: 1e6 }, (request, response) => {
  answer(request, response).catch(() => response.destroy());
});
new WebSocketServer({ server }).on('connection', (socket, { url }) => {
  const time = Number(new URL(url, 'http://server').searchParams.get('delay'));
  const reply = (data) => delay(time).then(() => socket.send(`heard ${data}`));
  socket.on('error', () => {}).on('message', reply);
});
server.listen(Number(process.env.PORT), '127.0.0.1');
