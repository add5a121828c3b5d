import { copyFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { exampleEnv } from '../support/example-app';
import { expectExit, PAGES_ENV, project } from '../support/project';

const USERS = `users: {
  ann() { this.note('ann'); this.signIn('Ann'); },
  eve() { this.note('eve'); this.signIn('Eve', 'wrong password'); },
},`.replace(/this.note\(('\w+')\)/g, "require('fs').appendFileSync('notes', $1 + ' ')");

/** Ends only once that many tests are in it at the same time. */
const MEET = `const fs = require('fs');
  const meet = (count) => { fs.appendFileSync('met', '.'); wait.until(() => fs.readFileSync('met').length >= count, { for: 25000 }); };`;

const titlesIn = ({ json }) => json.tests.map(({ fullTitle }) => fullTitle);

describe('config.users', () => {
  it('sign in once for all workers and projects, and fail the tests that need them', async () => {
    const file = (title) => `${MEET} feature('${title}', { user: 'ann' }, (context, browser, $) => {
      const sees = (user, text) => { user.browser.visit('/tasks'); user.$('body').should.contain.text(text); };
      it('is ann', () => { meet(2); sees(context, 'Signed in as Ann'); });
      it('knows others', () => {
        sees(context.newContext('Ann'), 'Signed in as Ann');
        sees(context.newContext('laptop', { user: 'ann' }), 'Signed in as Ann');
        sees(context.newContext('stranger'), 'Password');
        sees(context.newContext('ann', { state: undefined }), 'Password');
      });
      it('needs eve', () => context.newContext('eve').$('h1').should.not.be.present);
    });`;
    const { results, read } = project({
      'env.js': exampleEnv(`${USERS} projects: { one: {}, two: {} }`),
      'features/a.js': file('A'),
      'features/b.js': file('B'),
    });
    const { tests, errors, json } = await results('-j 2');
    json.failures
      .map(({ err }) => err.stack.match(/features\/\w/g).join())
      .should.eql(['a', 'b', 'a', 'b'].map((name) => `features/${name}`));
    tests.should.eql(
      Array(4).fill(['✓ is ann', '✓ knows others', '✗ needs eve']).flat(),
      errors.join('\n'),
    );
    read('notes').should.equal('ann eve ');
    for (const error of errors)
      error.should.contain('Could not sign in as eve: the page still asks for a password');
    for (const folder of ['one-a', 'one-b', 'two-a', 'two-b'])
      read(`specford-results/${folder}-needs-eve/eve.html`).should.contain('That did not match');
  });

  it('cannot bring a clean-up, which the first test would take with it', async () => {
    const { errors } = await project({
      'env.js': 'exports.config = { users: { ann() { this.defer(() => {}); } } };',
      'features/a.js':
        "feature('F', { user: 'ann' }, (context, browser) => it('t', () => browser.url));",
    }).results();
    errors.join().should.contain('Could not sign in as ann: it defers a clean-up');
  });

  it('give way to state: undefined, as config.state does', async () => {
    const state = `{ version: 2, localStorage: {}, cookies: [{ name: 'a', value: 'b', domain: '127.0.0.1', path: '/' }] }`;
    const { tests, errors } = await project({
      'env.js': `${PAGES_ENV} exports.config.state = ${state};`,
      'features/a.js': `feature('With', (context, browser) => it('has it', () => { browser.cookies.should.have.length(1); context.newContext({ state: undefined }).browser.cookies.should.eql([]); }));
        feature('Without', { state: undefined }, (context, browser) => it('has none', () => browser.cookies.should.eql([])));`,
    }).results();
    tests.should.eql(['✓ has it', '✓ has none'], errors.join('\n'));
  });
});

describe('config.projects', () => {
  it('run the suite in each, and are told apart', async () => {
    const { results, run, path, write } = project({
      'env.js': `${PAGES_ENV} Object.assign(exports.config, { viewport: { width: 900, height: 500 }, projects: {
        wide: {}, phone: { device: 'iPhone SE', skipTags: 'wide' }, smoke: { locale: 'de-DE', tags: 'smoke' } } });`,
      'features/a.js': `feature('Shop', (context, browser) => {
        before(() => browser.visit('/?html=<meta name=viewport content=width=device-width>'));
        it('looks right', () => browser.should.matchScreenshot('home'));
        it('is wide', () => browser.evaluate(() => innerWidth).should.equal(900));
        it('has a sidebar', { tags: 'wide' }, () => {});
        it('speaks in ' + context.project, { tags: 'smoke' }, () => (browser.evaluate(() => navigator.language) === 'de-DE').should.equal(context.project === 'smoke'));
      });`,
    });
    const all = await results('--update-screenshots');
    titlesIn(all).should.eql([
      ...['looks right', 'is wide', 'has a sidebar', 'speaks in wide'].map(
        (title) => `[wide] Shop ${title}`,
      ),
      ...['looks right', 'is wide', 'speaks in phone'].map((title) => `[phone] Shop ${title}`),
      '[smoke] Shop speaks in smoke',
    ]);
    all.errors.should.eql(['expected 375 to equal 900']);
    readdirSync(path('features/a.js-screenshots')).should.eql(['phone', 'wide']);
    titlesIn(
      await results(['--project', 'wide', '-f', 'Shop', '-g', '^Shop (is|looks)']),
    ).should.eql(['[wide] Shop looks right', '[wide] Shop is wide']);
    (await run('--last-failed --list')).stdout.should.equal(
      'features/a.js:4  [phone] Shop is wide\n',
    );
    expectExit(await run('--project wide,phon'), 2).stderr.should.contain(
      'config.projects has no "phon". Did you mean "phone"?',
    );

    write('features/a.js', "it('is up', () => {});");
    const { stdout, stderr } = expectExit(await run('monitor --once'), 0);
    stdout.match(/passed: .*/g).should.eql(['passed: [wide] is up', 'passed: [phone] is up']);
    (stdout + stderr).should.contain('the project smoke runs nothing here');
  });

  it('are checked, with the other keys for teams', async () => {
    const { run } = project({
      'env.js': `exports.config = {
        projects: { phone: { devise: 'Pixel 7' } },
        users: { async ann() {} } };`,
      'other/env.js':
        "exports.config = { baseUrl: 'http://a.test', server: { command: 'x', url: 'http://a.test', perWorker: true } };",
      'other/a.js': "it('t');",
      'features/a.js': "it('t');",
    });
    const { stderr } = expectExit(await run('features other'), 2);
    for (const words of [
      'env.js:2: config.projects.phone has no key "devise". Did you mean "device"?',
      'env.js:3: config.users.ann must be a function that is not async',
      'perWorker cannot go with "url"',
      'perWorker cannot go with config.baseUrl',
    ])
      stderr.should.contain(words);
  });
});

describe('A large suite', () => {
  it("gives each worker an app, an inbox and a sign-in, and shares out one file's tests", async () => {
    const { results, read } = project({
      'env.js': exampleEnv(USERS, 'perWorker: true')
        .replace("'node --require", '\'echo $SPECFORD_WORKER $PORT >> "$LOG"; node --require')
        .replace('perWorker', "env: { LOG: __dirname + '/apps' }, perWorker"),
      'features/a.js': `${MEET} feature('F', { user: 'ann', parallel: true }, (context, browser, $) => {
        for (const word of ['one', 'two']) it(word, () => {
          context.http.post('/notices', { form: { words: word } });
          context.http.post('/contact', { form: { comment: word, topic: word } });
          meet(2);
          browser.visit('/notices');
          $('tr').should.have.count(1).and.contain.text(word);
          context.inbox.waitFor().subject.should.contain(word);
          context.inbox.expectNone({ subject: word === 'one' ? 'two' : 'one' }, { for: 0 });
          fs.readFileSync('apps', 'utf8').should.contain(process.env.SPECFORD_WORKER + ' ' + new URL(context.baseUrl).port);
        });
      });`,
    });
    const { tests, errors, stderr } = await results('-j 2');
    tests.should.eql(['✓ one', '✓ two'], errors.join('\n'));
    [read('notes'), stderr].should.eql(['ann ann ', '']);
  });

  it('balances shards by the times that merge wrote, and finds tests that ran twice or never', async () => {
    const quick = (name) => `describe('${name}', () => { it('a', () => {}); it('b', () => {}); });`;
    const { run, results, read, write, path } = project({
      'features/a.js':
        "describe('slow', () => { before((done) => setTimeout(done, 500)); it('a', () => {}); });",
      'features/b.js': quick('b'),
      'features/c.js': quick('c'),
    });
    await Promise.all([1, 2].map((index) => run(`--shard ${index}/2 --results plain`)));
    expectExit(await run('merge plain --timings times.json'), 0);
    const { files } = JSON.parse(read('times.json'));
    Object.keys(files).should.eql(['features/a.js', 'features/b.js', 'features/c.js']);
    files['features/a.js'].should.be.at.least(490);

    copyFileSync(join(__dirname, 'fixtures/timings-v1.json'), path('times.json'));
    titlesIn(await results('--shard 1/2 --timings times.json --results timed')).should.eql([
      'slow a',
    ]);
    expectExit(await run('merge timed plain/shard-2-of-2.json'), 2).stderr.should.contain(
      'No shard ran 2 tests of the suite.',
    );
    await run('--shard 2/2 --timings times.json --results timed');
    expectExit(
      await run('merge timed/shard-2-of-2.json plain/shard-1-of-2.json'),
      2,
    ).stderr.should.contain('"b a" is in both');
    expectExit(await run('merge timed'), 0).stdout.should.contain('5 passing');

    write('times.json', '{ "name": "mine" }');
    expectExit(await run('merge timed --timings times.json'), 2).stderr.should.contain(
      'does not hold the timings',
    );
    expectExit(await run('--shard 1/2 --timings absent.json'), 2).stderr.should.contain(
      'absent.json cannot be read as timings',
    );
  });

  it('opens shard results of version 3', async () => {
    const { run, read } = project();
    expectExit(
      await run(['merge', join(__dirname, 'fixtures/shard-results-v3.json'), '-R', 'html']),
      0,
    ).stdout.should.contain('[phone] Shop');
    read('specford-results/report.html').should.contain(`data:text/plain;base64,${btoa('Tea')}`);
  });
});
