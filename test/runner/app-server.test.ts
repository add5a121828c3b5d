import { once } from 'node:events';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { expectExit, freePort, project, ROOT } from '../support/project';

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

  it('waits for an app that is slow to answer, needs its input open, or goes into the background', async () => {
    const serving = (answer) =>
      `require('http').createServer((_, response) => ${answer}).listen(process.env.PORT, '127.0.0.1');`;
    const files = {
      'slow.js': `let asked; ${serving(`setTimeout(() => ((asked = true), response.end('hi')), asked ? 0 : 5500)`)}`,
      'app.js': serving(`response.end('hi')`),
      'site/index.html': 'hi',
    };
    const esbuild = JSON.stringify(join(ROOT, 'node_modules/esbuild/bin/esbuild'));
    const runs = [
      'node slow.js',
      `${esbuild} --serve=127.0.0.1:$PORT --servedir=site`,
      'node app.js >log 2>&1 &',
    ].map((command) => withServer({ command }, files).run());
    for (const run of await Promise.all(runs)) expectExit(run, 0).stderr.should.equal('');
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
