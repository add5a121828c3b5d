import { join } from 'node:path';
import {
  PAGES_ENV,
  ROOT,
  expectExit,
  project,
  requireCommands,
  requireWebKit,
} from '../support/project';
import { checkPause } from '../support/prompt-check';
import { checkReplay } from '../support/replay-fidelity';

const WEBKIT = ['--browser', 'webkit'];
const FIXTURES = JSON.stringify(join(ROOT, 'test/conformance/fixtures/pages.ts'));

const resultsOf = (tests, env) =>
  project({
    'env.js': PAGES_ENV,
    'features/a.js': `const { address, script } = require(${FIXTURES});
      feature('F', { isolate: 'test' }, (context, browser, $) => { ${tests} });`,
  }).results(WEBKIT, env);

async function expectPass(test, env) {
  const { tests, errors } = await resultsOf(`it('t', () => { ${test} })`, env);
  tests.should.eql(['✓ t'], errors.join());
}

describe('WebKit', () => {
  before(function () {
    requireWebKit(this);
  });

  it('is one project beside Chromium, with the same sign-in and baselines of its own', async () => {
    const { results, run, read } = project({
      'env.js': `${PAGES_ENV} Object.assign(exports.config, { projects: { chromium: {}, webkit: { browser: 'webkit' } },
        users: { ann() { require('fs').appendFileSync('sign-ins', '.'); this.browser.visit('/'); this.browser.evaluate(() => void (localStorage.user = 'Ann')); } } });`,
      'features/a.js': `feature('F', { user: 'ann' }, (context, browser) => it('is in ' + browser.name, () => {
        browser.visit('/');
        browser.evaluate(() => [localStorage.user, /Chrome/.test(navigator.userAgent)]).should.eql(['Ann', context.project === 'chromium']);
        browser.should.matchScreenshot('home');
      }));`,
    });
    expectExit(await run('--update-screenshots'), 0);
    read('sign-ins').should.equal('.');
    const [one, other] = ['chromium', 'webkit'].map((name) =>
      read(`features/a.js-screenshots/${name}/home-${name}-linux.png`),
    );
    one.should.not.equal(other);
    const { tests, errors } = await results();
    tests.should.eql(['✓ is in chromium', '✓ is in webkit'], errors.join());
  });

  it('passes the examples', async () => {
    const { tests, errors } = await project().results([
      join(ROOT, 'features'),
      ...WEBKIT,
      '--project',
      'desktop',
    ]);
    errors.should.eql([]);
    tests.length.should.be.above(10);
  });

  it('pauses at the prompt', function () {
    requireCommands(this, 'script', 'setsid');
    return checkPause(WEBKIT.join(' '));
  });

  it('traces a page, and shows its replay', () => checkReplay(WEBKIT));

  it('follows a page into another process, with one request for it', () =>
    expectPass(`const headers = { 'cross-origin-opener-policy': 'same-origin', 'cross-origin-embedder-policy': 'require-corp' };
      const apart = address('<button onclick="this.textContent = crossOriginIsolated">?</button>', { path: '/apart', headers });
      browser.visit(address('<a href="' + apart + '">Here</a> <a target=_blank href="' + apart + '">There</a>'));
      browser.popup(() => $({ link: 'There' }).click()).$('button').click().should.have.text('true');
      $({ link: 'Here' }).click();
      $('button').click().should.have.text('true');
      browser.requests.slice(1).map(({ status }) => status).should.eql([200, 200]);`));

  it('fails a visit to a restricted port, by a redirect too', () =>
    expectPass(`const restricted = address('', { status: 302, headers: { location: 'http://127.0.0.1:1/' } });
      (() => browser.visit(restricted)).should.throw('could not be reached');
      (() => browser.visit('http://127.0.0.1:1/')).should.throw('restricted port');`));

  it("tells a request that is called off from a failure, whatever the machine's language", () =>
    expectPass(
      `browser.visit(address('<input required><script>location.href = "/never"; setTimeout(stop, 100)</script>'));
      browser.evaluate(() => document.querySelector('input').validationMessage).should.equal('Fill out this field');`,
      { LANG: 'C.UTF-8', LC_ALL: 'C.UTF-8', LANGUAGE: 'de' },
    ));

  it('reads the cookie that a script has set a moment before', () =>
    expectPass(`browser.visit('/');
      for (let round = 0; round < 20; round++) {
        browser.evaluate((round) => { for (let n = 2000; n >= 0; n--) document.cookie = 'n=' + (round + n); }, round);
        browser.cookies[0].value.should.equal(String(round));
      }`));

  it('answers a challenge for a name and a password, however late its request is told of', () =>
    expectPass(`for (let round = 0; round < 10; round++) {
        const user = context.newContext({ httpCredentials: { username: 'ann', password: 'let me in' } });
        user.browser.visit('/');
        user.browser.evaluate(async () => {
          // The inspector has these to pass on first.
          for (let n = 0; n < 300; n++) console.debug(n);
          return (await fetch('/private')).status;
        }).should.equal(200);
      }`));

  it('gives each of several popups its own input', () =>
    expectPass(`const page = address('<input>');
      browser.visit(address('<button onclick="window.open(\\'' + page + '\\')">Open</button>'));
      const popups = [1, 2, 3].map(() => browser.popup(() => $('button').click()));
      popups.forEach((tab, n) => tab.$('input').fill('tab ' + n));
      popups.map((tab) => tab.$('input').value).should.eql(['tab 0', 'tab 1', 'tab 2']);`));

  it("logs a worker's lines and errors once each, and takes no refused request for an error", () =>
    expectPass(`const worker = script('console.log("Hello", { a: 1 }); Promise.reject(new Error("rejected")); throw new Error("thrown")');
      browser.visit(address('<script>new Worker("' + worker + '"); fetch(location.href.replace("127.0.0.1", "localhost")).catch(() => {})</script>'));
      wait.until(() => browser.errors.length > 1);
      browser.whenIdle.errors.map(({ message }) => message).should.have.members(['thrown', 'rejected']);
      browser.console.map(({ text }) => text).should.eql(['Hello { a: 1 }']);`));

  it('records a leave-guard that it has passed, even one that stops its event', () =>
    expectPass(`for (const more of ['', 'event.stopImmediatePropagation()']) {
        browser.visit(address('<a href=/away>Go</a><script>onbeforeunload = (event) => { event.preventDefault(); ' + more + ' }</script>'));
        $('a').click();
      }
      browser.dialogs.map(({ type, accepted }) => type + ' ' + accepted).should.eql(['beforeunload true', 'beforeunload true']);`));

  it('goes on after each control that would open a window of its own', () =>
    expectPass(`browser.visit(address('<select><option>a<option>b</select><input type=date><input type=color><input type=file><input id=next>'));
      for (const control of ['select', '[type=date]', '[type=color]', '[type=file]']) {
        $(control).click();
        $('#next').click().fill(control).should.have.value(control);
      }`));

  it('fails a test for what it cannot do, and says so', async () => {
    const cases = {
      'The route /target did not apply': `browser.route('/target', { body: 'Stub' });
        browser.visit(address('', { status: 302, headers: { location: '/target' } }));`,
      'The route /sync did not apply': `browser.route('/sync', 'abort');
        browser.visit(address('<script>x = new XMLHttpRequest(); x.open("GET", "/sync", false); x.send()</script>'));`,
      'a link that has the download attribute': `browser.route('/file', { body: 'Stub' });
        browser.visit(address('<a download href=/file>Save</a>'));
        browser.download(() => $('a').click());`,
      "whatever the page's shared worker has requested": `browser.route('/api', 'abort');
        browser.visit('/');
        const worker = script('onconnect = ({ ports: [port] }) => fetch("/api").then(() => port.postMessage(0))');
        browser.evaluate((url) => new Promise((done) => (new SharedWorker(url).port.onmessage = () => done())), worker);`,
      "whatever the page's service worker has requested": `browser.visit('/');
        const worker = script('onactivate = (e) => e.waitUntil(clients.claim()); onfetch = (e) => e.respondWith(fetch("/inner"))');
        browser.evaluate((url) => void navigator.serviceWorker.register(url), worker);
        wait.until(() => browser.evaluate(() => !!navigator.serviceWorker.controller));
        browser.route('/inner', 'abort');
        browser.evaluate(() => fetch('/outer').then(({ ok }) => ok));`,
      'The Cookie header for': `browser.visit('/');
        browser.route('/api', ({ headers }) => ({ body: String(headers.cookie) }));
        browser.evaluate(() => fetch('/api').then(Boolean, Boolean));`,
      'is being held in another tab': `const other = context.newContext();
        for (const user of [context, other]) user.browser.visit(address('<button>Go</button>'));
        browser.holding('Shift', () => other.$('button').click());`,
      'must be a whole number': `context.newContext({ deviceScaleFactor: 1.5 }).browser.visit('/');`,
    };
    const { tests, errors } = await resultsOf(
      Object.values(cases)
        .map((code, n) => `it('${n}', () => { ${code} });`)
        .join('\n'),
    );
    tests.should.eql(Object.keys(cases).map((_, n) => `✗ ${n}`));
    Object.keys(cases).forEach((words, n) => errors[n].should.contain(words));
  });

  it('routes a page whose workers keep to themselves', () =>
    expectPass(`browser.route('/api', { body: 'Stub' });
      browser.visit('/');
      browser.evaluate(async (url) => { new SharedWorker(url); await navigator.serviceWorker.register(url); await navigator.serviceWorker.ready; }, script(''));
      browser.evaluate(() => fetch('/api').then((answer) => answer.text())).should.equal('Stub');`));
});
