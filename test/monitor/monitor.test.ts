import { once } from 'node:events';
import { createServer } from 'node:http';
import { json } from 'node:stream/consumers';
import { currentWorkspace } from '../../lib/base/workspace';
import { captureSmtp } from '../../lib/mail/smtp';
import { FORMS_ENV, FORM_SITE, mailWithin, scenario } from '../support/forms';
import { NEVER_SOON, withMonitor } from '../support/monitor';
import { eventually, expectExit, freePort, project } from '../support/project';

const MARKUP = '<img src=x onerror=alert(1)>';

describe('specford monitor', () => {
  it('keeps history, reports failures and recoveries, and shows them on its page', async () => {
    const reports = [];
    let webhookStatus = 200;
    const webhook = createServer(
      async (request, response) => (
        reports.push(await json(request)),
        response.writeHead(webhookStatus).end()
      ),
    );
    await once(webhook.listen(0, '127.0.0.1'), 'listening');
    const mails = [];
    const office = await captureSmtp(
      {},
      { reserve: () => ({ fill: ({ message }) => mails.push(message) }) },
      currentWorkspace(),
    );
    const made = project({ 'env.js': FORMS_ENV });
    const runWith = (...ways) => {
      made.write(
        'features/a.form.json',
        JSON.stringify(
          ways.map((how, index) =>
            scenario(how, { name: [MARKUP, 'Second'][index], ...mailWithin(1500) }),
          ),
        ),
      );
      const hook = `http://127.0.0.1:${webhook.address().port}/s3cret`;
      return made.run(
        ['monitor', '--once', '--report-to', 'ops@example.test', '--report-webhook', hook],
        { SPECFORD_REPORT_SMTP: `smtp://127.0.0.1:${office.env.SMTP_PORT}` },
      );
    };
    try {
      expectExit(await runWith('plain', 'plain'), 0);
      reports.should.eql([]);
      expectExit(await runWith('plain', 'silent'), 1);
      webhookStatus = 500;
      expectExit(await runWith('other', 'plain'), 1).stderr.should.match(
        /The report could not be sent: webhook at 127.0.0.1:\d+: it answered 500/,
      );
      reports
        .map(({ subject }) => subject)
        .should.eql(['Specford: 1 check failing', 'Specford: 1 check failing, 1 check recovered']);
      const { text, to } = mails[1];
      to.should.eql(['ops@example.test']);
      text.should.match(/FAILED: <img[^]*stage "email"[^]*RECOVERED: Second › sends its mail/);
    } finally {
      webhook.close();
      await office.close();
    }

    await withMonitor(made, NEVER_SOON, async ({ url, status }) => {
      const { state, checks } = await status();
      [state, checks.map(({ history }) => history.map((result) => result.state).join())].should.eql(
        ['failed', ['failed,passed,passed', 'passed,failed,passed']],
      );
      checks[1].mailDelay.should.be.at.least(0);
      const viewer = project({
        'features/a.js': `feature('Status', (context, browser, $) => it('shows it all', () => {
          browser.visit('${url}');
          $('h1').should.have.text('1 of 2 checks failing');
          $('.check.failed').should.contain.text('${MARKUP} › sends its mail').and.contain.text('"<b>Newsletter</b>"');
          $('.check.failed .history > *').should.have.count(3);
          $('.check.passed .mail').should.have.text(/\\d m?s$/);
          $({ role: 'alert' }).should.contain.text('report could not be sent').and.not.contain.text('s3cret');
          $('img').should.have.count(1).and.be.visible;
          wait.until(() => browser.evaluate(() => document.images[0].naturalWidth) === 1280);
          browser.should.be.accessible;
          const phone = context.newContext('phone', { viewport: { width: 360, height: 700 }, colorScheme: 'dark' });
          phone.browser.visit('${url}');
          phone.$({ link: 'Stop refreshing' }).click();
          phone.$({ link: 'Refresh every minute' }).should.be.visible;
          phone.browser.should.be.accessible;
        }));`,
      });
      (await viewer.results()).errors.should.eql([]);
      (await fetch(url)).headers.get('refresh').should.equal('60');
      (await fetch(`${url}?refresh=off`)).headers.has('refresh').should.be.false;
    });
  });

  it('runs on its schedule, never twice at once, and goes on after a run that fails', async () => {
    const made = project({ 'features/a.js': 'syntax error(' });
    await withMonitor(made, ['--cron', '* * * * * *'], async ({ run, status }) => {
      await run.until(/ended: error/);
      made.write('features/a.js', "it('slow', (done) => setTimeout(done, 2200));");
      await run.until(/left out[^]*ended: passed[^]*began/);
      const runs = (await status()).runs.toReversed();
      runs[0].problem.should.contain('features/a.js:1');
      runs
        .slice(1)
        .forEach(({ startedAt }, index) => (startedAt >= runs[index].endedAt).should.be.true);
    });
  });

  it('loses no finished result to SIGKILL, and shows the run as interrupted', async () => {
    const made = project({
      'env.js': FORMS_ENV,
      'features/a.form.json': JSON.stringify([
        scenario('silent', mailWithin(80_000)),
        scenario('plain'),
      ]),
    });
    await withMonitor(made, ['--once'], async ({ run }) => {
      await run.until(/passed: plain/);
      expectExit(await made.run('monitor --once'), 2).stderr.should.contain(
        'Another monitor is using',
      );
      run.child.kill('SIGKILL');
    });
    await withMonitor(made, NEVER_SOON, async ({ status }) => {
      const { runs, checks, state } = await status();
      [state, runs.map((run) => run.state), checks.map(({ title }) => title)].should.eql([
        'unknown',
        ['interrupted'],
        ['plain › is accepted'],
      ]);
    });
  });

  it("takes a webhook's word that a mail has arrived", async () => {
    const made = project({
      'env.js': `exports.config = ${JSON.stringify({ server: FORM_SITE })}`,
      'features/a.form.json': JSON.stringify(scenario('silent', mailWithin(60_000))),
    });
    expectExit(await made.run(), 2).stderr.should.contain('expectEmail needs an inbox');
    await withMonitor(made, ['--once'], async ({ run, url }) => {
      const [mark] = await eventually(
        () => made.has('submissions') && made.read('submissions').match(/[\da-f]{24}/),
        'the form',
      );
      for (const id of ['0'.repeat(24), "' OR 1=1 --", ''])
        (await fetch(`${url}confirm-email-receive?id=${id}`)).status.should.equal(404);
      (await (await fetch(`${url}confirm-email-receive?id=${mark}`)).text()).should.equal('OK');
      expectExit(await run.ended, 0);
    });
  });

  it('asks for credentials when it has some, and will not leave loopback without', async () => {
    const made = project({ 'features/a.js': "it('t', () => {});" });
    const exposed = await made.run(
      ['monitor', '--once', '--host', '0.0.0.0', '--port', await freePort()].map(String),
    );
    expectExit(exposed, 2).stderr.should.contain(
      'Set SPECFORD_MONITOR_USER and SPECFORD_MONITOR_PASSWORD',
    );
    const env = { SPECFORD_MONITOR_USER: 'ops', SPECFORD_MONITOR_PASSWORD: 'pä:ss' };
    await withMonitor(
      made,
      NEVER_SOON,
      async ({ url }) => {
        const statusFor = async (path, pair) =>
          (
            await fetch(url + path, {
              headers: pair && { authorization: `Basic ${Buffer.from(pair).toString('base64')}` },
            })
          ).status;
        for (const path of [
          '',
          'status.json',
          'confirm-email-receive?id=1',
          'screenshots/1.png',
          'runs',
          'results/1',
        ])
          (await statusFor(path)).should.equal(401);
        [await statusFor('', 'ops:wrong'), await statusFor('', 'ops:pä:ss')].should.eql([401, 200]);
      },
      env,
    );
  });

  it('refuses a bad schedule, and a file that is not its history', async () => {
    const { run, read } = project({
      'features/a.js': "it('t', () => {});",
      'notes.txt': 'These are my notes, and they are no database.',
    });
    expectExit(await run('monitor'), 2).stderr.should.contain('needs either --cron');
    expectExit(await run(['monitor', '--cron', '61 * * * *']), 2).stderr.should.contain(
      '--cron "61 * * * *" cannot be used',
    );
    expectExit(await run('monitor --once --timezone Mars/Base'), 2).stderr.should.contain(
      '--timezone "Mars/Base" is not a time zone',
    );
    expectExit(await run('monitor --once --db notes.txt'), 2).stderr.should.contain(
      "cannot be opened as a monitor's history",
    );
    read('notes.txt').should.contain('my notes');
  });
});
