// The example app: sign-up, sign-in, a list of tasks, notices, a live chat and a contact form.
// Run it with PORT set, or on 3000.
import { randomUUID } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { joinChat, say } from './chat';
import { sendConfirmation, sendEnquiry } from './mail';
import { pin, takeDown } from './notices';
import {
  chatPage,
  checkMailPage,
  contactPage,
  noticesPage,
  signInPage,
  signUpPage,
  tasksPage,
  thanksPage,
  type Session,
} from './pages';

const port = Number(process.env.PORT ?? 3000);
const origin = `http://127.0.0.1:${port}`;
const PASSWORD = 'open sesame';
const sessions = new Map<string, Session>();
/** The name of each account that is still to be confirmed, by its token. */
const unconfirmed = new Map<string, string>();

/** A page, a redirect, or nothing when the route has answered by itself. */
type Outcome = string | { to: string } | void;

interface Exchange {
  query: URLSearchParams;
  form: URLSearchParams;
  response: ServerResponse;
}

function signIn(name: string, response: ServerResponse): Outcome {
  const id = randomUUID();
  sessions.set(id, { name, tasks: [] });
  response.setHeader('set-cookie', `session=${id}; HttpOnly; Path=/; SameSite=Lax`);
  return { to: '/tasks' };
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
    return signIn(name, response);
  },
  'GET /sign-up': () => signUpPage(),
  'POST /sign-up': async ({ form }) => {
    const [name, token] = [form.get('name')?.trim(), randomUUID()];
    if (!name || name === 'Admin') return signUpPage('That name is taken.');
    unconfirmed.set(token, name);
    await sendConfirmation(form.get('email') ?? '', token, origin);
    return checkMailPage();
  },
  'GET /confirm': ({ query, response }) => {
    const name = unconfirmed.get(query.get('token') ?? '');
    return name ? signIn(name, response) : signUpPage('That link is not known.');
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
  'GET /notices': ({ query }, session) => noticesPage(session, Number(query.get('pinned'))),
  'POST /notices': ({ form }, { name }) => {
    const words = form.get('words')?.trim();
    takeDown(name, Number(form.get('remove')));
    return { to: words ? `/notices?pinned=${pin(name, words)}` : '/notices' };
  },
  'GET /chat': (_, session) => chatPage(session),
  'GET /chat/events': ({ response }) => joinChat(response),
  'POST /chat': ({ form, response }, { name }) => {
    say(`${name}: ${form.get('message') ?? ''}`);
    response.writeHead(204).end();
  },
};

async function answer(request: IncomingMessage, response: ServerResponse): Promise<void> {
  const [path, search] = request.url?.split('?') ?? [];
  const route = `${request.method} ${path}`;
  const exchange = {
    query: new URLSearchParams(search),
    form: new URLSearchParams(await text(request)),
    response,
  };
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
