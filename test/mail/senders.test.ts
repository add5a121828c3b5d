import { parseMessage } from '../../lib/mail/parse';
import { project } from '../support/project';

const NODEMAILER = JSON.stringify(require.resolve('nodemailer'));

/** Runs an app that sends mail before it answers, and gives what the inbox then holds. */
async function mailFrom(send, smtp = {}) {
  const run = await project({
    'env.js': `exports.config = ${JSON.stringify({ mail: { smtp }, server: { command: 'node app.js' } })};`,
    'app.js': `const { SMTP_HOST: host, SMTP_PORT: port, PORT } = process.env;
      const mailer = (options) => require(${NODEMAILER}).createTransport({ host, port, ...options });
      /** Sends each line after the reply to the last, and gives all the replies. */
      const talk = (...lines) => new Promise((resolve) => {
        let heard = '';
        const socket = require('net').connect(port, host).on('data', (reply) => {
          heard += reply;
          if (lines.length > 0) socket.write(lines.shift() + '\\r\\n'); else resolve(heard);
        });
      });
      require('http').createServer(async (request, response) =>
        response.end(request.url === '/send' ? await Promise.resolve(${send}).then(String, String) : '')).listen(PORT, '127.0.0.1');`,
    'features/a.js': `feature('F', ({ inbox }, browser, $) => it('t', () => {
      browser.visit('/send');
      console.error($('body').text);
      const { from, to } = inbox.waitFor();
      console.error('got', from, to.join());
    }));`,
  }).results();
  run.errors.should.eql([], run.stderr);
  return run.stderr;
}

describe('The SMTP inbox', () => {
  for (const sender of ['root', 'www-data@my_host']) {
    it(`takes mail from and to ${sender}`, async () => {
      const lines = [
        'EHLO my_host',
        `MAIL FROM:<${sender}>`,
        `RCPT TO:<${sender}>`,
        'DATA',
        'Subject: cron\r\n\r\nx\r\n.',
      ];
      (await mailFrom(`talk(...${JSON.stringify(lines)})`)).should.contain(
        `got ${sender} ${sender}`,
      );
    });
  }

  const MESSAGE = `{ from: 'a@example.test', to: 'b@example.test', text: 'x' }`;

  it('gives STARTTLS to an app that insists, with a certificate that Node trusts', async () => {
    (await mailFrom(`mailer({ requireTLS: true }).sendMail(${MESSAGE})`)).should.contain('got a@');
  });

  it('offers STARTTLS only when told to', async () => {
    const send = `mailer().sendMail(${MESSAGE}).then(() => talk('EHLO x'))`;
    (await mailFrom(send)).should.not.contain('STARTTLS');
    (await mailFrom(send, { starttls: true })).should.contain('STARTTLS');
  });
});

describe("A message's links", () => {
  for (const [text, links] of Object.entries({
    '[http://a.test/x](http://a.test/x)': ['http://a.test/x'],
    '[Confirm](http://a.test/c?t=1), or (see http://a.test/b).': [
      'http://a.test/c?t=1',
      'http://a.test/b',
    ],
    '[Tea](http://a.test/Tea_(drink)) http://a.test/?ids[]=1&b[]': [
      'http://a.test/Tea_(drink)',
      'http://a.test/?ids[]=1&b[]',
    ],
  })) {
    it(`are found in ${text}`, async () => {
      (await parseMessage(Buffer.from(`Subject: x\n\n${text}`))).message.links.should.eql(links);
    });
  }
});
