import { PAGES_ENV, project } from '../support/project';

/** A failure that came only with the test's timeout would then never come. */
const NO_TIMEOUT = ['--timeout', '10m'];

const named = (title, options = '{}', definer = 'feature') =>
  `${definer}('${title}', ${options}, () => it('${title}', () => {}));`;

describe('Features', () => {
  it('run after those they depend on, across files, also under --feature, --grep and .only', async () => {
    const { results, write } = project({
      'features/a.js':
        named('Pay', "{ dependsOn: ['Cart'] }") +
        named('Help') +
        named('Old', '{}', 'feature.skip'),
      'features/b.js': named('Cart', "{ dependsOn: 'Join' }") + named('Join'),
    });
    (await results()).tests.should.eql(['✓ Join', '✓ Cart', '✓ Pay', '✓ Help', '- Old']);
    (await results('-f Cart')).tests.should.eql(['✓ Join', '✓ Cart']);
    (await results('-g Pay')).tests.should.eql(['✓ Join', '✓ Cart', '✓ Pay']);
    write('features/c.js', named('Tour', "{ dependsOn: 'Join' }", 'feature.only'));
    (await results()).tests.should.eql(['✓ Join', '✓ Tour']);
  });

  it('get helpers from the env file, includes and their own file, each feature registered once', async () => {
    const run = await project({
      'env.coffee': `exports.helpers =\n  who: -> @name\n  level: 'env'\n  $: 'no'\n  saveState: -> 'mine'`,
      'features/deep/a.coffee': `feature 'A', (context, browser, $) ->
  @include 'b'
  it 'a', ->
    [@test.title, feature.currentTest.title].should.eql ['a', 'a']
    [context.fromB(), context.fromA(), context.level, context.saveState(), context.$].should.eql ['B of A', 'A', 'b', 'mine', $]
    {who} = context.newContext 'bob'
    who().should.equal 'bob'
exports.helpers = fromA: -> 'A'`,
      'features/deep/b.js': `exports.helpers = { fromB() { return 'B of ' + this.name; }, level: 'b' };
        feature('B', (context) => { context.include('./a.coffee'); it('b', () => context.fromA().should.equal('A')); });`,
    }).results('features/deep');
    run.errors.should.eql([]);
    run.json.tests.map(({ fullTitle }) => fullTitle).should.eql(['A a', 'B b']);
  });

  it('each use the env file above their own path', async () => {
    const files = ['one', 'two'].flatMap((name) => [
      [`${name}/env.js`, `exports.helpers = { place: '${name}' };`],
      [`${name}/a.js`, `feature('F', (context) => it(context.place, () => {}));`],
    ]);
    (await project(Object.fromEntries(files)).results('one two/a.js')).tests.should.eql([
      '✓ one',
      '✓ two',
    ]);
  });

  it('join tasks with parallelize', async () => {
    const run = await project({
      'features/a.js': `it('resets, takes a late done, and passes on the first error', () => {
        const parallel = parallelize(2), seen = [];
        parallel.done((error) => seen.push(error));
        parallel(); seen.should.eql([]); parallel();
        parallel('first'); parallel('second');
        parallel.done((error) => seen.push(error));
        seen.should.eql([undefined, 'first']);
      });`,
    }).results();
    [run.errors, run.code].should.eql([[], 0]);
  });

  describe('never pass wrongly', () => {
    const cases = {
      'an exception in a callback': [
        "(done) => browser.visit('/', () => { throw new Error('in callback'); })",
        'in callback',
      ],
      'an error that a callback ignores': [
        "(done) => browser.visit('http://127.0.0.1:2/', () => done())",
        'could not be reached',
      ],
      'a callback in a test without done': [
        "() => browser.visit('/?delay=100', () => (1).should.equal(2))",
        'expected 1 to equal 2',
      ],
      'done called ahead of a callback': [
        "(done) => { browser.visit('/', () => (1).should.equal(3)); done(); }",
        'expected 1 to equal 3',
      ],
      'an async callback that rejects': [
        "() => browser.visit('/', async () => { await 0; throw new Error('later'); })",
        'later',
      ],
      'a wait that times out': [
        '(done) => wait.until(() => false, { for: 10 }, () => done())',
        'Timed out after 10 ms',
      ],
      'an async wait that is not awaited': [
        '() => void wait.until(async () => false, { for: 10 })',
        'Timed out',
      ],
      'an async each that fails': [
        "() => { browser.visit('/'); $('h1').each(async (h1) => h1.text.should.equal('no')); }",
        "to equal 'no'",
      ],
      'a promise that is not awaited': [
        "() => void Promise.reject(new Error('dropped'))",
        'dropped',
      ],
      'an error that parallelize is never asked for': [
        "() => parallelize(1)(new Error('unclaimed'))",
        'unclaimed',
      ],
      'a click whose navigation never comes': [
        "function () { this.timeout(2000); browser.visit('/'); $('h1').click(() => {}); }",
        'no navigation had followed',
      ],
      'a caught process.exit': [
        '() => { try { process.exit(0); } catch {} }',
        'process.exit(0) was called',
      ],
      'a thrown string': ["() => { throw 'text'; }", 'text'],
    };
    let run;
    before(async () => {
      const tests = Object.entries(cases).map(([title, [body]]) => `it('${title}', ${body});`);
      const source = `feature('F', (context, browser, $) => { before(() => browser.visit('/')); ${tests.join('\n')} it('goes on', () => browser.visit('/')); });`;
      run = await project({ 'env.js': PAGES_ENV, 'features/a.js': source }).results(NO_TIMEOUT);
    });
    for (const [index, [title, [, words]]] of Object.entries(cases).entries()) {
      it(`on ${title}`, () => {
        run.tests[index].should.equal(`✗ ${title}`);
        run.errors[index].should.contain(words);
        run.json.failures[index].err.stack.should.match(/\n {4}at features\/a\.js:\d+:\d+/);
      });
    }
    it('and the next test is not affected', () =>
      [run.tests.at(-1), run.code].should.eql(['✓ goes on', 1]));
  });

  it('fail on an error that the page does not catch, if asked to', async () => {
    const test = (message) =>
      `it('${message}', () => { browser.visit('data:text/html,<button onclick="setTimeout(() => { throw new TypeError(\`${message}\`) })">x</button>'); $('button').click(); });`;
    const { results, write } = project({
      'features/a.js': `feature('F', (c, browser, $) => { ${test('ours')} ${test('advert')} });`,
    });
    (await results()).tests.should.eql(['✓ ours', '✓ advert']);
    write('env.js', 'exports.config = { failOnPageError: true }');
    (await results()).errors.should.eql(
      ['ours', 'advert'].map((message) => `The page did not catch an error: TypeError: ${message}`),
    );
    write('env.js', "exports.config = { failOnPageError: (error) => error.message !== 'advert' }");
    (await results()).tests.should.eql(['✗ ours', '✓ advert']);
  });

  it("explain a server on the test's own thread, which works with callbacks", async () => {
    const run = await project({
      'features/a.js': `feature('F', (context, browser, $) => {
        let server, url;
        before((done) => { server = require('http').createServer((_, response) => response.end('hi')).listen(0, '127.0.0.1', done); });
        it('with a callback', (done) => browser.visit((url = 'http://127.0.0.1:' + server.address().port), done));
        it('blocking', () => browser.visit(url + '/again'));
      });`,
    }).results(NO_TIMEOUT);
    run.tests.should.eql(['✓ with a callback', '✗ blocking']);
    run.errors[0].should.match(
      /\/again is served by the test's own thread\.\n.*blocks the thread.*\n.*config\.server/,
    );
  });

  it('start from a saved state of version 1', async () => {
    const cookie = {
      name: 'who',
      value: 'ann',
      domain: '127.0.0.1',
      path: '/',
      httpOnly: false,
      secure: false,
      sameSite: 'lax',
    };
    const run = await project({
      'env.js': PAGES_ENV,
      'old.json': JSON.stringify({ version: 1, cookies: [cookie], localStorage: {} }),
      'features/a.js': `const cookies = (browser) => (browser.visit('/'), browser.evaluate(() => document.cookie));
        feature('Old', { state: 'old.json' }, (context, browser) => it('opens', () => { cookies(browser).should.equal('who=ann'); context.saveState('new.json'); }));
        feature('New', { state: 'new.json', dependsOn: 'Old' }, (context, browser) => it('opens', () => cookies(browser).should.equal('who=ann')));`,
    }).results();
    [run.errors, run.code].should.eql([[], 0]);
  });

  it("name a saved state's cookie that the browser refuses", async () => {
    const cookies = ['good', 'b\tad'].map((name) => ({ name, value: '1', domain: 'shop.test' }));
    const run = await project({
      'state.json': JSON.stringify({ version: 1, cookies, localStorage: {} }),
      'features/a.js': `feature('F', { state: 'state.json' }, (context, browser) => it('opens', () => browser.visit('about:blank')));`,
    }).results();
    run.errors[0].should.contain('refused cookie 2 of the saved state, named "b\\tad"');
  });

  it('start from a saved state of version 2, and save it again whole', async () => {
    const sample = require.resolve('./fixtures/saved-state-v2.json');
    const made = project({
      'features/a.js': `feature('F', { state: ${JSON.stringify(sample)} }, (context, browser) => it('opens', () => {
        browser.route('https://shop.test/', { body: '<p>' });
        browser.visit('https://shop.test/');
        context.saveState('again.json');
      }));`,
    });
    (await made.results()).errors.should.eql([]);
    JSON.parse(made.read('again.json')).should.eql(require(sample));
  });
});
