import { once } from 'node:events';
import { createServer } from 'node:http';
import { startChromeDriver } from '../support/chromedriver';
import { startGrid } from '../support/grid';
import {
  PAGES_ENV,
  eventually,
  expectExit,
  freePort,
  project,
  requireCommands,
  temporaryFolder,
} from '../support/project';

const passing = (title) =>
  `feature('${title}', (c, browser, $) => it('${title}', () => { browser.visit('/x'); $('h1').should.have.text('/x'); }));`;
const BLOCKED = `feature('F', (c, browser, $) => it('waits', () => { browser.visit('/x'); console.log('ready'); $('p').should.be.present; }));`;

describe('--webdriver', () => {
  describe('on a Selenium Grid', () => {
    let grid;
    before(async function () {
      grid = await startGrid(
        requireCommands(this, 'java', 'chromedriver', 'chromium|chromium-browser|google-chrome'),
        2,
      );
    });
    after(() => grid?.stop());
    afterEach(() =>
      eventually(
        async () => (await grid.sessions()).length === 0,
        'the slots to be given back',
        5000,
      ),
    );

    it('spreads workers over the slots, and has the others wait for one', async () => {
      const files = Object.fromEntries(
        ['a', 'b', 'c'].map((name) => [`features/${name}.js`, passing(name)]),
      );
      const running = project({ ...files, 'env.js': PAGES_ENV }).results([
        '-j',
        '3',
        '--webdriver',
        grid.url,
      ]);
      await eventually(async () => (await grid.sessions()).length === 2, 'both slots to be used');
      (await running).tests.should.eql(['✓ a', '✓ b', '✓ c']);
    });

    it('fails the test whose session is dropped, and gets another session', async () => {
      const run = project({
        'features/a.js': BLOCKED,
        'features/b.js': passing('b'),
        'env.js': PAGES_ENV,
      }).start(['-j', '1', '--wait', '25s', '--webdriver', grid.url]);
      await run.until(/ready/);
      await fetch(`${grid.url}/session/${(await grid.sessions())[0]}`, { method: 'DELETE' });
      expectExit(await run.ended, 1).stdout.should.match(
        /1 passing[^]*(dropped the session|the tab was closed)/,
      );
    });

    it('says how to get downloads, where the Grid does not offer them', async () => {
      const { errors } = await project({
        'features/a.js': `feature('F', (c, browser) => it('t', () => browser.download(() => {})))`,
      }).results(['--webdriver', grid.url]);
      errors[0].should.match(/cannot hand over its downloads[^]*--enable-managed-downloads/);
    });

    it('gives its slot back when the command is killed', async () => {
      const run = project({ 'features/a.js': BLOCKED, 'env.js': PAGES_ENV }).start(
        ['--wait', '25s', '--webdriver', grid.url],
        { TMPDIR: temporaryFolder() },
      );
      await run.until(/ready/);
      (await grid.sessions()).should.have.length(1);
      run.child.kill('SIGKILL');
    });
  });

  it('runs on a bare chromedriver, with capabilities from the env file', async function () {
    const driver = await startChromeDriver(this);
    try {
      const capabilities = { 'goog:chromeOptions': { args: ['--user-agent=Remote/1'] } };
      const { tests } = await project({
        'env.js': `exports.config = ${JSON.stringify({ webdriver: { url: driver.url, capabilities } })}`,
        'features/a.js': `feature('F', (c, browser) => it('t', () => browser.evaluate(() => navigator.userAgent).should.equal('Remote/1')))`,
      }).results();
      tests.should.eql(['✓ t']);
    } finally {
      driver.stop();
    }
  });

  async function runAgainst(answer) {
    const requests = [];
    const server = createServer((request, response) => {
      requests.push(`${request.method} ${request.url} ${request.headers.authorization}`);
      const [status, value] = answer(request);
      response
        .writeHead(status, { 'content-type': 'application/json' })
        .end(JSON.stringify({ value }));
    });
    await once(server.listen(0, '127.0.0.1'), 'listening');
    const url = `http://ann:s3cr%40t@127.0.0.1:${server.address().port}/wd/hub`;
    const run = await project({ 'features/a.js': passing('a') }).run(['--webdriver', url]);
    server.close().closeAllConnections();
    expectExit(run, 2).output.should.not.match(/s3cr|YW5uOnMzY3JAdA/);
    return { ...run, requests };
  }

  it('refuses an endpoint without BiDi, and ends its session', async () => {
    const { stderr, requests } = await runAgainst(({ method, url }) => [
      200,
      method === 'POST' && url.endsWith('/session')
        ? { sessionId: 'one', capabilities: { browserName: 'chrome' } }
        : null,
    ]);
    stderr.should.contain('/wd/hub does not offer WebDriver BiDi');
    requests.should.include(`DELETE /wd/hub/session/one Basic ${btoa('ann:s3cr@t')}`);
  });

  it('keeps credentials out of an error that repeats them', async () => {
    const { stderr } = await runAgainst(({ headers }) => [
      500,
      {
        error: 'session not created',
        message: `No plan for ann:s3cr@t (${headers.authorization})`,
      },
    ]);
    stderr.should.contain('gave no session').and.contain('No plan for');
  });

  it('says when the endpoint cannot be reached', async () => {
    const address = `127.0.0.1:${await freePort()}`;
    const run = await project({ 'features/a.js': passing('a') }).run([
      '--webdriver',
      `http://ann:hunter2@${address}`,
    ]);
    expectExit(run, 2)
      .stderr.should.contain(`the WebDriver endpoint at http://${address} cannot be reached`)
      .and.not.contain('hunter2');
  });
});
