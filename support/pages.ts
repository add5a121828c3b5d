import { mayTakeDown, notices } from './notices';

export interface Session {
  name: string;
  tasks: { id: string; title: string; done: boolean }[];
}

const escape = (text: string): string =>
  text.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);

function page(title: string, content: string, session?: Session): string {
  const navigation = session
    ? `<button class="menu" aria-expanded="false" onclick="this.ariaExpanded = this.ariaExpanded !== 'true'">Menu</button>
      <nav><a href="/tasks">Tasks</a> <a href="/chat">Chat</a> <a href="/notices">Notices</a></nav>
      <span>Signed in as ${escape(session.name)}</span>`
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

export const signUpPage = (problem = ''): string =>
  page(
    'Sign up',
    `${problem && `<p role="alert">${problem}</p>`}
    <form method="post" class="stacked">
      <label>Name <input name="name" required></label>
      <label>Email <input name="email" type="email" required></label>
      <button>Sign up</button>
    </form>`,
  );

export const checkMailPage = (): string =>
  page('Check your mail', '<p>We have sent you a link.</p>');

export function noticesPage(session: Session, pinned: number): string {
  const rows = notices.map(
    (
      notice,
    ) => `<tr><td>#${notice.id}</td><td>${escape(notice.words)}</td><td>${escape(notice.author)}</td>
      <td>${mayTakeDown(session.name, notice) ? `<form method="post"><button name="remove" value="${notice.id}" class="quiet">Take down</button></form>` : ''}</td></tr>`,
  );
  const content = `${pinned ? `<p role="status">Notice #${pinned} was pinned.</p>` : ''}
    <form method="post"><input name="words" aria-label="New notice" placeholder="New notice" required><button>Pin</button></form>
    <table aria-label="Notices">${rows.join('')}</table>`;
  return page('Notices', content, session);
}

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
