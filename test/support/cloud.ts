import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { setTimeout as delay } from 'node:timers/promises';
import { WebSocket, WebSocketServer } from 'ws';

/** How each vendor's docs say that a session gets BiDi, a name and a result. */
export const VENDORS = {
  'sauce:options': {
    offersBidi: () => true,
    nameKey: 'name',
    read(script) {
      const [, key, value] = /^sauce:job-(name|result)=(.*)$/s.exec(script) ?? [];
      return key && { [key]: value };
    },
  },
  'bstack:options': {
    offersBidi: (options) => options.seleniumBidi === true && !!options.seleniumVersion,
    nameKey: 'sessionName',
    read(script) {
      const [, json] = /^browserstack_executor: (.*)$/s.exec(script) ?? [];
      const { action, arguments: given } = JSON.parse(json ?? '{}');
      if (action === 'setSessionName') return { name: given.name };
      return action === 'setSessionStatus' && { result: given.status, reason: given.reason };
    },
  },
  'LT:Options': {
    offersBidi: () => true,
    nameKey: 'name',
    read(script) {
      const [, key, value] = /^lambda-(name|status)=(.*)$/s.exec(script) ?? [];
      return key && { [key === 'name' ? key : 'result']: value };
    },
  },
};

/**
 * Stands for a cloud vendor, or for a proxy with a `path` and a `query`, in front of a real ChromeDriver.
 * A session that it has ended keeps its socket open and silent, and is answered with `whenEnded`.
 */
export async function startCloud(driverUrl, behaviour = {}) {
  const { path = '/wd/hub', query = '', queue = 0, idleLimit, sessionLimit } = behaviour;
  const { whenEnded = [500, { value: { message: 'Session not started or terminated' } }] } =
    behaviour;
  const sessions = [];
  const root = path.replace(/\/wd\/hub$/, '');
  const toDriver = (method, to, body) => fetch(driverUrl + to, { method, body: body || undefined });

  function pathIn(url, prefix) {
    const { pathname, searchParams } = new URL(url, 'http://cloud');
    const hasQuery = `${searchParams}` === `${new URLSearchParams(query)}`;
    return pathname.startsWith(`${prefix}/`) && hasQuery && pathname.slice(prefix.length);
  }

  const isEnded = (session) =>
    (session.isEnded ||=
      Date.now() - session.heardAt > idleLimit || Date.now() - session.openedAt > sessionLimit);

  async function open(asked) {
    await delay(queue, undefined, { ref: false });
    const key = Object.keys(VENDORS).find((name) => name in asked);
    const [vendor, options] = [VENDORS[key], asked[key]];
    const body = JSON.stringify({ capabilities: { alwaysMatch: asked } });
    const { value } = await (await toDriver('POST', '/session', body)).json();
    const { sessionId: id, capabilities } = value;
    const name = options?.[vendor.nameKey] ?? asked['se:name'];
    const [openedAt, heardAt] = [Date.now(), Date.now()];
    sessions.push({ id, vendor, name, openedAt, heardAt, socket: capabilities.webSocketUrl });
    capabilities.webSocketUrl =
      (vendor?.offersBidi(options) ?? true) ? `ws://127.0.0.1:1/session/${id}/se/bidi` : undefined;
    if (asked['cloud:platform']) capabilities.platformName = asked['cloud:platform'];
    return [200, { value }];
  }

  async function answer({ method, url }, body) {
    const to = pathIn(url, path);
    if (method === 'POST' && to === '/session')
      return open(JSON.parse(body).capabilities.alwaysMatch);
    const session = to && sessions.find(({ id }) => to.startsWith(`/session/${id}`));
    if (!session) return [404, {}];
    if (method === 'DELETE') session.isDeleted = true;
    else if (isEnded(session)) return whenEnded;
    session.heardAt = Date.now();
    if (to.endsWith('/timeouts') && behaviour.probe) return behaviour.probe;
    const told = to.endsWith('/execute/sync') && session.vendor?.read(JSON.parse(body).script);
    if (told) return (Object.assign(session, told), [200, { value: null }]);
    const response = await toDriver(method, to, body);
    return [response.status, await response.json()];
  }

  const server = createServer(async (request, response) => {
    const [status, json] = await answer(request, await text(request));
    response.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify(json));
  });
  const sockets = new WebSocketServer({ noServer: true });
  server.on('upgrade', async (request, socket, head) => {
    const session = sessions.find(
      ({ id }) => pathIn(request.url, root) === `/session/${id}/se/bidi`,
    );
    if (!session) return socket.end('HTTP/1.1 404 Not Found\r\n\r\n');
    const inner = new WebSocket(session.socket).on('error', () => {});
    await once(inner, 'open');
    sockets.handleUpgrade(request, socket, head, (outer) => {
      outer.on('error', () => {});
      outer.on('message', (data) => isEnded(session) || inner.send(String(data)));
      inner.on('message', (data) => isEnded(session) || outer.send(String(data)));
    });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    url: `http://127.0.0.1:${server.address().port}${path}${query}`,
    sessions,
    async stop() {
      server.close().closeAllConnections();
      for (const client of sockets.clients) client.terminate();
      await Promise.all(sessions.map(({ id }) => toDriver('DELETE', `/session/${id}`)));
    },
  };
}
