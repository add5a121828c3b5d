import { once } from 'node:events';
import { WebSocket } from 'ws';
import { agentFor } from '../../base/proxy';
import type { Transport } from './connection';

interface SocketOptions {
  headers?: Record<string, string>;
  /** For a peer that sends nothing more until its last packet is acknowledged, 40 ms later. */
  acknowledgesAtOnce?: boolean;
}

export async function openSocket(
  url: string,
  { headers = {}, acknowledgesAtOnce }: SocketOptions,
): Promise<Transport> {
  const socket = new WebSocket(url, {
    headers,
    agent: await agentFor(url),
    handshakeTimeout: 10_000,
    perMessageDeflate: false,
    maxPayload: 256 * 2 ** 20,
  });
  const transport: Transport = {
    send: (message) => socket.send(JSON.stringify(message)),
    onMessage: () => {},
    onClose: () => {},
  };
  await once(socket, 'open');
  socket.on('error', () => {});
  socket.on('message', (data: Buffer) =>
    transport.onMessage(JSON.parse(data.toString()) as object),
  );
  // Node cannot ask TCP for a quick acknowledgement, but any frame carries one.
  if (acknowledgesAtOnce) socket.on('message', () => socket.pong());
  socket.on('close', () => transport.onClose('the browser ended'));
  return transport;
}
