import type { Activity } from './activity';
import { host, type PageErrorFilter } from '../host';
import { Person } from './user-handle';

function isFatal(filter: PageErrorFilter | undefined, text: string): boolean {
  if (typeof filter === 'string') return text.includes(filter);
  if (filter instanceof RegExp) return text.search(filter) >= 0;
  if (typeof filter !== 'function') return filter === true;
  const [, name = 'Error', message = text] = /^(\w*Error): (.*)$/s.exec(text) ?? [];
  return filter(Object.assign(new Error(message), { name }));
}

/** Passes on what the pages have logged since the last time. */
export function relayConsole(activity: Activity | undefined): void {
  for (const { user, text, uncaught } of host.bridge.takeConsole()) {
    const person = Person.open.get(user);
    host.printConsole(person?.name ?? 'page', uncaught ? `Uncaught ${text}` : text);
    if (uncaught && activity && !activity.ended && isFatal(host.settings.failOnPageError, text)) {
      const whose = person?.isExtra ? `${person.name}'s page` : 'The page';
      activity.fail(new Error(`${whose} did not catch an error: ${text}`));
    }
  }
}
