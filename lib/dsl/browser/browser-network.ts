import { messageOf } from '../../base/message-of';
import { assertShape, flag, shape } from '../../base/shape';
import type { RequestRecord } from '../../bridge/records';
import type { AnsweredRequest, RouteAnswer, SentRequest } from '../../bridge/routes';
import { BadAnswer, routing } from '../calls/routing';
import { subjectOf } from '../calls/subject';
import { withBody, type PageRequest, type PageResponse } from './exchange';
import { fetchRealAnswer } from './real-answer';
import {
  toHandlersAnswer,
  toRouteRule,
  type RoutedRequest,
  type RouteHandler,
  type RouteOptions,
  type RouteResponse,
} from './route';
import { toRoutePattern } from './route-pattern';

const ACTION = shape(
  'a function that acts, such as () => $({ button: "Save" }).click()',
  (value) => typeof value === 'function',
);

const askingOf =
  (handler: RouteHandler, user: number) =>
  (request: SentRequest): RouteAnswer => {
    // Not enumerable, so that a request which a test has kept still compares as plain data.
    const fetch = { value: () => fetchRealAnswer(user, request) };
    const returned = handler(
      Object.defineProperty(withBody(request), 'fetch', fetch) as RoutedRequest,
    );
    try {
      return toHandlersAnswer(returned);
    } catch (error) {
      throw new BadAnswer(messageOf(error));
    }
  };

function causedBy(
  browser: BrowserNetwork,
  wanted: 'request' | 'response',
  given: string | RegExp,
  action: () => unknown,
): AnsweredRequest {
  const { tab } = subjectOf(browser);
  const pattern = toRoutePattern(given);
  assertShape(action, ACTION, 'The action');
  const what = `get the ${wanted} for ${String(given)}`;
  const needsBody = wanted === 'response';
  const since = tab.call(
    'watchRequests',
    { keepsResponses: needsBody },
    { what, isUnreported: true },
  );
  try {
    action();
    return tab.call('exchange', { pattern, since, needsBody }, { what });
  } finally {
    if (needsBody) tab.tell('unwatchResponses', {});
  }
}

/** The part of a browser that concerns its user's requests. */
export class BrowserNetwork {
  /**
   * Answers this user's matching requests without their server. The latest route wins.
   * @example
   * browser.route('/api/items', { json: [] });
   * browser.route('/api/orders', ({ json }) => ({ json: { id: 7, ...json } }), { method: 'POST' });
   */
  route(
    pattern: string | RegExp,
    response: RouteResponse | RouteHandler,
    options: RouteOptions = {},
  ): void {
    const { tab } = subjectOf(this);
    const rule = toRouteRule(pattern, response, options);
    const user = tab.user.ensureOpen();
    const id = routing.add({
      user,
      name: String(pattern),
      origin: new Error(),
      handle: typeof response === 'function' ? askingOf(response, user) : undefined,
    });
    tab.call('route', { ...rule, id }, { what: `route ${String(pattern)}` });
  }

  /** Removes the routes that were set with this pattern. */
  unroute(pattern: string | RegExp): void {
    const what = `unroute ${String(pattern)}`;
    subjectOf(this).tab.call('unroute', { pattern: toRoutePattern(pattern) }, { what });
  }

  /** The requests that this user's pages have made so far, oldest first. */
  get requests(): RequestRecord[] {
    return subjectOf(this).tab.call(
      'requests',
      {},
      { what: 'read the requests', isUnreported: true },
    );
  }

  /**
   * Runs an action, and gives the first matching request that follows, with the `status` of its
   * response if one came within the wait.
   * @example browser.request('/api/orders', () => $({ button: 'Order' }).click()).json.tea.should.equal(2);
   */
  request(pattern: string | RegExp, action: () => unknown): PageRequest & { status?: number } {
    const { request, status } = causedBy(this, 'request', pattern, action);
    return Object.assign(withBody(request), { status });
  }

  /**
   * Runs an action, and gives the response to the first matching request that follows.
   * @example const { id } = browser.response('/api/orders', () => $({ button: 'Order' }).click()).json;
   */
  response(pattern: string | RegExp, action: () => unknown): PageResponse {
    const { request, response, status = 0 } = causedBy(this, 'response', pattern, action);
    return Object.assign(withBody({ ...request, ...response, body: response?.body }), { status });
  }

  /**
   * Cuts this user off from the network, or with `false` connects them again.
   * @example browser.setOffline(true);
   */
  setOffline(offline = true): void {
    assertShape(offline, flag, 'The argument of setOffline');
    const what = offline ? 'go offline' : 'go online';
    subjectOf(this).tab.call('setOffline', { offline }, { what });
  }
}
