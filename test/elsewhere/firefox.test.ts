import { CONFORMANCE_TIMEOUT, runConformance } from '../support/conformance';
import {
  PAGES_ENV,
  expectExit,
  project,
  requireCommands,
  temporaryFolder,
} from '../support/project';
import { checkPause } from '../support/prompt-check';
import { checkHardStyles, checkReplay } from '../support/replay-fidelity';

describe('Firefox', () => {
  before(function () {
    requireCommands(this, 'firefox|firefox-esr');
  });

  it('passes the conformance suite', () =>
    runConformance(
      'firefox',
      ['--browser', 'firefox'],
      [
        'works with scripts turned off',
        'sets the colour scheme and motion, in popups too',
        'has its size, scale, touch screen and user agent, and lays a page out as a phone does',
        'is worked by mouse and by touch, on a page that is zoomed out or wider than the screen',
        'gives a touch screen, on which actions still work',
        'tap touches, and returns after the click and its navigation',
        'apply to what a service worker passes on',
      ],
    )).timeout(CONFORMANCE_TIMEOUT);

  it('is one project beside Chromium, with the same sign-in', async () => {
    const { results, read } = project({
      'env.js': `${PAGES_ENV} Object.assign(exports.config, { projects: { chromium: {}, firefox: { browser: 'firefox' } },
        users: { ann() { require('fs').appendFileSync('sign-ins', '.'); this.browser.visit('/'); this.browser.evaluate(() => void setTimeout(() => (localStorage.user = 'Ann'), 300)); } } });`,
      'features/a.js': `feature('F', { user: 'ann' }, (context, browser) => it('is in ' + browser.name, () => {
        browser.visit('/');
        browser.evaluate(() => [localStorage.user, /Firefox/.test(navigator.userAgent)]).should.eql(['Ann', context.project === 'firefox']);
      }));`,
    });
    const { tests, errors } = await results();
    tests.should.eql(['✓ is in chromium', '✓ is in firefox'], errors.join());
    read('sign-ins').should.equal('.');
  });

  it('is replaced after 25 windows, between two tests, once no user is open', async () => {
    const temp = temporaryFolder();
    const made = project({
      'env.js': PAGES_ENV,
      'features/a.js': `const { appendFileSync, existsSync, readdirSync } = require('node:fs');
        const within = (folder) => readdirSync(folder).map((name) => folder + '/' + name);
        const profiles = () => within(process.env.TMPDIR).flatMap(within).filter((path) => existsSync(path + '/user.js'));
        const noteProfile = () => appendFileSync('profiles', profiles() + '\\n');
        describe('Windows', () => {
          feature('Lasting', (context, browser, $) => {
            it('begins', () => { noteProfile(); browser.visit('/first'); });
            feature('Brief', { isolate: 'test' }, (context, browser) => {
              for (let n = 0; n < 24; n++) it('opens a window', () => browser.visit('/'));
            });
            describe('Later', () => it('goes on', () => { noteProfile(); $('h1').should.have.text('/first'); }));
          });
          feature('Next', (context, browser, $) =>
            it('works', () => { noteProfile(); browser.visit('/next'); $('h1').should.have.text('/next'); }));
        });`,
    });
    expectExit(await made.run('--browser firefox', { TMPDIR: temp }), 0);
    const [first, whileOpen, next] = made.read('profiles').split('\n');
    whileOpen.should.equal(first);
    next.should.match(/^[^,]+$/).and.not.equal(first);
  });

  it('pauses at the prompt', function () {
    requireCommands(this, 'script', 'setsid');
    return checkPause('--browser firefox');
  });

  it('traces a page, and shows its replay', () => checkReplay(['--browser', 'firefox']));

  it('replays the styles that the text of a sheet does not tell', () =>
    checkHardStyles(['--browser', 'firefox']));

  it("fails a test whose route a shared worker's request has passed, and no other", async () => {
    const worker = `onconnect = ({ ports: [port] }) => fetch('/api').then(() => port.postMessage(0))`;
    const run = await project({
      'env.js': PAGES_ENV,
      'features/a.js': `feature('F', { isolate: 'test' }, (context, browser) => {
        const query = new URLSearchParams({ body: ${JSON.stringify(worker)}, headers: '{"content-type":"text/javascript"}' });
        for (const pattern of ['/api', '/other']) it(pattern, () => {
          browser.route(pattern, { json: [] });
          browser.visit('/');
          browser.evaluate((url) => new Promise((done) => (new SharedWorker(url).port.onmessage = () => done())), '/w.js?' + query);
        });
      });`,
    }).results('--browser firefox');
    run.tests.should.eql(['✗ /api', '✓ /other']);
    run.errors[0].should.match(
      /^The route \/api did not apply to GET .*\/api: Firefox cannot route/,
    );
  });
});
