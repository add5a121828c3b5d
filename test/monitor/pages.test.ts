import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { History } from '../../lib/monitor/history';
import { NEVER_SOON, withMonitor } from '../support/monitor';
import {
  eventually,
  expectExit,
  freePort,
  PAGES_ENV,
  project,
  ROOT,
  start,
} from '../support/project';

/** Runs a test's body on the monitor's first page. */
async function onPage(url, body, options = {}) {
  const { errors, tests } = await project({
    'features/a.js': `feature('Monitor', ${JSON.stringify(options)}, (context, browser, $) => it('shows it', () => {
      browser.visit('${url}');
      const fits = () => browser.evaluate(() => document.documentElement.scrollWidth <= innerWidth).should.be.true;
      ${body}
    }));`,
  }).results();
  [errors, tests].should.eql([[], ['✓ shows it']]);
}

describe("The monitor's pages", () => {
  it("show each user's page, the failing one's first, also on a phone", async () => {
    const made = project({
      'env.js': PAGES_ENV,
      'features/a.js': `feature('Chat', (context) => it('delivers', () => {
        const [alice, bob] = ['alice', 'bob'].map((name) => context.newContext(name));
        for (const user of [alice, bob]) user.browser.visit('/?html=<button>' + user.name);
        alice.$('button').click();
        bob.$('button').now.should.have.text('${'long'.repeat(40)}');
      }));`,
    });
    expectExit(await made.run('monitor --once'), 1);
    await withMonitor(made, NEVER_SOON, async ({ url, status }) => {
      const [{ users, screenshot }] = (await status()).checks;
      users
        .map(({ user, hasFailed }) => [user, hasFailed])
        .should.eql([
          ['bob', true],
          ['alice', false],
        ]);
      screenshot.should.equal(users[0].screenshot);
      await onPage(
        url,
        `const look = () => {
           $('figcaption').should.have.texts([/^What bob saw, where it failed .*bob$/, /^What alice saw .*alice$/]);
           $('img').first.should.be.inViewport;
           wait.until(() => browser.evaluate(() => [...document.images].every((image) => image.naturalWidth === 1280)));
           fits();
           browser.should.be.accessible;
         };
         look();
         $('.history a').should.be.inViewport;
         $('.history a').click();
         $('h1').should.have.text('Chat › delivers');
         $('.error').should.contain.text('as bob');
         look();`,
        { viewport: { width: 390, height: 844 } },
      );
    });
  });

  it('tell of an outage afterwards, however many runs have followed', async () => {
    const down = `http://127.0.0.1:${await freePort()}/`;
    const made = project({
      'env.js': PAGES_ENV,
      'features/a.js': `feature('Shop', (context, browser) => {
        before(() => browser.visit(process.env.APP));
        it('sells', () => {});
      });`,
      'features/b.spec': "visit env.APP:\n  selector 'body' exists\n",
    });
    expectExit(await made.run('monitor --once', { APP: down }), 1);
    made.write('features/c.js', 'syntax error(');
    expectExit(await made.run('monitor --once'), 2);
    made.write('features/c.js', "it('is new', () => {})");
    expectExit(await made.run('monitor --once', { APP: '/?html=Up' }), 0);
    await withMonitor(
      made,
      [...NEVER_SOON, '--timezone', 'Asia/Kathmandu'],
      async ({ url, status }) => {
        const { state, runs } = await status();
        [state, runs.map(({ failures }) => failures.length)].should.eql(['passed', [0, 0, 2]]);
        const local = new Date(Date.parse(runs[0].startedAt) + 345 * 60_000).toISOString();
        await onPage(
          url,
          `$('header').should.contain.text('All 3 checks pass').and.contain.text('${local.slice(11, 16)} GMT+5:45');
         const marksOf = (text) => $('.check').filter({ text }).find('.history > *');
         [...marksOf('is new')].map((mark) => mark.attr('class')).should.eql(['passed', 'error-run', 'absent']);
         marksOf('sells').at(1).click();
         $({ role: 'alert' }).should.contain.text('features/c.js:1');
         browser.back();
         marksOf('sells').at(2).click();
         $('main').should.contain.text('It could not run, since "before all" hook').and.contain.text('${down}');
         $('img').should.not.be.present;`,
        );
      },
    );

    const history = new History(made.path('specford-monitor.db'));
    for (let run = 0; run < 70; run++) history.endRun(history.beginRun(), 'passed', null);
    history.close();
    await withMonitor(made, NEVER_SOON, async ({ url }) => {
      const json = async (path) => (await fetch(new URL(path, url))).json();
      const { runs, older } = await json('runs.json?failed');
      [runs.map(({ id }) => id), older].should.eql([[2, 1], null]);
      (await json(`${runs[1].failures[0].page}.json`)).error.should.contain(down);
      (await json((await json('runs.json')).older)).runs[0].id.should.equal(43);
      for (const [path, code] of [
        ['runs/99', 404],
        ['results/99', 404],
        ['runs?before=x', 400],
      ])
        (await fetch(url + path)).status.should.equal(code);
      await onPage(
        url,
        `for (const newest of [43, 13]) {
           $({ link: 'Older runs' }).click();
           $('.run').first.should.contain.text('Run ' + newest);
         }
         browser.should.be.accessible;
         $({ link: /visit/ }).last.click();
         $('.error').should.contain.text('${down}');
         $({ link: 'Run 1' }).click();
         $('h1').should.have.text('Run 1: failed');
         $('.badge').should.have.texts(['failed', 'failed', 'could not run', 'could not run']);`,
      );
    });
  });

  it('warn when no check ran, and call a pass on a retry flaky', async () => {
    const made = project({ 'features/a.js': "it.skip('t', () => {})" });
    const look = (state, headline, more = '') =>
      withMonitor(made, NEVER_SOON, async ({ url, status }) => {
        (await status()).state.should.equal(state);
        await onPage(
          url,
          `$('h1').should.have.text('${headline}'); $('header').should.not.have.class('passed'); ${more}`,
        );
      });
    expectExit(await made.run('monitor --once'), 0).stderr.should.contain('Warning: no check ran');
    await look('unknown', 'No check ran (1 skipped)');
    made.write(
      'features/a.js',
      "let tries = 0; it('t', () => { if (!tries++) throw new Error('Too soon'); })",
    );
    expectExit(await made.run('monitor --once --retries 1'), 0).stdout.should.contain('flaky: t');
    await look(
      'passed',
      'The check passes (1 flaky)',
      "$('.check.flaky').should.contain.text('only on a retry, after: Too soon');",
    );
  });

  for (const whom of ['the monitor', 'all of its processes']) {
    it(`keep a check's state when SIGTERM reaches ${whom} while it runs`, async () => {
      const made = project({
        'features/a.js': `feature('F', (context, browser, $) => it('t', () => {
          browser.visit('data:text/html,<p>Up');
          require('fs').writeFileSync('began', '');
          if (process.env.STAY) $('b').waiting(60_000).should.exist;
        }).timeout(90_000));`,
      });
      expectExit(await made.run('monitor --once'), 0);
      rmSync(made.path('began'));
      const command = [join(ROOT, 'bin/specford.js'), 'monitor', '--once'];
      const run = start(process.execPath, command, {
        cwd: made.folder,
        env: { STAY: '1' },
        detached: true,
      });
      await eventually(() => made.has('began'), 'the check');
      process.kill(whom === 'the monitor' ? run.child.pid : -run.child.pid, 'SIGTERM');
      (await run.ended).output.should.contain('ended: interrupted').and.not.contain('failed');
      await withMonitor(made, NEVER_SOON, async ({ status }) => {
        const { runs, checks } = await status();
        [runs.map(({ state }) => state), checks.map(({ state, run }) => [state, run])].should.eql([
          ['interrupted', 'passed'],
          [['passed', 1]],
        ]);
      });
    });
  }
});
