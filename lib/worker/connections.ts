import { subscribe } from 'node:diagnostics_channel';
import type { ClientRequest } from 'node:http';

interface FetchRequest {
  upgrade: string | null;
  reset: boolean | null;
}

/**
 * Has `fetch` and Node's default agents use each connection once. A blocked thread does not hear
 * that a server has closed an idle one, and would send its next request there.
 */
export function keepNoIdleConnections(): void {
  subscribe('undici:request:create', (message) => {
    const { request } = message as { request: FetchRequest };
    if (!request.upgrade) request.reset ??= true;
  });
  subscribe('http.client.response.finish', (message) => {
    const { request } = message as { request: ClientRequest & { agent?: object } };
    const { globalAgent } = require(
      request.protocol === 'https:' ? 'node:https' : 'node:http',
    ) as typeof import('node:http');
    if (request.agent === globalAgent) request.shouldKeepAlive = false;
  });
}
