import type { Method, ParamsOf } from '../../../protocol/bidi';
import type { WebKit } from '../browser';

/** BiDi's commands, as far as WebKit can follow them. Any other is an unknown command. */
export type Commands = { [M in Method]?: (params: ParamsOf<M>, browser: WebKit) => unknown };
