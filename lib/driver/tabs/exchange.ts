import { shorten } from '../../base/text/shorten';
import type { ArgsOf } from '../../bridge/calls';
import type { AnsweredRequest } from '../../bridge/routes';
import { CallFailure } from '../call-failure';
import type { Tab } from '../model/tab';
import { readBody } from '../network/bodies';
import { isStream } from '../protocol/request-events';
import type { Exchange } from '../network/request-log';
import { toExpression } from '../network/routes';
import type { Deadline } from '../waiting/deadline';

const RECHECK_INTERVAL = 40;
const MOST_SHOWN = 5;

async function responseBodyOf(
  { user, bidi }: Tab,
  deadline: Deadline,
  exchange: Exchange,
): Promise<string | undefined> {
  const { id, record, responseHeaders = {}, isStubbed } = exchange;
  const stub = isStubbed && user.network.stubBodies.get(record.url);
  if (stub) return Buffer.from(stub).toString();
  const { status = 0, method } = record;
  const isRedirect = status >= 300 && status < 400 && 'location' in responseHeaders;
  if (isRedirect || [204, 205].includes(status) || method === 'HEAD') return '';
  if (isStream(responseHeaders['content-type']) && !exchange.isComplete) return undefined;
  const stuck = `the response of ${record.url} had not ended`;
  for (;;) {
    const { isComplete } = exchange;
    const mayBeUnread =
      user.browser.traits.leavesUnreadResponsesOpen &&
      /no-store/i.test(responseHeaders['cache-control'] ?? '');
    const body =
      isComplete || mayBeUnread
        ? await deadline.race(readBody(bidi, id, 'response'), stuck)
        : undefined;
    if (body !== undefined || isComplete) return body;
    await deadline.race(
      user.changes.until(() => exchange.isComplete, RECHECK_INTERVAL),
      stuck,
    );
  }
}

/** Waits for the first matching request since a given one, and for its response. */
export async function awaitExchange(
  tab: Tab,
  deadline: Deadline,
  { pattern, since, needsBody }: ArgsOf<'exchange'>,
): Promise<AnsweredRequest> {
  const { network, changes } = tab.user;
  const expression = toExpression(pattern);
  const made = (): Exchange[] =>
    network.log.exchanges.filter(
      // An earlier request may have been reported late.
      ({ number, madeAt, isPreflight }) =>
        number >= since.number && !(madeAt && madeAt < (since.time ?? 0) - 1) && !isPreflight,
    );
  const find = (): Exchange | undefined => made().find(({ record }) => expression.test(record.url));
  const none = 'no such request had been made';
  // An endpoint reports a request only once it is sent, and it may have to wait for a connection.
  const isOnItsWay = (): boolean =>
    !tab.closed &&
    tab.requests.open.some(
      ({ url, startedAt }) => startedAt >= (tab.actions.starts.at(-1) ?? 0) && expression.test(url),
    );
  do await deadline.race(changes.until(find, deadline.wait), none);
  while (!find() && isOnItsWay());
  const exchange = find();
  if (!exchange) {
    const others = made().map(({ record }) => `  ${record.method} ${shorten(record.url, 200)}`);
    const details = others.length > 0 ? ['Made:', ...others.slice(0, MOST_SHOWN)] : [];
    throw new CallFailure(none, { waited: deadline.wait, details });
  }
  const { record } = exchange;
  // As with a page, a slow answer is waited for up to the test's timeout.
  await deadline.race(
    changes.until(
      () => record.status ?? record.error,
      needsBody ? deadline.timeLeft + 100 : deadline.wait,
    ),
    `the server had not answered ${record.url}`,
  );
  await exchange.bodyRead;
  const { status, error, ...request } = record;
  if (!exchange.bodyRead) request.body = '';
  if (!needsBody) return { request, status, error };
  if (!status) throw new CallFailure(`${record.method} ${record.url} failed (${error})`);
  const body = await responseBodyOf(tab, deadline, exchange);
  return { request, status, response: { headers: exchange.responseHeaders ?? {}, body } };
}
