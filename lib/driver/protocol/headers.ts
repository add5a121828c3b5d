import type { Protocol } from './bidi';

export const bytesText = (bytes: Protocol.Network.BytesValue): string =>
  bytes.type === 'string' ? bytes.value : Buffer.from(bytes.value, 'base64').toString();

/** Set-Cookie has a line for each cookie. */
export const toHeaders = (headers: Record<string, string>): Protocol.Network.Header[] =>
  Object.entries(headers).flatMap(([name, lines]) =>
    lines.split('\n').map((value) => ({ name, value: { type: 'string' as const, value } })),
  );

/** By lower-case name. A response can repeat one, and a request's list can hold one twice. */
export function fromHeaders(headers: Protocol.Network.Header[]): Record<string, string> {
  const values = new Map<string, Set<string>>();
  for (const { name, value } of headers) {
    const key = name.toLowerCase();
    values.set(key, (values.get(key) ?? new Set<string>()).add(bytesText(value)));
  }
  return Object.fromEntries(
    Array.from(values, ([name, all]) => [name, [...all].join(name === 'set-cookie' ? '\n' : ', ')]),
  );
}
