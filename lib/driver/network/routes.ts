import { setTimeout as delay } from 'node:timers/promises';
import type { RouteAnswer, RouteRule, SentRequest } from '../../bridge/routes';
import type { Exchange } from './request-log';

const MOST_PAUSES_KEPT = 5000;

export interface Route extends RouteRule {
  expression: RegExp;
  /** The number of the first request that it is answerable for. */
  since: number;
  /** Requests that had begun by then, and had not been reported yet. */
  excused: Set<string>;
}

/** The test thread, which has the handlers and hears of a route that did not apply. */
export interface RouteOwner {
  ask(route: number, request: SentRequest): Promise<RouteAnswer>;
  missed(route: number, reason: string): void;
}

export const toExpression = ({ source, flags }: RouteRule['pattern']): RegExp =>
  new RegExp(source, flags);

/** A socket's address matches with either of its schemes. */
const spellingsOf = (url: string, isSocket: boolean): string[] =>
  isSocket ? [url.replace(/^http/, 'ws'), url.replace(/^ws/, 'http')] : [url];

const keyOf = (method: string, url: string): string => `${method} ${url.split('#')[0]}`;

/** One user's routes, the latest first. */
export class Routes {
  owner: RouteOwner | undefined;
  private routes: Route[] = [];
  /** How often each request has been paused without its response having come since. */
  private readonly pauses = new Map<string, number>();

  get patterns(): RouteRule['pattern'][] {
    return this.routes.map(({ pattern }) => pattern);
  }

  /** A route for only some requests is laid over the others of its pattern. Any other replaces them. */
  add(rule: RouteRule): Route {
    if (rule.times === undefined) this.remove(rule.pattern, rule.method);
    const expression = toExpression(rule.pattern);
    const route = { ...rule, expression, since: Infinity, excused: new Set<string>() };
    this.routes.unshift(route);
    return route;
  }

  remove(pattern: RouteRule['pattern'], method?: string): void {
    const expression = String(toExpression(pattern));
    this.routes = this.routes.filter(
      (route) => String(route.expression) !== expression || (!!method && route.method !== method),
    );
  }

  matching(method: string, url: string, isSocket = false): Route[] {
    return this.routes.filter(
      (route) =>
        route.times !== 0 &&
        (route.method ?? method) === method &&
        spellingsOf(url, isSocket).some((spelling) => route.expression.test(spelling)),
    );
  }

  /** The answer of the latest of these routes that has one. */
  async answer(routes: Route[], request: () => Promise<SentRequest>): Promise<RouteAnswer> {
    for (const route of routes) {
      if (route.times === 0) continue;
      if (route.times) route.times--;
      const answer = route.answer ?? (await this.owner?.ask(route.id, await request()));
      const wait = answer?.delay ?? route.delay;
      if (wait) await delay(wait);
      if (answer && answer.does !== 'pass') return answer;
    }
    return { does: 'pass' };
  }

  notePause(method: string, url: string): void {
    if (this.pauses.size > MOST_PAUSES_KEPT) this.pauses.delete(this.pauses.keys().next().value!);
    const key = keyOf(method, url);
    this.pauses.set(key, (this.pauses.get(key) ?? 0) + 1);
  }

  /** Reports a response that a route should have had a say in, and had none. */
  checkApplied({ id, record: { method, url }, number, isSocket, isStubbed }: Exchange): void {
    const key = keyOf(method, url);
    const pauses = this.pauses.get(key) ?? 0;
    if (pauses > 1) this.pauses.set(key, pauses - 1);
    else this.pauses.delete(key);
    if (pauses > 0 || isStubbed) return;
    const route = this.matching(method, url, isSocket).find(
      ({ since, excused }) => since <= number && !excused.has(id),
    );
    if (route) this.reportMiss(route, `${method} ${url}`);
  }

  /** For requests that nothing is known of, and so that any route may have matched. */
  reportAllMissed(requests: string, why: string): void {
    const route = this.routes.find(({ times }) => times !== 0);
    if (route) this.reportMiss(route, requests, why);
  }

  reportMiss(
    { id }: Route,
    request: string,
    why = 'the browser gave no chance to, as when a service worker answers',
  ): void {
    this.owner?.missed(id, `${request}: ${why}`);
  }
}
