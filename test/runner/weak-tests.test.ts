import { expectExit, PAGES_ENV, project, start } from '../support/project';

const page = (html) => `/page?${new URLSearchParams({ html })}`;

describe('--shake', () => {
  const list = page(`<button id=b>Load</button><p id=out></p><script>
    b.onclick = () => { fetch('/ads'); fetch('/user'); fetch('/items').then(() => (out.textContent = 'Tea')); }</script>`);
  const withTest = (check) =>
    project({
      'env.js': PAGES_ENV,
      'features/list.js': `feature("Ann's list", (context, browser, $) => {
        it('loads', () => { browser.visit('${list}'); $('#b').click(); ${check}; });
      });`,
    });

  it('names the one request that a test races with, and a command that repeats it', async () => {
    const made = withTest(`wait.until(() => $('#out').text === 'Tea', { for: 330 })`);
    const { stdout } = expectExit(await made.run('--shake 7 features'), 1);
    stdout.should
      .contain('1 passing')
      .and.contain(`"Ann's list loads" passes, but not when shaken.`);
    const cause = /It fails when this request is slow:\n +GET \/items +\(\d+ ms late\)\n/.exec(
      stdout,
    )[0];
    const [, args] = /To repeat it: npx specford (.*)/.exec(stdout);
    const command = `node ${JSON.stringify(require.resolve('../../bin/specford.js'))} ${args}`;
    expectExit(
      await start('sh', ['-c', command], { cwd: made.folder }).ended,
      1,
    ).stdout.should.contain(cause);
  }).timeout(180_000);

  it('passes a test that waits as it should, and takes a path after it for a path', async () => {
    const made = withTest(`$('#out').should.have.text('Tea')`);
    expectExit(await made.run('--shake features'), 0).stdout.should.match(
      /seed \d+\.\n.*also passed when shaken/,
    );
  });
});

describe('--audit', () => {
  it('lists selectors that never matched and tests that asserted nothing, and no others', async () => {
    const flashes =
      page(`<button onclick="this.after(Object.assign(document.createElement('i'), { className: 'spinner' }));
      setTimeout(() => document.querySelector('i').remove())">Go</button><img src=/seen onerror="fetch('/seen')">`);
    const made = project({
      'env.js': PAGES_ENV,
      'features/a.js': `const assert = require('node:assert'); const same = (a, b) => assert.equal(a, b);
        feature('A', (context, browser, $) => {
        it('is clean', () => { browser.visit('${flashes}'); $('button').click();
          $('.eror').should.not.be.present;
          $('.error').should.not.be.present;
          $('.spinner').should.have.count(0);
          $({ button: 'Retry' }).should.not.be.visible; });
        it('only acts', () => $('button').click());
        it('waits', () => wait.until(() => true));
        it('uses Chai', () => [].should.be.empty);
        it('uses Node', () => same(1, 1));
        it.skip('is skipped', () => {});
      });`,
      'features/b.js': `feature('B', (context, browser, $) => it('fails to pay', () => {
        browser.visit('${page('<p class=error>No</p><b>Card declined</b><div><template shadowrootmode=open><button>Retry</button></template></div>')}');
        browser.url.should.be.a('string'); }));`,
      'features/c.spec': `visit '/':\n  selector '#nothing' doesNotExist\n  text 'Card decilned' doesNotExist\n  text 'Card declined' doesNotExist\n`,
    });
    const { stdout } = expectExit(await made.run('--audit -j 2'), 0);
    stdout
      .slice(stdout.indexOf('The audit'))
      .trim()
      .split(/\n\s*/)
      .should.eql([
        'The audit found 4 weak spots:',
        'features/a.js:4: ".eror" matched nothing at any time in the run.',
        'Near misses:',
        '<p class="error">No</p>',
        'features/a.js:8: "A only acts" asserted nothing.',
        'features/c.spec:2: "#nothing" matched nothing at any time in the run.',
        'features/c.spec:3: The text "Card decilned" in "body" matched nothing at any time in the run.',
      ]);
  });
});
