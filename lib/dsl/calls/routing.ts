import { queueMicrotask } from '../../base/clock';
import { messageOf } from '../../base/message-of';
import type { RouteAnswer, RouteNotice, SentRequest } from '../../bridge/routes';
import { host } from '../host';
import { RunningTest } from './running-test';
import { tellDriver } from './driver';

interface KnownRoute {
  /** The number of its user. */
  user: number;
  /** Its pattern, for messages. */
  name: string;
  /** Holds the stack of the call that set it. */
  origin: Error;
  handle?(request: SentRequest): RouteAnswer;
}

const routes = new Map<number, KnownRoute>();
let lastId = 0;

/** The test thread's side of the routes. */
export const routing = {
  /** Set while a handler runs. */
  isHandling: false,
  /** The latest running test that a route has failed. Its calls need not go on. */
  failed: undefined as RunningTest | undefined,

  get isInUse(): boolean {
    return routes.size > 0;
  },

  add(route: KnownRoute): number {
    host.bridge.onRouteNotice = receive;
    routes.set(++lastId, route);
    return lastId;
  },

  forgetUser(user: number): void {
    for (const [id, route] of routes) if (route.user === user) routes.delete(id);
  },
};

function fail(error: unknown, { origin }: KnownRoute, isThrownByHandler = false): void {
  const failure = error instanceof Error ? error : new Error(messageOf(error));
  // Any other stack is that of whatever call the test happened to be in.
  if (!isThrownByHandler || failure !== error)
    failure.stack = `${failure.name}: ${failure.message}\n${origin.stack?.replace(/^.*\n/, '')}`;
  routing.failed = RunningTest.current;
  if (RunningTest.current) return RunningTest.current.fail(failure);
  // Between tests, it is reported as any stray error is.
  queueMicrotask(() => {
    throw failure;
  });
}

function answerFor(route: KnownRoute | undefined, request: SentRequest): RouteAnswer {
  if (!route?.handle) return { does: 'abort' };
  routing.isHandling = true;
  try {
    return route.handle(request);
  } catch (error) {
    fail(error, route, !(error instanceof BadAnswer));
    return { does: 'abort' };
  } finally {
    routing.isHandling = false;
  }
}

/** What a handler returned is no answer. */
export class BadAnswer extends TypeError {}

function receive(notice: RouteNotice): void {
  const route = routes.get(notice.route);
  if (notice.is === 'question') {
    const answer = answerFor(route, notice.request);
    tellDriver('answerRoute', { question: notice.question, answer });
  } else if (route) {
    fail(new Error(`The route ${route.name} did not apply to ${notice.reason}.`), route);
  }
}
