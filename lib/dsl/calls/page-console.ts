import type { PageError } from '../../bridge/records';
import { host, type PageErrorFilter } from '../host';
import type { RunningTest } from './running-test';
import { UserHandle } from './user-handle';

/** A page's error as one of this process, whose stack is its place in the page. */
export function toError({ text, place }: PageError): Error {
  const [, name = 'Error', message = text] = /^(\w*Error): (.*)$/s.exec(text) ?? [];
  const stack = `${name}: ${message}${place ? `\n    at ${place}` : ''}`;
  return Object.assign(new Error(message), { name, stack });
}

function isFatal(filter: PageErrorFilter | undefined, text: string): boolean {
  if (typeof filter === 'string') return text.includes(filter);
  if (filter instanceof RegExp) return text.search(filter) >= 0;
  if (typeof filter !== 'function') return filter === true;
  return filter(toError({ text }));
}

/** Passes on what the pages have logged since the last time. */
export function relayConsole(running: RunningTest | undefined): void {
  const notices = host.bridge.takeConsole();
  for (const notice of notices) if ('secret' in notice) host.keepSecret(notice.secret);
  for (const { user: id, text, uncaught } of notices.filter((notice) => 'text' in notice)) {
    const user = UserHandle.open.get(id);
    host.printConsole(user?.name ?? 'page', uncaught ? `Uncaught ${text}` : text);
    if (uncaught && running && !running.ended && isFatal(host.settings.failOnPageError, text)) {
      const whose = user?.isExtra ? `${user.name}'s page` : 'The page';
      running.fail(new Error(`${whose} did not catch an error: ${text}`));
    }
  }
}
