// undici hangs up on a `100 Continue`, which some servers send unasked and browsers pass over.
// It passes over a 102, so it is shown that.
import { subscribe } from 'node:diagnostics_channel';
import type { Socket } from 'node:net';

const INTERIM_ANSWERS = /^(HTTP\/1\.[01] 1\d\d.*?(\r?\n\r?\n|$))*/s;
const LAST_DIGIT_OF_100 = /(?<=(^|\n\r?\n)HTTP\/1\.[01] 10)0/g;
const STATUS_LENGTH = 'HTTP/1.1 200'.length;

subscribe('undici:client:connected', (message) => {
  const { socket } = message as { socket: Socket };
  const read = socket.read.bind(socket) as (size?: number) => Buffer | null;
  let received = '';
  socket.read = (size) => {
    const chunk = read(size);
    if (!chunk) return chunk;
    const start = received.length;
    received += chunk.toString('latin1');
    const interim = INTERIM_ANSWERS.exec(received)?.[0] ?? '';
    for (const { index } of interim.matchAll(LAST_DIGIT_OF_100))
      if (index >= start) chunk.write('2', index - start);
    if (received.length - interim.length >= STATUS_LENGTH) socket.read = read;
    return chunk;
  };
});
