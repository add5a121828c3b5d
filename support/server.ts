// The example app: sign-in, a list of tasks, a live chat and a contact form.
// Run it with PORT set, or on 3000.
import { randomUUID } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { joinChat, say } from './chat';
import { sendEnquiry } from './contact';
import { chatPage, contactPage, signInPage, tasksPage, thanksPage, type Session } from './pages';

const port = Number(process.env.PORT ?? 3000);
const origin = `http://127.0.0.1:${port}`;
const PASSWORD = 'open sesame';
const sessions = new Map<string, Session>();

/** A page, a redirect, or nothing when the route has answered by itself. */
type Outcome = string | { to: string } | void;

interface Exchange {
  form: URLSearchParams;
  response: ServerResponse;
}

const forAnyone: Record<string, (exchange: Exchange) => Outcome | Promise<Outcome>> = {
  'GET /style.css': ({ response }) => {
    response
      .writeHead(200, { 'content-type': 'text/css' })
      .end(readFileSync(join(__dirname, 'style.css')));
  },
  'GET /contact': () => contactPage(),
  'POST /contact': ({ form }) => sendEnquiry(form, origin).then(() => ({ to: '/thanks' })),
  'GET /thanks': () => thanksPage(),
  'GET /sign-in': () => signInPage(),
  'POST /sign-in': ({ form, response }) => {
    const name = form.get('name')?.trim();
    if (!name || form.get('password') !== PASSWORD)
      return signInPage('That did not match. Try again.');
    const id = randomUUID();
    sessions.set(id, { name, tasks: [] });
    response.setHeader('set-cookie', `session=${id}; HttpOnly; Path=/; SameSite=Lax`);
    return { to: '/tasks' };
  },
};

const forMembers: Record<string, (exchange: Exchange, session: Session) => Outcome> = {
  'GET /': () => ({ to: '/tasks' }),
  'GET /tasks': (_, session) => tasksPage(session),
  'POST /tasks': ({ form }, session) => {
    const title = form.get('title')?.trim();
    if (title) session.tasks.push({ id: randomUUID(), title, done: false });
    const toggled = session.tasks.find(({ id }) => id === form.get('id'));
    if (toggled) toggled.done = form.has('done');
    session.tasks = session.tasks.filter(({ id }) => id !== form.get('remove'));
    return { to: '/tasks' };
  },
  'GET /chat': (_, session) => chatPage(session),
  'GET /chat/events': ({ response }) => joinChat(response),
  'POST /chat': ({ form, response }, { name }) => {
    say(`${name}: ${form.get('message') ?? ''}`);
    response.writeHead(204).end();
  },
};

async function answer(request: IncomingMessage, response: ServerResponse): Promise<void> {
  const route = `${request.method} ${request.url?.split('?')[0]}`;
  const exchange = { form: new URLSearchParams(await text(request)), response };
  const session = sessions.get(/session=([\w-]+)/.exec(request.headers.cookie ?? '')?.[1] ?? '');
  const [open, closed] = [forAnyone[route], forMembers[route]];
  if (!open && !closed) return void response.writeHead(404).end('Not found');
  const outcome = open
    ? await open(exchange)
    : session
      ? closed?.(exchange, session)
      : { to: '/sign-in' };
  if (typeof outcome === 'string')
    response.writeHead(200, { 'content-type': 'text/html; charset=utf-8' }).end(outcome);
  else if (outcome) response.writeHead(303, { location: outcome.to }).end();
}

createServer(
  (request, response) => void answer(request, response).catch(() => response.destroy()),
).listen(port, '127.0.0.1', () => {
  console.log(`The example app is at ${origin}`);
});
