import { chmodSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expectExit, PAGES_ENV, project, requireCommands } from '../support/project';

const FIXTURES = join(__dirname, 'fixtures/leftovers');
const read = (name) => readFileSync(join(FIXTURES, name), 'utf8');

describe('Recycling a tab', () => {
  let shell;
  let KINDS;
  let names;

  before(function () {
    [shell] = requireCommands(this, 'chromium-headless-shell');
    const exports = {};
    new Function('exports', 'require', read('kinds.js'))(exports, () => ({}));
    ({ KINDS } = exports);
    names = Object.keys(KINDS);
  });

  const run = (made, args = [], env = {}) =>
    made.results(['-j', '1', ...args], {
      NODE_DEBUG: 'specford',
      SPECFORD_BROWSER_PATH: shell,
      ...env,
    });
  const fatesIn = (text) => [...text.matchAll(/^A context was (.*)\.$/gm)].map(([, fate]) => fate);

  function leftovers(mixes, { recycle = true, provesFinders = false } = {}) {
    const server = { command: `node ${JSON.stringify(join(FIXTURES, 'server.mjs'))}` };
    return project({
      'env.js': `exports.config = ${JSON.stringify({ server, recycle, idle: { ignore: ['/hold*'] } })};`,
      'kinds.js': read('kinds.js'),
      'define.js': read('features.js'),
      'features/a.js': `require('../define')(${JSON.stringify(mixes)}, ${provesFinders});`,
    });
  }

  /** Gives what became of each user who left something. */
  async function expectNothingLeft(mixes, options) {
    const { json, stderr, code } = await run(leftovers(mixes, options));
    json.failures.map(({ fullTitle, err }) => `${fullTitle}: ${err.message}`).should.eql([]);
    code.should.equal(0);
    const fates = stderr.split(/^Looking for mix \d+$/m).map((part) => fatesIn(part).at(-1));
    fates.should.have.length(mixes.length + 1);
    return fates.slice(0, -1);
  }

  function randomMixes(count) {
    const mixable = names.filter((name) => !KINDS[name].isAlone);
    const wipeable = mixable.filter((name) => !KINDS[name].fresh);
    const some = (among) => fc.subarray(among, { minLength: 2, maxLength: 7 });
    const mix = fc.oneof({ arbitrary: some(wipeable), weight: 3 }, some(mixable));
    return fc.sample(mix, { seed: 16, numRuns: count });
  }

  it('wipes each kind of state, or takes a fresh context', async function () {
    this.timeout(180_000);
    const fates = [];
    // Three users a kind, and so few enough for one tab to serve them all.
    for (let start = 0; start < names.length; start += 16) {
      const mixes = names.slice(start, start + 16).map((name) => [name]);
      fates.push(...(await expectNothingLeft(mixes, { provesFinders: true })));
    }
    const wrong = names.flatMap((name, index) => {
      const { fresh = /^recycled$/, mayBeFresh } = KINDS[name];
      return mayBeFresh || fresh.test(fates[index]) ? [] : `${name}: ${fates[index]}`;
    });
    wrong.should.eql([]);
  });

  it('leaves nothing of random mixes', async () => {
    const fates = await expectNothingLeft(randomMixes(30));
    fates.filter((fate) => fate === 'recycled').should.have.length.above(14);
  });

  it('leaves nothing with recycle: false either', async function () {
    this.timeout(180_000);
    const mixes = [...names.map((name) => [name]), ...randomMixes(5)];
    const fates = await expectNothingLeft(mixes, { recycle: false });
    [...new Set(fates)].should.eql(['not recycled: config.recycle is false']);
  });

  for (const [dropped, kind] of [
    ['Storage.clearCookies', "another site's cookie"],
    ['Storage.clearDataForStorageKey', 'an open database'],
    ['Storage.clearDataForStorageKey', "a frame's database"],
    ['storageTypes":"all', 'what a Worker keeps writing'],
    ['storageTypes":"all', 'what a SharedWorker keeps writing'],
    ['storageTypes":"all', 'what a service worker keeps writing'],
    ['Network.clearBrowserCache', 'a cached answer'],
    ['Page.resetNavigationHistory', 'history'],
    ['window.name = \\"\\"', "the window's name"],
    ['mouseReleased","button":"left","x":-1', 'the mouse'],
    ['window.focus()', 'the focus, tabbed out of the page'],
    ['Page.removeScriptToEvaluateOnNewDocument', 'an added script'],
  ]) {
    it(`would leave ${kind} without ${/[\w.]+/.exec(dropped)}`, async () => {
      const made = leftovers([[kind]]);
      const forgetful = join(FIXTURES, 'forgetful-browser.mjs');
      made.write('headless-shell', `#!/bin/sh\nexec '${process.execPath}' '${forgetful}' "$@"`);
      chmodSync(made.path('headless-shell'), 0o755);
      const { tests, errors } = await run(made, [], {
        SPECFORD_BROWSER_PATH: made.path('headless-shell'),
        REAL_BROWSER: shell,
        DROPPED: dropped,
      });
      tests.should.eql(['✓ is left', '✗ is gone']);
      errors[0].should.match(/to deeply equal/);
    });
  }

  it('keeps a tab for the same options alone, and not after a failure', async () => {
    const made = project({
      'env.js': PAGES_ENV,
      'features/a.js': `
        const check = (title, options, expected) => feature(title, options, (context, browser) => it(title, () => {
          browser.visit('/');
          browser.evaluate(() => [navigator.language, localStorage.a ?? '', sessionStorage.a ?? '', document.cookie].join()).should.equal(expected);
          browser.evaluate(() => (localStorage.a = sessionStorage.a = document.cookie = 'a=left'));
          if (title === 'saves') state = context.saveState();
        }));
        let state;
        check('saves', { locale: 'de' }, 'de,,,');
        check('speaks French', { locale: 'fr' }, 'fr,,,');
        check('restores', { locale: 'de', state: () => state }, 'de,a=left,a=left,a=left');
        check('has no state', { locale: 'de' }, 'de,,,');
        check('fails', { locale: 'de' }, 'wrong');
        check('follows', { locale: 'de' }, 'de,,,');
        check('speaks French again', { locale: 'fr' }, 'fr,,,');`,
    });
    const result = expectExit(await run(made), 1);
    result.tests.filter((test) => test.startsWith('✗')).should.eql(['✗ fails']);
    const fates = fatesIn(result.stderr);
    fates.filter((fate) => fate !== 'recycled').should.eql(['not recycled: its test had failed']);
    fates.should.have.length.above(4);
  });

  it('gives a tab up after 50 users', async () => {
    const made = project({
      'features/a.js': `for (let n = 0; n < 51; n++) feature('F' + n, (context, browser) => it('t', () => void browser.url));`,
    });
    fatesIn(expectExit(await run(made), 0).stderr)
      .slice(0, 50)
      .should.eql([...Array(49).fill('recycled'), 'not recycled: its tab had served 50 users']);
  });

  it('takes a fresh context after a page that loops', async () => {
    const made = project({
      'env.js': PAGES_ENV,
      'features/a.js': `feature('F', { isolate: 'test' }, (context, browser) => {
        it('leaves a loop', () => { browser.visit('/'); browser.evaluate(() => void setTimeout(() => { for (;;); })); });
        it('goes on', () => { browser.visit('/'); browser.evaluate(() => 1).should.equal(1); });
      });`,
    });
    expectExit(await run(made), 0).tests.should.eql(['✓ leaves a loop', '✓ goes on']);
  });

  for (const recycle of [true, false]) {
    it(`leaves no clipboard, orientation or window's place for a page to read, with recycle: ${recycle}`, async () => {
      const made = project({
        'env.js': `${PAGES_ENV} exports.config.recycle = ${recycle};`,
        'features/a.js': `feature('F', { isolate: 'test', permissions: ['clipboard-read'] }, (context, browser, $) => {
          const read = () => browser.evaluate(async () => [await navigator.clipboard.readText(), screen.orientation.type, screen.width, screenX, outerWidth]);
          let fresh;
          for (const round of [1, 2, 3]) it('round ' + round, () => {
            browser.visit('/?html=' + encodeURIComponent('<button onclick="this.requestFullscreen().then(() => screen.orientation.lock(innerText))">portrait</button>'));
            read().should.eql((fresh ??= read()));
            browser.evaluate(() => (resizeTo(500, 400), moveTo(30, 30), navigator.clipboard.writeText('left')));
            wait.until(() => read()[0] === 'left' && read()[3] === 30);
            if (round !== 2) return;
            $('button').click();
            wait.until(() => read()[1] === 'portrait-primary');
          });
        });`,
      });
      const { errors, tests } = await run(made);
      [errors, tests.length].should.eql([[], 3]);
    });
  }
});
