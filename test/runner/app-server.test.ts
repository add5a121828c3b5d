import { once } from 'node:events';
import { createServer } from 'node:http';
import { expectExit, freePort, project } from '../support/project';

const FEATURE = `feature('F', (c, browser, $) => it('sees', () => { browser.visit('/'); $('body').should.have.text('hi'); }));`;
const withServer = (server, files) =>
  project({
    'env.js': `exports.config = ${JSON.stringify({ server })}`,
    'features/a.js': FEATURE,
    ...files,
  });

describe('config.server', () => {
  it('serves a folder, even one among the tests', async () => {
    const files = {
      'features/site/index.html': '<body><script src=app.js></script>',
      'features/site/app.js': 'document.body.append("hi")',
    };
    expectExit(await withServer({ static: 'features/site' }, files).run(), 0);
  });

  it('starts a command, waits for it, and stops it', async () => {
    const port = await freePort();
    const app = `setTimeout(() => require('http').createServer((_, response) => response.end('hi')).listen(${port}, '127.0.0.1'), 500)`;
    expectExit(
      await withServer(
        { command: 'node app.js', url: `http://127.0.0.1:${port}` },
        { 'app.js': app },
      ).run(),
      0,
    );
    (await fetch(`http://127.0.0.1:${port}`).catch(() => 'stopped')).should.equal('stopped');
  });

  it('says why the app did not come up', async () => {
    expectExit(
      await withServer({ command: 'echo no database; exit 3' }).run(),
      2,
    ).stderr.should.match(
      /ended \(exit code 3\) before .* answered\.\nIts last output:\nno database/,
    );
    expectExit(
      await withServer({ command: 'sleep 60', timeout: 200 }).run(),
      2,
    ).stderr.should.contain('within 200 ms');
    expectExit(await withServer({ static: 'gone' }).run(), 2).stderr.should.contain(
      'there is no folder gone',
    );
  });

  it('tests a server that is already there only when told to', async () => {
    const server = createServer((_, response) => response.end('hi'));
    await once(server.listen(0, '127.0.0.1'), 'listening');
    const config = { command: 'false', url: `http://127.0.0.1:${server.address().port}` };
    try {
      expectExit(await withServer(config).run(), 2).stderr.should.contain(
        'Something already answers',
      );
      expectExit(await withServer({ ...config, reuse: true }).run(), 0);
    } finally {
      server.close().closeAllConnections();
    }
  });
});
