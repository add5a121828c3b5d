import { startChromeDriver } from '../support/chromedriver';
import { startCloud } from '../support/cloud';
import { eventually, expectExit, project, temporaryFolder } from '../support/project';

const feature = (title, body = '') =>
  `feature('${title}', (c, browser, $) => it('${title} test', () => { browser.visit('data:text/html,<input>'); ${body} }));`;
const busyFor = (time) =>
  `for (const end = Date.now() + ${time}; Date.now() < end; ) browser.evaluate(() => new Promise((done) => setTimeout(done, 100)));`;

describe('A cloud grid, as its docs describe it', () => {
  let driver;
  const clouds = [];
  before(async function () {
    driver = await startChromeDriver(this);
  });
  after(async () => {
    await Promise.all(clouds.map((cloud) => cloud.stop()));
    driver?.stop();
  });

  async function begin(behaviour, webdriver, features, args = []) {
    const cloud = await startCloud(driver.url, behaviour);
    clouds.push(cloud);
    const config = { workers: 1, webdriver: { url: cloud.url, ...webdriver } };
    const run = project({
      'env.js': `exports.config = ${JSON.stringify(config)};`,
      'features/a.js': features.join('\n'),
    }).start(args, { TMPDIR: temporaryFolder() });
    return { run, sessions: cloud.sessions };
  }

  async function complete(code, ...given) {
    const { run, sessions } = await begin(...given);
    return { ...expectExit(await run.ended, code), sessions };
  }

  it("is reached through a proxy's path and query, and kept alive over HTTP while it is busy", async () => {
    const { sessions } = await complete(
      0,
      { path: '/teams/web/wd/hub', query: '?key=a%20b', idleLimit: 4000 },
      {},
      [feature('Busy', busyFor(4500))],
    );
    sessions[0].name.should.match(/^sft-\w+, worker 1$/);
    sessions[0].isDeleted.should.equal(true);
  });

  it('renews a session between features at Sauce Labs, and names and marks each', async () => {
    const { sessions } = await complete(
      1,
      {},
      { capabilities: { 'sauce:options': {} }, sessionLimit: 2 },
      [feature('Cart'), feature('Paying', '(1).should.equal(2)')],
    );
    sessions
      .map(({ name, result, isDeleted }) => [name, result, isDeleted])
      .should.eql([
        ['Cart', 'passed', true],
        ['Paying', 'failed', true],
      ]);
  });

  it("asks BrowserStack for BiDi, keeps the user's name, and goes by the browser's system for ControlOrMeta", async () => {
    const capabilities = { 'bstack:options': { sessionName: 'Mine' }, 'cloud:platform': 'mac' };
    const { sessions } = await complete(
      0,
      { probe: [404, { value: { error: 'unknown command' } }] },
      { capabilities },
      [
        feature(
          'Keys',
          `browser.evaluate(() => { onkeydown = onclick = (event) => (document.title += event.metaKey ? 'M' : '-'); });
          $('input').click({ modifiers: ['ControlOrMeta'] }); $('input').press('ControlOrMeta+j'); browser.press('ControlOrMeta+j');
          ${busyFor(2000)}
          browser.title.should.match(/^M{5,6}$/);`,
        ),
      ],
    );
    sessions[0].should.include({ name: 'Mine', result: 'passed', reason: '1 test passed' });
  });

  it("waits in LambdaTest's queue, and marks a session failed when its run is killed", async () => {
    const { run, sessions } = await begin(
      { queue: 300 },
      { capabilities: { 'LT:Options': {} } },
      [feature('First'), feature('Second', `console.log('ready'); $('p').should.be.present;`)],
      ['--wait', '25s'],
    );
    await run.until(/ready/);
    run.child.kill('SIGKILL');
    await eventually(() => sessions[0].isDeleted, 'the session to be deleted');
    sessions[0].should.include({ name: 'First', result: 'failed' });
  });

  it('says when the queue is too long', async () => {
    const { stderr } = await complete(2, { queue: 2 ** 30 }, { queueTimeout: 300 }, [feature('A')]);
    stderr.should.match(/had no free slot after 300 ms[^]*queueTimeout/);
  });

  it('blames the endpoint for a session that it has ended, in its own words and without the key', async () => {
    const whenEnded = [200, { status: 13, value: { message: 'The job of k3y/"x has finished' } }];
    const { run, sessions } = await begin(
      { whenEnded },
      { capabilities: { 'sauce:options': { accessKey: 'k3y/"x' } } },
      [feature('A', `console.log('ready', 'k3y/"x'); $('p').should.be.present;`)],
      ['--wait', '25s'],
    );
    await run.until(/ready/);
    sessions[0].isEnded = true;
    expectExit(await run.ended, 1)
      .output.should.match(/dropped the session \(it answered 200 The job of \S+ has finished\)/)
      .and.not.contain('k3y');
  });
});
