import type { TracedRequest } from '../../../bridge/trace';
import { outcomeOf } from '../../request-outcome';
import type { Trace } from '../../trace';
import { element } from '../element';
import type { ColourOf } from '../steps';
import { textAt } from './resources';

function pretty(body: string): string {
  try {
    // Parsing would round a long number.
    return /\d{16}/.test(body) ? body : JSON.stringify(JSON.parse(body), null, 2);
  } catch {
    return body;
  }
}

function requestView(
  { method, url, status, error, sent, received }: TracedRequest,
  who: HTMLElement | false,
): HTMLElement {
  const hasFailed = !!error || (status ?? 0) >= 400;
  const summary = element(
    'summary',
    {},
    who,
    element('b', { class: hasFailed ? 'bad' : '' }, outcomeOf({ status, error })),
    ` ${method} ${url.slice(0, 300)}`,
  );
  const view = element('details', {}, summary);
  view.addEventListener(
    'toggle',
    async () => {
      for (const [heading, reference] of Object.entries({ Sent: sent, Received: received })) {
        const body = await textAt(reference);
        if (body)
          view.append(element('p', { class: 'soft' }, heading), element('pre', {}, pretty(body)));
      }
      if (view.children.length === 1)
        view.append(element('p', { class: 'soft' }, 'No body was kept.'));
    },
    { once: true },
  );
  return view;
}

/** The console and the requests. `show` hides what is still to come, and picks out what came in one step. */
export function logsView(
  trace: Trace,
  colourOf: ColourOf | undefined,
): { view: HTMLElement; show(from: number, to: number): void } {
  const who = (user: string): HTMLElement | false =>
    !!colourOf && element('span', { class: `user ${colourOf(user)}` }, user);
  const panels = Object.entries({
    Console: trace.console.map(({ user, at, level, text }) => ({
      at,
      row: element(
        'li',
        { class: level === 'error' ? 'bad' : '' },
        who(user),
        `[${level}] ${text.slice(0, 2000)}`,
      ),
    })),
    Requests: trace.requests.map((request) => ({
      at: request.at,
      row: element('li', {}, requestView(request, who(request.user))),
    })),
  }).map(([name, rows]) => {
    const count = element('span', { class: 'soft' });
    const list = element(
      'ul',
      { tabindex: '0', 'aria-label': name },
      ...rows.map(({ row }) => row),
    );
    return {
      rows,
      count,
      list,
      view: element(
        'div',
        { class: name.toLowerCase() },
        element('h3', {}, `${name} `, count),
        list,
      ),
    };
  });
  return {
    view: element('div', { class: 'logs' }, ...panels.map(({ view }) => view)),
    show(from, to) {
      for (const { rows, count, list } of panels) {
        for (const { at, row } of rows) {
          row.hidden = at >= to;
          row.classList.toggle('now', at >= from);
        }
        const shown = rows.filter(({ at }) => at < to);
        count.textContent = `${shown.filter(({ at }) => at >= from).length} in this step, ${shown.length} so far`;
        list.hidden = shown.length === 0;
        list.scrollTop = list.scrollHeight;
      }
    },
  };
}
