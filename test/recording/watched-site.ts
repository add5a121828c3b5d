import { createServer, request as send } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { WebSocketServer } from 'ws';

/** Lets a test see where things are on the screen. It gives the page no input. */
function eyes() {
  const all = (root, css) => [
    ...root.querySelectorAll(css),
    ...[...root.querySelectorAll('*')].flatMap((one) =>
      one.shadowRoot ? all(one.shadowRoot, css) : [],
    ),
  ];
  const find = (css, text) =>
    all(document, css).findLast(
      (one) =>
        one.checkVisibility() &&
        one.getBoundingClientRect().width > 0 &&
        (!text || one.textContent.trim() === text),
    );
  const seen = { all, find, mouse: undefined };
  addEventListener(
    'pointermove',
    ({ clientX, clientY }) => (seen.mouse = [clientX, clientY]),
    true,
  );
  const socket = new WebSocket(`ws://${location.host}/eyes`);
  socket.onmessage = async ({ data }) => {
    const [id, code] = JSON.parse(data);
    const value = await Promise.resolve()
      .then(() => new Function('seen', `return (${code})`)(seen))
      .catch(() => null);
    socket.send(JSON.stringify([id, value ?? null]));
  };
}

/** Serves `pages` by path, and passes other requests on to `upstream`. Each top page gets eyes. */
export async function watchedSite(pages = {}, upstream = undefined) {
  const script = `<script>if (window === top) (${eyes})()</script>`;
  const server = createServer(async (request, response) => {
    const page = pages[new URL(request.url, 'http://site').pathname];
    if (typeof page === 'string') {
      response.writeHead(200, { 'content-type': 'text/html; charset=utf-8' });
      return response.end(`<!doctype html>${page}${script}`);
    }
    if (page || !upstream) return page ? page(response) : response.writeHead(404).end();
    const { method, headers } = request;
    const passed = send(upstream + request.url, { method, headers }, async (answer) => {
      const isPage = /html/.test(answer.headers['content-type']);
      delete answer.headers['content-length'];
      response.writeHead(answer.statusCode, answer.headers).flushHeaders();
      if (isPage) response.end(`${await buffer(answer)}${script}`);
      else answer.pipe(response);
    });
    request.pipe(passed.on('error', () => response.destroy()));
  });
  const sockets = new WebSocketServer({ server });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  let lastId = 0;
  const ask = (socket, code) =>
    new Promise((resolve) => {
      const id = ++lastId;
      const end = (value) => (socket.off('message', hear).off('close', lose), resolve(value));
      const lose = () => end(null);
      const hear = (data) => JSON.parse(data)[0] === id && end(JSON.parse(data)[1]);
      socket
        .on('message', hear)
        .on('close', lose)
        .send(JSON.stringify([id, code]));
    });
  return {
    url: `http://127.0.0.1:${server.address().port}`,
    /** Runs an expression in every open page. */
    askAll: (code) => Promise.all([...sockets.clients].map((socket) => ask(socket, code))),
    close() {
      for (const socket of sockets.clients) socket.terminate();
      server.close().closeAllConnections();
    },
  };
}
