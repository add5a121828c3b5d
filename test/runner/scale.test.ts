import { PAGES_ENV, expectExit, project } from '../support/project';

/** Source that fails the first `times` times it runs, in any process. */
const failsAtFirst = (name, times = 1) =>
  `{ const fs = require('fs'); fs.appendFileSync('${name}.tries', 'x'); if (fs.statSync('${name}.tries').size <= ${times}) throw new Error('${name} failed'); }`;

const SUITE = {
  'features/a.js': `describe('A', () => { it('slow', (done) => setTimeout(done, 400)); it('bad', () => { throw new Error('bad'); }); it('later'); });`,
  'features/b.js': `feature('B', { dependsOn: 'D' }, () => it('b', () => global.fromD.should.be.true));`,
  'features/c.js': `describe('C', () => { before(() => { throw new Error('hook'); }); it('c', () => {}); });`,
  'features/d.js': `feature('D', () => it('d', () => void (global.fromD = true)));`,
  'features/e.js': `it('loose', () => {}); describe('E', () => { it('same', () => {}); it('same', () => {}); });`,
};
const SERIAL = ['✓ loose', '✓ same', '✓ same', '✓ slow', '✗ bad', '- later', '✓ d', '✓ b', '- c'];

describe('Running many tests', () => {
  it('gives the results of a serial run with any number of workers', async () => {
    for (const workers of ['1', '3']) {
      const run = await project(SUITE).results(['-j', workers]);
      [run.tests, run.code].should.eql([SERIAL, 1]);
      run.json.failures.map(({ title }) => title).should.eql(['bad', '"before all" hook for "c"']);
      (await project(SUITE).results(['-j', workers, '--bail'])).tests.should.eql(
        SERIAL.slice(0, 5),
      );
    }
  });

  it("runs files at the same time, with the root's hooks around each worker's share", async () => {
    const meeting = (me, other) =>
      `it('${me}', () => { global.ready.should.be.true; fs.writeFileSync('${me}', ''); wait.until(() => fs.existsSync('${other}'), { for: 20000 }); });`;
    const { results, read } = project({
      'features/0.js': `global.fs = require('fs'); before(() => { global.ready = true; }); after(() => fs.appendFileSync('ends', 'x'));`,
      'features/a.js': meeting('a', 'b'),
      'features/b.js': meeting('b', 'a'),
    });
    (await results('-j 2')).tests.should.eql(['✓ a', '✓ b']);
    read('ends').should.equal('xx');
  });

  it('gives the workers the longest files first, and reports in the order of the files', async () => {
    const file = (name, time) =>
      `it('${name}', async () => { require('fs').appendFileSync('begun', '${name}'); await new Promise((done) => setTimeout(done, ${time})); });`;
    const { results, read, write } = project({
      'features/a.js': file('a', 0),
      'features/b.js': file('b', 150),
      'features/c.js': file('c', 600),
    });
    await results('-j 1');
    read('begun').should.equal('abc');
    write('begun', '');
    (await results('-j 2')).tests.should.eql(['✓ a', '✓ b', '✓ c']);
    read('begun').should.match(/^c/);
  });

  it("fails on the root's after hook", async () => {
    const run = await project({
      'features/a.js': `it('a', () => {}); after(() => { throw new Error('untidy'); });`,
    }).results();
    [run.errors, run.code].should.eql([['untidy'], 1]);
  });

  it('runs each test in exactly one shard, and merges them', async () => {
    const { results, run, write, read } = project(SUITE);
    const shards = [];
    for (let index = 1; index <= 5; index++) shards.push(await results(`--shard ${index}/5`));
    shards.flatMap(({ tests }) => tests).should.have.members(SERIAL);
    [shards[4].tests, shards[4].code].should.eql([[], 0]);
    const merged = expectExit(await run('merge -R json -R junit'), 1);
    JSON.parse(merged.stdout).stats.should.include({ passes: 6, failures: 2, pending: 2 });
    read('specford-results/junit.xml').should.contain('tests="10" failures="2"');
    expectExit(await run('merge specford-results/shard-[1-3]-of-5.json'), 2).stderr.should.equal(
      'The results of shard 4/5, 5/5 are missing.\n',
    );
    write('cut.json', read('specford-results/shard-1-of-5.json').slice(0, 100));
    expectExit(await run('merge cut.json'), 2).stderr.should.contain(
      "cut.json cannot be read as a shard's results",
    );
    write('features/f.js', "it('new', () => {});");
    await run('--shard 2/5');
    expectExit(await run('merge'), 2).stderr.should.contain('are not shards of the same run');
  });

  it('merges stored results of version 1', async () => {
    const run = await project().run([
      'merge',
      `${__dirname}/fixtures/shard-results-v1.json`,
      '-R',
      'spec',
      '-R',
      'html',
    ]);
    expectExit(run, 1).stdout.should.match(/Shop\n\s+✔ opens\n\s+1\) sells[^]*no such button/);
  });

  it('retries from a clean context, with its hooks, and reports the test as flaky', async () => {
    const { results, read } = project({
      'env.js': PAGES_ENV,
      'features/a.js': `const log = (line) => require('fs').appendFileSync('log', line + ' ');
        feature('F', (context, browser) => {
          before(() => { log('before'); browser.visit('/'); });
          after(() => log('after'));
          it('one', () => log('one'));
          it('shaky', () => { log('shaky'); browser.cookies.should.eql([]); browser.setCookie({ name: 'a', value: '1' }); ${failsAtFirst('shaky', 2)} });
          it('three', () => log('three'));
        });`,
    });
    const run = await results('--retries 3');
    [run.tests, run.code].should.eql([['✓ one', '✓ shaky', '✓ three'], 0]);
    run.stderr.should.contain(
      '1 flaky (failed, then passed on a retry):\n    F shaky: shaky failed',
    );
    read('log').should.equal('before one shaky three after before shaky after before shaky after ');
  });

  it('retries what a failed hook or a crash kept from running, and lets no lasting failure pass', async () => {
    const run = await project({
      'features/a.js': `describe('A', () => { before(() => ${failsAtFirst('before')}); it('a1', () => {}); it('a2', () => {}); });
        describe('B', () => { it('b1', () => { try ${failsAtFirst('crash')} catch { process.kill(process.pid, 'SIGKILL'); } }); it('b2', () => {}); });
        describe('C', () => { it('c1', () => ${failsAtFirst('always', 9)}); });
        describe('D', () => { beforeEach(() => ${failsAtFirst('hook', 9)}); it('d1', () => {}); it('d2', () => {}); });
        describe('E', () => { after(() => ${failsAtFirst('after', 9)}); it('e1', () => {}); });
        describe('G', () => { it('g1', function () { if (require('fs').existsSync('skip.tries')) this.skip(); ${failsAtFirst('skip')} }); });`,
    }).results('--retries 2');
    run.tests.should.eql([
      ...['✓ a1', '✓ a2', '✓ b1', '✓ b2', '✗ c1', '- d1', '- d2'],
      ...['✓ e1', '✗ g1'],
    ]);
    run.json.failures
      .map(({ title }) => title)
      .should.eql(['c1', '"before each" hook for "d1"', '"after all" hook for "e1"', 'g1']);
    run.stderr.should.contain('2 flaky');
  });

  it('repeats everything', async () => {
    const run = await project({
      'features/a.js': `describe('A', () => it('a', () => ${failsAtFirst('a')}));`,
    }).results('--repeat 3 -j 1');
    [run.tests, run.code].should.eql([['✗ a', '✓ a', '✓ a'], 1]);
  });
});
