import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { SMTPServer } from 'smtp-server';
import { messageOf } from '../base/message-of';
import { UsageError } from '../base/usage-error';
import { LARGEST_MESSAGE } from './message';
import { parseMessage } from './parse';
import type { MailSource, Sink } from './source';

const TOO_LARGE = 'The message is over the limit of 25 MB';

function createServer(sink: Sink): SMTPServer {
  return new SMTPServer({
    // An app may insist on signing in, or not offer to. Either is fine, since nothing is relayed.
    authOptional: true,
    allowInsecureAuth: true,
    onAuth: ({ username }, _, accept) => accept(null, { user: username ?? 'anyone' }),
    disabledCommands: ['STARTTLS'],
    disableReverseLookup: true,
    size: LARGEST_MESSAGE,
    closeTimeout: 1,
    onData(stream, { envelope }, reply) {
      const recipients = envelope.rcptTo.map(({ address }) => address);
      const chunks: Buffer[] = [];
      stream.on('data', (chunk: Buffer) => stream.sizeExceeded || chunks.push(chunk));
      stream.on('end', () => {
        const parsing = stream.sizeExceeded
          ? Promise.reject(new Error(TOO_LARGE))
          : parseMessage(Buffer.concat(chunks), recipients);
        // The sender hears only afterwards, so what it has sent is in the inbox when it goes on.
        parsing.then(
          (received) => (sink.receive(received), reply()),
          (error: unknown) => {
            sink.refuse(`to ${recipients.join(', ')}: refused (${messageOf(error)})`);
            reply(Object.assign(new Error(messageOf(error)), { responseCode: 552 }));
          },
        );
      });
    },
  }).on('error', () => {});
}

/** A server on loopback that keeps what it is sent, and passes nothing on. */
export async function captureSmtp(wantedPort: number, sink: Sink): Promise<MailSource> {
  const [ipv4, ipv6] = [createServer(sink), createServer(sink)];
  try {
    await once(ipv4.listen(wantedPort, '127.0.0.1'), 'listening');
  } catch (error) {
    throw new UsageError(
      `config.mail.smtp: cannot listen on port ${wantedPort} (${messageOf(error)}).`,
    );
  }
  const { port } = ipv4.server.address() as AddressInfo;
  // "localhost" may mean this one, where the machine has it.
  await once(ipv6.listen(port, '::1'), 'listening').catch(() => {});
  return {
    env: { SMTP_HOST: '127.0.0.1', SMTP_PORT: String(port) },
    sync: async () => {},
    close: async () =>
      void (await Promise.all(
        [ipv4, ipv6].map((server) => new Promise<void>((closed) => server.close(closed))),
      )),
  };
}
