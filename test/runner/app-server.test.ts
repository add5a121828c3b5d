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
    for (const run of await Promise.all(runs))
      expectExit(run, 0).stderr.should.match(
        /^(Waiting for `.*` to answer at .*: 5 s of .*\n[^]*)?$/,
      );
  });

  it('starts several in turn, with numbers and the variables of the env file, once each is ready', async () => {
    const port = await freePort();
    const { run } = project({
      'env.js': `process.env.WORD = 'h'; exports.config = { server: [
        { command: 'node api.js', env: { PORT: ${port} }, ready: '/health' },
        { command: 'node web.js', env: { API: ${port} } },
      ] };`,
      'api.js': `let asked = 0; require('http').createServer(({ url }, response) =>
        response.writeHead(url === '/health' && ++asked < 3 ? 500 : 200).end(asked < 3 ? 'early' : 'i')).listen(process.env.PORT, '127.0.0.1');`,
      'web.js': `fetch('http://127.0.0.1:' + process.env.API).then((answer) => answer.text()).then((text) =>
        require('http').createServer((_, response) => response.end(process.env.WORD + text)).listen(process.env.PORT, '127.0.0.1'));`,
      'features/a.js': FEATURE,
    });
    expectExit(await run(), 0);
  });

  it('says what it is waiting for', async () => {
    const app = `console.log('migrating'); require('http').createServer((_, r) => r.writeHead(500).end()).listen(process.env.PORT, '127.0.0.1')`;
    const server = { command: 'node app.js', ready: 'up', timeout: 5600 };
    expectExit(await withServer(server, { 'app.js': app }).run(), 2).stderr.should.match(
      /^Waiting for `node app.js` to answer at \S+\/up \(its last status was 500\): 5 s of 5.6 s.\nIts last output:\nmigrating\n.*did not answer/,
    );
  });

  it('gives a single-page app its page for any address, but not for a missing script', async () => {
    const files = {
      'site/index.html': 'hi',
      'features/a.js': `feature('F', ({ http }, browser, $) => it('sees', () => {
        browser.visit('/orders/7.2'); $('body').should.have.text('hi'); http.get('/a.js').status.should.equal(404); }));`,
    };
    expectExit(await withServer({ static: 'site', fallback: true }, files).run(), 0);
    expectExit(
      await withServer({ static: 'site' }, files).run('--wait 100'),
      1,
    ).stdout.should.contain(
      'There is no file for /orders/7.2. For a single-page app, set config.server.fallback.',
    );
  });

  it("adds a test's own page errors, failed requests and server log to its failure", async () => {
    const app = `require('http').createServer(({ url }, response) => {
      console.error('\\x1b[31masked ' + url);
      response.writeHead(url.startsWith('/api') ? 500 : 200, { 'content-type': 'text/html' });
      response.end('<link rel=icon href=data:,><script>fetch("/api' + url + '").then(() => { throw new Error("broke ' + url + '") })</script>');
    }).listen(process.env.PORT, '127.0.0.1')`;
    const feature = `feature('F', (c, browser, $) => {
      it('passes', () => (browser.visit('/early'), $('a').should.not.be.present));
      describe('later', () => { beforeEach(() => browser.visit('/late')); it('fails', () => $('a').click()); });
    });`;
    const { results } = withServer(
      { command: 'node app.js' },
      { 'app.js': app, 'features/a.js': feature },
    );
    const [message] = (await results('--wait 1000')).errors;
    message
      .replace(/http:\/\/[\d.:]+/g, '')
      .split('\n')
      .slice(2)
      .should.eql([
        '  Uncaught in the page:',
        '    Error: broke /late (/late:1)',
        '  Failed requests of the page:',
        '    500 GET /api/late',
        '  The server logged:',
        '    asked /late',
        '    asked /api/late',
      ]);
  });

  it("lets Node's own clients go on after blocking for longer than a keep-alive", async () => {
    const app = `require('http').createServer((request, response) => {
      response.end('hi'); setTimeout(() => request.socket.end(), 100); }).listen(process.env.PORT, '127.0.0.1')`;
    const feature = `feature('F', (context) => {
      const block = () => { const end = Date.now() + 400; wait.until(() => Date.now() > end); };
      const get = () => new Promise((resolve, reject) => require('http').request(context.baseUrl, { method: 'POST' },
        (response) => response.resume().on('end', () => setImmediate(resolve))).on('error', reject).end());
      const post = () => fetch(context.baseUrl, { method: 'POST' }).then((answer) => answer.text()).then(() => new Promise(setImmediate));
      for (const send of [post, get]) it(send.name, async () => { await send(); block(); await send(); });
    });`;
    const files = { 'app.js': app, 'features/a.js': feature };
    (await withServer({ command: 'node app.js' }, files).results()).tests.should.eql([
      '✓ post',
      '✓ get',
    ]);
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
      expectExit(await withServer(config).run('--no-server'), 0);
    } finally {
      server.close().closeAllConnections();
    }
  });
});
