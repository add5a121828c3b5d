import type { Protocol } from './bidi';

export const bytesText = (bytes: Protocol.Network.BytesValue): string =>
  bytes.type === 'string' ? bytes.value : Buffer.from(bytes.value, 'base64').toString();

export const toHeaders = (headers: Record<string, string>): Protocol.Network.Header[] =>
  Object.entries(headers).map(([name, value]) => ({ name, value: { type: 'string', value } }));
