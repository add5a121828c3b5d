import { once } from 'node:events';
import { WebSocket } from 'ws';
import { agentFor } from '../../base/proxy';
import type { Transport } from './connection';

export async function openSocket(
  url: string,
  lost = 'the browser ended',
  headers: Record<string, string> = {},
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
  socket.on('close', () => transport.onClose(lost));
  return transport;
}
