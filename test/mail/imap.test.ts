import { once } from 'node:events';
import { readdirSync, renameSync, writeFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { startDovecot } from '../support/dovecot';
import { expectExit, project, requireCommands } from '../support/project';

const waitingFor = (subject, time = 20_000) =>
  `feature('F', ({ inbox }) => it('t', () => { console.log('waiting', inbox.address()); console.log('got', inbox.waitFor({ subject: '${subject}' }, { for: ${time} }).text); }));`;

describe('The IMAP inbox', () => {
  let server;
  let delivered = 0;
  before(async function () {
    server = await startDovecot(requireCommands(this, 'dovecot', 'openssl')[0]);
  });
  after(() => server?.stop());

  function deliver(subject, body = 'caf=E9') {
    const name = `${++delivered}.test`;
    const headers = `From: a@example.test\nTo: ann@example.test\nSubject: ${subject}\nContent-Type: text/plain; charset=iso-8859-1\nContent-Transfer-Encoding: quoted-printable`;
    writeFileSync(join(server.maildir, 'tmp', name), `${headers}\n\n${body}\n`, { mode: 0o666 });
    renameSync(join(server.maildir, 'tmp', name), join(server.maildir, 'new', name));
  }

  function startWith(imap, source, env = { NODE_EXTRA_CA_CERTS: server.certificate }) {
    const config = {
      mail: {
        imap: {
          host: 'localhost',
          port: server.tlsPort,
          user: 'ann@example.test',
          password: 'right',
          ...imap,
        },
      },
    };
    return project({
      'env.js': `exports.config = ${JSON.stringify(config)}`,
      'features/a.js': source,
    }).start([], env);
  }

  it('reads new mail over TLS, and changes nothing', async () => {
    deliver('Hello', 'old');
    const run = startWith({}, waitingFor('Hello'));
    await run.until(/waiting ann\+\w{12}@example\.test/);
    deliver('Hello');
    expectExit(await run.ended, 0).stdout.should.contain('got café');
    const files = ['new', 'cur'].flatMap((name) => readdirSync(join(server.maildir, name)));
    files.should.have.length(2);
    files.join().should.not.match(/:2,[A-Z]/);
  });

  it('refuses a certificate that it cannot verify', async () => {
    expectExit(await startWith({}, waitingFor('x'), {}).ended, 2).stderr.should.match(
      /^config\.mail\.imap: .*self.signed certificate/,
    );
  });

  it('names a wrong password without showing it, and a missing mailbox', async () => {
    const { stderr } = expectExit(
      await startWith({ password: 'hunter2' }, waitingFor('x')).ended,
      2,
    );
    stderr.should.contain('refused the password of ann@example.test').and.not.contain('hunter2');
    expectExit(
      await startWith({ mailbox: 'Nowhere' }, waitingFor('x')).ended,
      2,
    ).stderr.should.contain('could not open the mailbox Nowhere');
  });

  it('refuses a message over 25 MB', async () => {
    const run = startWith({}, waitingFor('Huge', 4000));
    await run.until(/waiting/);
    deliver('Huge', `${'x'.repeat(99)}\n`.repeat(270_000));
    expectExit(await run.ended, 1).stdout.should.match(
      /What did arrive:\n\s+a message of 26 MB: refused/,
    );
  });

  describe('through a connection that drops', () => {
    let relay;
    const sockets = new Set();
    const drop = () => sockets.forEach((socket) => socket.destroy());
    beforeEach(async () => {
      relay = createServer((client) => {
        const upstream = connect(server.plainPort, '127.0.0.1');
        for (const socket of [client, upstream]) sockets.add(socket.on('error', () => {}));
        client.pipe(upstream).pipe(client);
      });
      await once(relay.listen(0, '127.0.0.1'), 'listening');
    });
    afterEach(() => (relay.close(), drop()));
    const throughRelay = (source) =>
      startWith({ host: '127.0.0.1', port: relay.address().port, secure: false }, source);

    it('connects again, and misses nothing', async () => {
      const run = throughRelay(waitingFor('During'));
      await run.until(/waiting/);
      drop();
      deliver('During');
      expectExit(await run.ended, 0);
    });

    it('says so when the server stays away', async () => {
      const run = throughRelay(waitingFor('Never', 2000));
      await run.until(/waiting/);
      relay.close();
      drop();
      expectExit(await run.ended, 1).stdout.should.match(
        /The mailbox could not be read: .*ECONNREFUSED/,
      );
    });
  });
});
