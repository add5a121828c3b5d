import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { SMTPServer, type SMTPServerOptions } from 'smtp-server';
import { messageOf } from '../base/message-of';
import { TemporaryFolder } from '../base/files/temporary-folder';
import { UsageError } from '../base/usage-error';
import type { Workspace } from '../base/workspace';
import { makeCertificate } from './certificate';
import { LARGEST_MESSAGE } from './message';
import { parseMessage } from './parse';
import type { MailSource, Sink } from './source';

const TOO_LARGE = 'The message is over the limit of 25 MB';

const NO_DOMAIN = '@no-domain.invalid';

interface Connection {
  _parseAddressCommand(name: string, command: Buffer | string): unknown;
}

/** cron and sendmail write addresses such as <root>, for which the library has no option. */
function acceptBareAddresses(connection: Connection): void {
  if (Object.hasOwn(connection, '_parseAddressCommand')) return;
  const parse = connection._parseAddressCommand.bind(connection);
  connection._parseAddressCommand = (name, command) =>
    parse(
      name,
      String(command).replace(/^([^:]+:\s*)<?([^<>@\s]+)>?(?=\s|$)/, `$1<$2${NO_DOMAIN}>`),
    );
}

const asWritten = ({ address }: { address: string }): string => address.replace(NO_DOMAIN, '');

function createServer(sink: Sink, tls: SMTPServerOptions): SMTPServer {
  const server: SMTPServer = new SMTPServer({
    ...tls,
    ...{ lenientAddressParsing: true },
    onConnect(_, accept) {
      (server.connections as Set<Connection>).forEach(acceptBareAddresses);
      accept();
    },
    // An app may insist on signing in, or not offer to. Either is fine, since nothing is relayed.
    authOptional: true,
    allowInsecureAuth: true,
    onAuth: ({ username }, _, accept) => accept(null, { user: username ?? 'anyone' }),
    disableReverseLookup: true,
    size: LARGEST_MESSAGE,
    closeTimeout: 1,
    onData(stream, { envelope }, reply) {
      const recipients = envelope.rcptTo.map(asWritten);
      const from = envelope.mailFrom ? asWritten(envelope.mailFrom) : '';
      const chunks: Buffer[] = [];
      stream.on('data', (chunk: Buffer) => stream.sizeExceeded || chunks.push(chunk));
      stream.on('end', () => {
        const parsing = stream.sizeExceeded
          ? Promise.reject(new Error(TOO_LARGE))
          : parseMessage(Buffer.concat(chunks), { from, to: recipients });
        // The sender hears only afterwards, so what it has sent is in the inbox when it goes on.
        parsing.then(
          (received) => (sink.reserve().fill(received), reply()),
          (error: unknown) => {
            sink.reserve().explain(`to ${recipients.join(', ')}: refused (${messageOf(error)})`);
            reply(Object.assign(new Error(messageOf(error)), { responseCode: 552 }));
          },
        );
      });
    },
  });
  return server.on('error', () => {});
}

/** A server on loopback that keeps what it is sent, and passes nothing on. */
export async function captureSmtp(
  { port: wantedPort = 0, starttls = false }: { port?: number; starttls?: boolean },
  sink: Sink,
  workspace: Workspace,
): Promise<MailSource> {
  const folder = new TemporaryFolder(join(tmpdir(), 'specford-'));
  const { env, ...certificate } = await makeCertificate(folder.path, workspace);
  // An app that takes STARTTLS wherever it is offered would then refuse the certificate.
  const tls = { ...certificate, hideSTARTTLS: !starttls };
  const [ipv4, ipv6] = [createServer(sink, tls), createServer(sink, tls)];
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
    env: { ...env, SMTP_HOST: '127.0.0.1', SMTP_PORT: String(port) },
    sync: async () => {},
    async close() {
      await Promise.all(
        [ipv4, ipv6].map((server) => new Promise<void>((closed) => server.close(closed))),
      );
      folder.remove();
    },
  };
}
