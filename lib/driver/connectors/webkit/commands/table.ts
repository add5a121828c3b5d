import type { Method, ParamsOf } from '../../../protocol/bidi';
import type { WebKit } from '../browser';
import type { User } from '../user';

/** BiDi's commands, as far as WebKit can follow them. Any other is an unknown command. */
export type Commands = { [M in Method]?: (params: ParamsOf<M>, browser: WebKit) => unknown };

/** The driver names one user at a time. */
export const userOf = (browser: WebKit, { userContexts }: { userContexts?: string[] }): User =>
  browser.user(userContexts?.[0]);
