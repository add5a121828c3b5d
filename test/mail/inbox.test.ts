import { join } from 'node:path';
import { FORMS_ENV } from '../support/forms';
import { ROOT, expectExit, freePort, project } from '../support/project';

const SEND = `const send = (message) => require(${JSON.stringify(join(ROOT, 'node_modules/nodemailer'))})
  .createTransport({ host: '127.0.0.1', port: Number(process.env.MAIL), auth: { user: 'a', pass: 'b' } }).sendMail({ from: 'App <app@example.test>', ...message });`;

describe('The SMTP inbox', () => {
  it('gives whole messages, only from the running test, to any worker', async () => {
    const port = await freePort();
    const test = (name) => `${SEND} feature('${name}', ({ inbox }) => {
      const to = inbox.address();
      it('reads', async () => {
        await send({ to: 'x@example.test', bcc: to, subject: 'Bestätigen', attachments: [{ filename: 'é.txt', content: 'hi' }],
          html: '<style>p{}</style><h1>Wel<b>come</b></h1><a href="http://x.test/?a=1&amp;b=2">Confirm</a> (or http://x.test/plain).' });
        const { attachments: [file], html, ...rest } = inbox.waitFor({ to: to.toUpperCase(), subject: /^Best/, text: 'Welcome Confirm' });
        rest.should.eql({ from: 'app@example.test', to: ['x@example.test', to], subject: 'Bestätigen',
          text: 'Welcome\\nConfirm (or http://x.test/plain).', links: ['http://x.test/?a=1&b=2', 'http://x.test/plain'] });
        [file.name, file.type, file.content.toString(), html.includes('<h1>')].should.eql(['é.txt', 'text/plain', 'hi', true]);
      });
      it('ignores earlier mail', async () => {
        await send({ to, subject: 'Other', text: 'x' });
        inbox.waitFor({ to, subject: 'Bestätigen' }, { for: 100 });
      });
    });`;
    const run = await project({
      'env.js': `exports.config = { mail: { smtp: { port: ${port} } } }`,
      'features/a.js': test('A'),
      'features/b.js': test('B'),
    }).results('-j 2', { MAIL: port });
    run.tests.should.eql(
      ['✓ reads', '✗ ignores earlier mail', '✓ reads', '✗ ignores earlier mail'],
      run.errors.join(),
    );
    run.errors[0].should.match(
      /^Expected a message with to "inbox\+\w{12}@example.test" and subject "Bestätigen": none came within 100 ms\.\n {2}What did arrive:[^]*"Other" from app@example.test to inbox\+/,
    );
  });

  it('is read by .spec files', async () => {
    const spec =
      "visit /?how=late&delay=200:\n  fill 'textarea' 'Call me'\n  click selector '.submit'\n  after email 'Call me' exists\n  email 'Write to me' exists";
    (await project({ 'env.js': FORMS_ENV, 'specs/a.spec': spec }).results()).tests.should.eql([
      "✓ after email 'Call me' exists",
      "✗ email 'Write to me' exists",
    ]);
  });

  it('says when it is not configured, and loads no mail library then', async () => {
    const run = await project({
      'features/a.js': "feature('F', (context) => it('t', () => context.inbox.waitFor()));",
    }).results([], { NODE_DEBUG: 'module' });
    expectExit(run, 1).errors[0].should.contain('Set config.mail');
    run.stderr.should.not.match(
      /smtp-server|mailparser|imapflow|libsql|nodemailer|croner|webdriverio/,
    );
  });
});
