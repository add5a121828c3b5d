// The apps that the scenarios run against. It is started once, and no tool's time includes it.
import { createServer } from 'node:http';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { buildSync } from 'esbuild';
import sirv from 'sirv';

const todomvc = sirv(join(import.meta.dirname, 'node_modules/todomvc/examples'), {
  dev: true,
});
const cacheable = sirv(join(import.meta.dirname, 'node_modules/todomvc/examples'), {
  maxAge: 3600,
});
const [orders] = buildSync({
  entryPoints: [join(import.meta.dirname, 'apps/orders.jsx')],
  bundle: true,
  minify: true,
  jsx: 'automatic',
  write: false,
}).outputFiles;
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index)).join('');
const rooms = new Map();

const PAGES = {
  '/one': () =>
    `<h1>Hello</h1><button onclick="document.querySelector('h1').textContent = 'Clicked'">Go</button>`,
  '/orders': () => `<div id="root"></div><script src="/orders.js"></script>`,
  '/form': () =>
    times(
      200,
      (row) =>
        `<p><label>Field ${row} <input></label> <button>Save ${row}</button> <output id="saved-${row}"></output></p>`,
    ) +
    `<script>onclick = ({ target }) => { if (target.matches('button')) target.nextElementSibling.value = target.parentNode.querySelector('input').value }</script>`,
  // Ten elements a row.
  '/large': (query) =>
    `<table>${times(
      query.get('elements') / 10,
      (row) =>
        `<tr><td><span>Item ${row}</span><td><label>Amount ${row} <input value="${row}"></label><td><button>Order ${row}</button><td><a href="#${row}">Details</a>`,
    )}</table>`,
  '/chat':
    () => `<ul id="messages"></ul><form><label>Message <input></label><button>Send</button></form><script>
    const events = new EventSource('/events' + location.search);
    events.onopen = () => (document.title = 'Online');
    events.onmessage = ({ data }) => (messages.appendChild(document.createElement('li')).textContent = data);
    document.forms[0].onsubmit = (event) => {
      event.preventDefault();
      fetch('/say' + location.search, { method: 'POST', body: event.target[0].value });
      event.target.reset();
    };</script>`,
};

createServer(async (request, response) => {
  const { pathname, searchParams } = new URL(request.url, 'http://bench');
  const room = searchParams.get('room');
  if (PAGES[pathname]) {
    response
      .writeHead(200, { 'content-type': 'text/html' })
      .end(`<!doctype html>${PAGES[pathname](searchParams)}`);
  } else if (pathname === '/orders.js') {
    response.writeHead(200, { 'content-type': 'text/javascript' }).end(orders.contents);
  } else if (pathname === '/events') {
    response.writeHead(200, { 'content-type': 'text/event-stream' }).flushHeaders();
    rooms.set(room, [...(rooms.get(room) ?? []), response]);
  } else if (pathname === '/say') {
    const message = await text(request);
    // From 30 to 300 ms, evenly spread, and the same for every tool.
    const delay = 30 + ((Number(/\d+/.exec(message)) * 37) % 50) * (270 / 49);
    setTimeout(
      () => rooms.get(room).forEach((listener) => listener.write(`data: ${message}\n\n`)),
      delay,
    );
    response.writeHead(204).end();
  } else if (pathname.startsWith('/far/')) {
    request.url = request.url.slice('/far'.length);
    setTimeout(cacheable, 50, request, response);
  } else todomvc(request, response);
}).listen(0, '127.0.0.1', function () {
  console.log(`http://127.0.0.1:${this.address().port}`);
});
