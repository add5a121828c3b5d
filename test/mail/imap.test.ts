import { once } from 'node:events';
import { readdirSync, renameSync, writeFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { startDovecot } from '../support/dovecot';
import { eventually, expectExit, project, requireCommands } from '../support/project';

const waitingFor = (subject, time = 20_000) =>
  `feature('F', ({ inbox }) => it('t', () => { console.log('waiting', inbox.address()); console.log('got', inbox.waitFor({ subject: '${subject}' }, { for: ${time} }).text); }));`;

describe('The IMAP inbox', () => {
  let server;
  let delivered = 0;
  before(async function () {
    server = await startDovecot(requireCommands(this, 'dovecot', 'openssl')[0]);
  });
  after(() => server?.stop());

  function deliver(subject, body = 'caf=E9', { box = '', more = '' } = {}) {
    const name = `${++delivered}.test`;
    const headers = `${more}Message-ID: <${name}>\nFrom: a@example.test\nTo: ann@example.test\nSubject: ${subject}\nContent-Type: text/plain; charset=iso-8859-1\nContent-Transfer-Encoding: quoted-printable`;
    writeFileSync(join(server.maildir, 'tmp', name), `${headers}\n\n${body}\n`, { mode: 0o666 });
    renameSync(join(server.maildir, 'tmp', name), join(server.maildir, box, 'new', name));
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
      'env.js': `exports.config = ${JSON.stringify(config).replace(/"(async \(\).*?)"/, '$1')}`,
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

  it('signs in with an access token, given or made, and names one that is refused', async () => {
    for (const accessToken of ['right', "async () => 'right'"]) {
      const run = startWith({ password: undefined, accessToken }, waitingFor('Token'));
      await run.until(/waiting/);
      deliver('Token');
      expectExit(await run.ended, 0);
    }
    const refused = await startWith({ password: undefined, accessToken: 'stale' }, waitingFor('x'))
      .ended;
    expectExit(refused, 2)
      .stderr.should.contain('refused the access token')
      .and.not.contain('stale');
    const broken = await startWith(
      { accessToken: "async () => { throw new Error('no tenant') }" },
      waitingFor('x'),
    ).ended;
    expectExit(broken, 2).stderr.should.contain('accessToken failed: no tenant');
  });

  it('finds an address that is only in the headers of delivery', async () => {
    const run = startWith(
      {},
      `feature('F', ({ inbox }) => it('t', () => { console.log('waiting');
        for (const to of ['b@example.test', 'c@example.test', 'd@example.test']) inbox.waitFor({ to }, { for: 20000 }); }));`,
    );
    await run.until(/waiting/);
    const more =
      'Delivered-To: b@example.test\nDelivered-To: <c@example.test>\nX-Original-To: d@example.test\n';
    deliver('Blind', 'x', { more });
    expectExit(await run.ended, 0);
  });

  it('says when the message is in the spam folder', async () => {
    const run = startWith({}, waitingFor('Cheap tea', 1500));
    await run.until(/waiting/);
    deliver('Cheap tea', 'x', { box: '.Junk' });
    expectExit(await run.ended, 1).stdout.should.contain(
      'is in the spam folder "Junk": "Cheap tea"',
    );
  });

  describe('through a server that misbehaves', () => {
    let relay;
    /** What the client has sent. `answer` may reply to a command in the server's place, and `edit` change a reply. */
    let commands, answer, edit;
    const sockets = new Set();
    const drop = () => sockets.forEach((socket) => socket.destroy());
    beforeEach(async () => {
      [commands, answer, edit] = [[], () => undefined, (text) => text];
      relay = createServer((client) => {
        const upstream = connect(server.plainPort, '127.0.0.1');
        for (const socket of [client, upstream]) sockets.add(socket.on('error', () => {}));
        createInterface({ input: client, crlfDelay: Infinity })
          .on('error', () => {})
          .on('line', (line) => {
            commands.push(line);
            const reply = answer(line);
            if (reply === undefined) upstream.write(`${line}\r\n`);
            else if (reply) client.write(`${line.split(' ')[0]} ${reply}\r\n`);
          });
        upstream.on('data', (data) => client.write(edit(data.toString('latin1')), 'latin1'));
        upstream.on('close', () => client.end());
        client.on('close', () => upstream.end());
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

    const isSignIn = (line) => / (LOGIN|AUTHENTICATE) /.test(line);
    const idling = () => eventually(() => / IDLE$/.test(commands.at(-1)), 'IDLE');

    it('blames no password where the server is busy, or takes only OAuth', async () => {
      answer = (line) => (isSignIn(line) ? 'NO [UNAVAILABLE] Backend down' : undefined);
      const busy = expectExit(await throughRelay(waitingFor('x')).ended, 2).stderr;
      answer = () => undefined;
      edit = (text) => text.replace('AUTH=PLAIN', 'LOGINDISABLED');
      const strict = expectExit(await throughRelay(waitingFor('x')).ended, 2).stderr;
      busy.should.contain('is not available at the moment (Backend down)');
      strict.should.match(/takes only OAuth.*accessToken/);
      (busy + strict).should.not.contain('refused the password');
    });

    it('holds up no test that wants no mail', async () => {
      answer = (line) => (/ NOOP$/.test(line) ? '' : undefined);
      const run = throughRelay(
        `describe('F', () => { for (let n = 0; n < 20; n++) it('t', () => {}); });`,
      );
      expectExit(await run.ended, 0).stdout.should.match(/20 passing \((\d+ms|[12]s)\)/);
    });

    it('goes on past a message that cannot be fetched, tries it again, and lists it', async () => {
      const run = throughRelay(`feature('F', ({ inbox }) => it('t', () => { console.log('waiting');
        for (const subject of ['Third', 'Second']) inbox.waitFor({ subject }, { for: 20000 });
        inbox.waitFor({ subject: 'First' }, { for: 500 }); }));`);
      await run.until(/waiting/);
      const fetched = [];
      answer = (line) => {
        const uid = /UID FETCH (\d+) .*BODY/.exec(line)?.[1];
        if (!uid) return undefined;
        const isNew = !fetched.includes(uid) && fetched.push(uid);
        if (uid === fetched[0]) return 'NO Message is broken';
        return uid === fetched[1] && isNew ? 'OK Nothing' : undefined;
      };
      for (const subject of ['First', 'Second', 'Third']) {
        const before = fetched.length;
        deliver(subject);
        await eventually(() => fetched.length > before, `a fetch of ${subject}`);
      }
      expectExit(await run.ended, 1).stdout.should.match(
        /subject "First".*\n.*What did arrive:\n\s+"First", which could not be fetched \(Message is broken\)\n\s+"Second" from/,
      );
    });

    it('idles while it waits, and asks seldom', async () => {
      const run = throughRelay(waitingFor('Never', 5000));
      await run.until(/waiting/);
      const before = commands.length;
      expectExit(await run.ended, 1);
      const asked = commands.slice(before).filter((line) => / (NOOP|UID FETCH)/.test(line));
      commands.some((line) => / IDLE$/.test(line)).should.be.true;
      asked.length.should.be.at.most(10);
    });

    it('signs in no more once the password has been refused, and fails at once', async () => {
      const run = throughRelay(`feature('F', ({ inbox }) => { for (let n = 0; n < 3; n++)
        it('t', () => { console.log('waiting'); inbox.waitFor({}, { for: 25000 }); }); });`);
      await run.until(/waiting/);
      answer = (line) => (isSignIn(line) ? 'NO [AUTHENTICATIONFAILED] No' : undefined);
      drop();
      expectExit(await run.ended, 1).stdout.should.match(
        /3 failing[^]*none can come.\n.*refused the password/,
      );
      commands.filter(isSignIn).should.have.length(2);
    });

    it('does without UIDNEXT', async () => {
      edit = (text) => text.replace(/\* OK \[UIDNEXT .*\r\n/, '');
      deliver('Unnumbered', 'old');
      const run = throughRelay(waitingFor('Unnumbered'));
      await run.until(/waiting/);
      deliver('Unnumbered', 'new');
      expectExit(await run.ended, 0).stdout.should.contain('got new');
    });

    it('loses no mail, and takes no old mail for new, when the messages are numbered anew', async () => {
      deliver('Renumbered', 'old');
      const run = throughRelay(waitingFor('Renumbered'));
      await run.until(/waiting/);
      await idling();
      edit = (text) => text.replace(/UIDVALIDITY \d+/, 'UIDVALIDITY 7');
      drop();
      deliver('Renumbered', 'new');
      expectExit(await run.ended, 0).stdout.should.contain('got new');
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
