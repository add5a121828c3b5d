export interface Session {
  name: string;
  tasks: { id: string; title: string; done: boolean }[];
}

const escape = (text: string): string =>
  text.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);

function page(title: string, content: string, session?: Session): string {
  const navigation = session
    ? `<nav><a href="/tasks">Tasks</a> <a href="/chat">Chat</a></nav> <span>Signed in as ${escape(session.name)}</span>`
    : '';
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width">
<title>${title}</title>
<link rel="stylesheet" href="/style.css">
<header><strong>Noticeboard</strong> ${navigation}</header>
<main><h1>${title}</h1>${content}</main>`;
}

export const signInPage = (problem = ''): string =>
  page(
    'Sign in',
    `${problem && `<p role="alert">${problem}</p>`}
    <form method="post" class="stacked">
      <label>Name <input name="name" required></label>
      <label>Password <input name="password" type="password" required></label>
      <button>Sign in</button>
    </form>`,
  );

export const contactPage = (): string =>
  page(
    'Contact us',
    `<form method="post" class="contact stacked">
      <label>Email <input name="email" type="email" required></label>
      <label>Topic <select name="topic"><option>Orders</option><option>Billing</option></select></label>
      <label>Comment <textarea name="comment" required></textarea></label>
      <button>Send</button>
    </form>`,
  );

export const thanksPage = (): string => page('Thank you', '<p>We will be in touch.</p>');

export function tasksPage(session: Session): string {
  const items = session.tasks.map(
    ({ id, title, done }) => `<li><form method="post">
      <input type="hidden" name="id" value="${id}">
      <label><input type="checkbox" name="done" onchange="this.form.submit()" ${done ? 'checked' : ''}> ${escape(title)}</label>
      <button name="remove" value="${id}" class="quiet">Remove</button>
    </form></li>`,
  );
  const left = session.tasks.filter(({ done }) => !done).length;
  const content = `<form method="post"><input name="title" aria-label="New task" placeholder="New task"><button>Add</button></form>
    <ul id="tasks">${items.join('')}</ul>
    <p id="left">${left ? `${left} left` : 'Nothing to do'}</p>`;
  return page('Tasks', content, session);
}

export const chatPage = (session: Session): string =>
  page(
    'Chat',
    `<ul id="messages"></ul>
    <form><input name="message" aria-label="Message" placeholder="Message" required><button>Send</button></form>
    <script>
      new EventSource('/chat/events').onmessage = ({ data }) => {
        messages.appendChild(document.createElement('li')).textContent = JSON.parse(data);
      };
      document.querySelector('form').onsubmit = (event) => {
        event.preventDefault();
        fetch('/chat', { method: 'POST', body: new URLSearchParams(new FormData(event.target)) });
        event.target.reset();
      };
    </script>`,
    session,
  );
