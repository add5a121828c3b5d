import { readdirSync } from 'node:fs';
import { startChromeDriver } from '../support/chromedriver';
import { installIn, runIn, tryIn } from '../support/npm';
import { expectExit, freePort, project, start } from '../support/project';

// In the checkout, a bundle that still asks for a package would find it among the development dependencies.
describe('Away from the checkout, the bundled libraries', () => {
  const made = project({
    'package.json': '{}',
    'env.js': `exports.config = { server: { static: 'site' }, cache: 'static', mail: { smtp: { starttls: true, port: +process.env.MAIL_PORT } } };`,
    'site/index.html':
      '<html lang=en><title>Home</title><main><h1>Home</h1></main><script src=a.js></script>',
    'site/a.js': 'document.title += "!";',
    'features/page.feature.md':
      "# Page\n\n## Opens\n\n```coffee\nbrowser.visit '/'\nbrowser.should.have.title 'Home!'\n```\n",
    'features/tools.js': `feature('Tools', (context, browser) => it('work', async () => {
      browser.visit('/');
      browser.should.matchScreenshot('home').and.be.accessible;
      context.http.get('/').status.should.equal(200);
      const lines = ['EHLO a', 'MAIL FROM:<a@a.test>', 'RCPT TO:<b@b.test>', 'DATA', 'Content-Type: text/html\\r\\n\\r\\n<a href="http://a.test/">Go</a>\\r\\n.', 'QUIT'];
      const socket = require('net').connect(process.env.MAIL_PORT, '127.0.0.1');
      for await (const _ of socket) if (lines.length > 0) socket.write(lines.shift() + '\\r\\n');
      context.inbox.linkIn(context.inbox.waitFor({ to: 'b@b.test' }), 'Go').should.equal('http://a.test/');
    }));`,
  });
  let command;
  const specford = (...args) => tryIn(made.folder, ...command, ...args);
  before(async () => {
    await installIn(made.folder);
    command = ['env', `MAIL_PORT=${await freePort()}`, 'node_modules/.bin/specford'];
  });

  it('each load', async () => {
    const folder = made.path('node_modules/specford/dist/libraries');
    const flags = readdirSync(folder).flatMap((name) => ['--require', `${folder}/${name}`]);
    flags.length.should.be.above(40);
    await runIn(made.folder, process.execPath, ...flags, '--eval', '');
  });

  it('serve files and mail, compare pictures, count coverage, and write a site and a history', async () => {
    const { stdout } = expectExit(await specford('--update-screenshots', '--coverage'), 0);
    stdout.should.match(/2 passing[^]*100% of 1 line/);
    expectExit(await specford('docs', '--no-run', '--out', 'manual'), 0);
    made.has('manual/index.html').should.equal(true);
    expectExit(await specford('monitor', 'features/page.feature.md', '--once'), 0);
    made.has('specford-monitor.db').should.equal(true);
  });

  it('answer an editor and an agent', async () => {
    const messageOf = (params) =>
      JSON.stringify({ jsonrpc: '2.0', id: 1, method: 'initialize', params });
    const toEditor = messageOf({ capabilities: {} });
    const toAgent = messageOf({
      protocolVersion: '2025-06-18',
      capabilities: {},
      clientInfo: { name: 'a', version: '1' },
    });
    for (const [name, message, answer] of [
      ['lsp', `Content-Length: ${toEditor.length}\r\n\r\n${toEditor}`, /"hoverProvider":true/],
      ['mcp', `${toAgent}\n`, /"name":"specford"/],
    ]) {
      const server = start(made.path('node_modules/.bin/specford'), [name], { cwd: made.folder });
      server.child.stdin.write(message);
      await server.until(answer);
      server.child.stdin.end();
      (await server.ended).stderr.should.equal('');
    }
  });

  it('open a session at an endpoint', async function () {
    const driver = await startChromeDriver(this);
    const run = await specford('features/page.feature.md', '--webdriver', driver.url).finally(
      driver.stop,
    );
    expectExit(run, 0).stdout.should.contain('1 passing');
  });
});
