import { once } from 'node:events';
import { createServer, request as send } from 'node:http';
import { connect } from 'node:net';

/** A proxy on loopback, for which every name is this machine. With `demands`, it answers 407 to all. */
export async function startProxy({ demands = false } = {}) {
  const seen = [];
  const sockets = new Set();
  const note = ({ method, url, headers }) =>
    seen.push(`${method} ${url} ${headers['proxy-authorization'] ?? ''}`.trim());
  const server = createServer((request, response) => {
    note(request);
    if (demands)
      return response.writeHead(407, { 'proxy-authenticate': 'Basic realm="proxy"' }).end('No');
    const { hostname, port, pathname: path } = new URL(request.url);
    if (!hostname.endsWith('.test')) return response.destroy();
    const onward = send(
      { host: '127.0.0.1', port, path, method: request.method, headers: request.headers },
      (answer) => answer.pipe(response.writeHead(answer.statusCode, answer.headers)),
    );
    request.pipe(onward.on('error', () => response.destroy()));
  }).on('connect', (request, client) => {
    note(request);
    sockets.add(client.on('error', () => {}));
    // A browser also calls its maker, which is none of this proxy's business.
    if (demands || !/\.test:\d+$/.test(request.url)) return client.destroy();
    const upstream = connect(Number(request.url.split(':')[1]), '127.0.0.1', () => {
      client.write('HTTP/1.1 200 OK\r\n\r\n');
      client.once('data', (first) => seen.push(`inside: ${String(first).split(' HTTP/')[0]}`));
      client.pipe(upstream).pipe(client);
    });
    sockets.add(upstream.on('error', () => client.destroy()));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const stop = () => (
    server.close().closeAllConnections(),
    sockets.forEach((socket) => socket.destroy())
  );
  return { url: `http://127.0.0.1:${server.address().port}`, seen, stop };
}

/** An environment that names these proxies and no others. */
export const proxyEnv = (given) => ({
  ...Object.fromEntries(
    Object.keys(process.env)
      .filter((name) => /proxy$/i.test(name))
      .map((name) => [name, undefined]),
  ),
  ...given,
});
