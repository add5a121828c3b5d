import type { ServerResponse } from 'node:http';

const history: string[] = [];
const listeners = new Set<ServerResponse>();

const asEvent = (line: string): string => `data: ${JSON.stringify(line)}\n\n`;

/** Streams what has been said, and then each new line. */
export function joinChat(response: ServerResponse): void {
  response.writeHead(200, { 'content-type': 'text/event-stream' }).flushHeaders();
  for (const line of history) response.write(asEvent(line));
  listeners.add(response);
  response.on('close', () => listeners.delete(response));
}

export function say(line: string): void {
  if (history.push(line) > 100) history.shift();
  for (const listener of listeners) listener.write(asEvent(line));
}
