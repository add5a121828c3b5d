import { once } from 'node:events';
import type { Agent, IncomingMessage } from 'node:http';
import type { RequestOptions } from 'node:https';
import { isLoopback } from './loopback';

/** The proxy that the environment names for an address. A socket goes the way of its page. */
export async function proxyFor(address: string | URL): Promise<string | undefined> {
  const url = new URL(String(address).replace(/^ws/, 'http'));
  if (isLoopback(url.hostname) || url.hostname.endsWith('.localhost')) return undefined;
  const { getProxyForUrl } = await import('proxy-from-env');
  return getProxyForUrl(url.href) || undefined;
}

export async function agentFor(address: string | URL): Promise<Agent | undefined> {
  const proxy = await proxyFor(address);
  if (!proxy) return undefined;
  const { ProxyAgent } = await import('proxy-agent');
  return new ProxyAgent({ getProxyForUrl: () => proxy });
}

export interface Outgoing {
  method?: string;
  headers: Record<string, string>;
  body?: string;
  /** In milliseconds. */
  timeout: number;
}

/** Sends a request by way of its proxy, if it has one. It follows no redirect. */
export async function responseOf(
  address: string | URL,
  { body, ...options }: RequestOptions & { body?: string | Uint8Array },
): Promise<IncomingMessage> {
  const url = new URL(address);
  const { request } = await (url.protocol === 'https:'
    ? import('node:https')
    : import('node:http'));
  const sent = request(url, { ...options, agent: (await agentFor(url)) ?? false });
  const [response] = (await once(sent.on('error', () => {}).end(body), 'response')) as [
    IncomingMessage,
  ];
  return response;
}

export async function statusOf(
  address: string | URL,
  { method, headers, body, timeout }: Outgoing,
): Promise<number> {
  const signal = AbortSignal.timeout(timeout);
  const response = await responseOf(address, { method, headers, body, signal });
  response.destroy();
  return response.statusCode ?? 0;
}
