import { execFileSync } from 'node:child_process';
import * as fs from 'node:fs';
import { connect } from 'node:net';
import { userInfo } from 'node:os';
import { join } from 'node:path';
import { eventually, freePort, start, temporaryFolder } from './project';

/** A real IMAP server on loopback, with the account ann@example.test and a certificate of its own. */
export async function startDovecot(dovecot) {
  const folder = temporaryFolder();
  const [plainPort, tlsPort] = [await freePort(), await freePort()];
  const [certificate, maildir] = [join(folder, 'certificate.pem'), join(folder, 'mail')];
  const request = `req -x509 -newkey rsa:2048 -nodes -subj /CN=localhost -addext subjectAltName=DNS:localhost -keyout key.pem -out ${certificate}`;
  execFileSync('openssl', request.split(' '), { cwd: folder, stdio: 'pipe' });
  for (const box of ['', '.Junk'])
    for (const name of ['new', 'cur', 'tmp'])
      fs.mkdirSync(join(maildir, box, name), { recursive: true });
  execFileSync('chmod', ['-R', 'a+rwX', folder]);
  const { uid, gid, username } = userInfo();
  const group = execFileSync('id', ['-gn'], { encoding: 'utf8' }).trim();
  const asOneUser = `default_login_user = ${username}\ndefault_internal_user = ${username}\ndefault_internal_group = ${group}`;
  fs.writeFileSync(
    join(folder, 'dovecot.conf'),
    `base_dir = ${folder}/run
    state_dir = ${folder}/state
    log_path = /dev/stderr
    protocols = imap
    listen = 127.0.0.1
    ssl_cert = <${certificate}
    ssl_key = <${folder}/key.pem
    auth_failure_delay = 0
    auth_mechanisms = plain xoauth2
    first_valid_uid = 1
    mail_location = maildir:${maildir}
    ${uid === 0 ? '' : asOneUser}
    passdb {\ndriver = static\nargs = password=right\n}
    userdb {\ndriver = static\nargs = uid=${uid || 65534} gid=${uid ? gid : 65534} home=${folder}\n}
    service anvil {\nchroot =\nunix_listener anvil-auth-penalty {\nmode = 0\n}\n}
    service imap-login {\nchroot =\ninet_listener imap {\nport = ${plainPort}\n}\ninet_listener imaps {\nport = ${tlsPort}\n}\n}\n`,
  );
  const server = start(dovecot, ['-F', '-c', join(folder, 'dovecot.conf')], { detached: true });
  const greets = () =>
    new Promise((resolve) => {
      const socket = connect(plainPort, '127.0.0.1');
      socket.on('data', () => (socket.destroy(), resolve(true))).on('error', () => resolve(false));
    });
  await eventually(greets, () => `Dovecot:\n${server.output}`, 20_000);
  return {
    plainPort,
    tlsPort,
    certificate,
    maildir,
    async stop() {
      server.child.kill();
      await server.ended;
    },
  };
}
