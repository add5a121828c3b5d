import { once } from 'node:events';
import { createServer } from 'node:http';
import { startGrid } from '../support/grid';
import {
  eventually,
  expectExit,
  project,
  requireCommands,
  requireWebKit,
} from '../support/project';
import { proxyEnv, startProxy } from '../support/proxy';

const FEATURE = `feature('F', (c, browser, $) => it('sees', () => { browser.visit('data:text/html,<p>hi'); $('p').should.have.text('hi'); }));`;

describe('A proxy', () => {
  let proxy;
  afterEach(() => proxy?.stop());

  for (const browser of ['chromium', 'firefox', 'webkit']) {
    it(`is not sent the site's password by ${browser}`, async function () {
      if (browser === 'firefox') requireCommands(this, 'firefox|firefox-esr');
      if (browser === 'webkit') requireWebKit(this);
      proxy = await startProxy({ demands: true });
      const config = {
        baseUrl: 'http://shop.test',
        httpCredentials: { username: 'ann', password: 'let me in' },
      };
      await project({
        'env.js': `exports.config = ${JSON.stringify(config)}`,
        'features/a.js': `feature('F', (c, browser) => it('visits', () => browser.visit('/')));`,
      }).run(`--browser ${browser} -t 10s`, proxyEnv({ http_proxy: proxy.url }));
      proxy.seen.should.include('GET http://shop.test/');
      proxy.seen.join().should.not.contain('Basic');
    });
  }

  it('carries a request of context.http, with its own password', async () => {
    proxy = await startProxy();
    const site = createServer((request, response) => response.end(request.url));
    await once(site.listen(0, '127.0.0.1'), 'listening');
    const url = `http://shop.test:${site.address().port}/teas`;
    const run = await project({
      'features/a.js': `feature('F', (context) => it('asks', () => context.http.get('${url}').body.should.equal('/teas')));`,
    }).run([], proxyEnv({ http_proxy: proxy.url.replace('//', '//ann:secret@') }));
    site.close();
    expectExit(run, 0);
    proxy.seen.should.include(`GET ${url} Basic ${btoa('ann:secret')}`);
  });

  describe('and an endpoint', () => {
    let grid, port;
    before(async function () {
      grid = await startGrid(
        requireCommands(this, 'java', 'chromedriver', 'chromium|chromium-browser|google-chrome'),
        2,
      );
      port = new URL(grid.url).port;
    });
    after(() => grid?.stop());
    const runAt = async (host, env) => {
      proxy = await startProxy();
      const variables = proxyEnv({ http_proxy: proxy.url, HTTPS_PROXY: proxy.url, ...env });
      return project({ 'features/a.js': FEATURE }).run(
        `--webdriver http://${host}:${port}`,
        variables,
      );
    };

    it('carries the session, its socket and its end', async () => {
      expectExit(await runAt('grid.test'), 0);
      await eventually(
        () => proxy.seen.some((line) => line.startsWith('DELETE http://grid.test')),
        'the end',
      );
      proxy.seen.join('\n').should.match(/^inside: POST \/session$[^]*^inside: GET .*bidi$/m);
    });

    // 0.0.0.0 reaches this machine, and is not known as loopback.
    for (const [host, env] of [
      ['127.0.0.1', {}],
      ['0.0.0.0', { no_proxy: '0.0.0.0' }],
      ['0.0.0.0', { NO_PROXY: '*' }],
    ]) {
      it(`is left out for ${host} with ${JSON.stringify(env)}`, async () => {
        expectExit(await runAt(host, env), 0);
        proxy.seen.should.eql([]);
      });
    }
  });

  it("carries the monitor's webhook", async () => {
    proxy = await startProxy();
    const hook = createServer((request, response) =>
      request.resume().on('end', () => response.end()),
    );
    await once(hook.listen(0, '127.0.0.1'), 'listening');
    const address = `http://hooks.test:${hook.address().port}/alerts`;
    const run = await project({
      'features/a.js': `describe('F', () => it('fails', () => { throw 1; }));`,
    })
      .run(`monitor --once --report-webhook ${address}`, proxyEnv({ HTTP_PROXY: proxy.url }))
      .finally(() => hook.close());
    [proxy.seen, run.stderr].should.eql([[`POST ${address}`], '']);
  });
});
