import { chmodSync, readdirSync } from 'node:fs';
import {
  PAGE_SERVER,
  eventually,
  expectExit,
  processesWith,
  project,
  requireCommands,
  requireWebKit,
  temporaryFolder,
} from '../support/project';

const NEXT = `feature('Next', (c, browser, $) => it('next', () => { browser.visit('/next'); $('h1').should.have.text('/next'); }));`;

/** Runs a faulty test between two sound ones. All that the run starts has `temp` in its command line. */
function startWith(body, args = []) {
  const temp = temporaryFolder();
  const run = project({
    'env.js': `exports.config = ${JSON.stringify({ server: { command: `${PAGE_SERVER} ${temp}` } })}`,
    'features/a.js': `feature('Faulty', (context, browser, $) => {
      it('first', () => browser.visit('/'));
      it('faulty', function () { console.log('worker', process.pid); ${body} });
    });`,
    'features/b.js': NEXT,
  }).start(['-j', '1', '--wait', '25s', ...args], { TMPDIR: temp });
  const nothingLeft = () =>
    eventually(
      () => processesWith(temp).length === 0,
      () => `the end of ${JSON.stringify(processesWith(temp))}`,
      5000,
    );
  return Object.assign(run, { temp, nothingLeft });
}

async function expectOneFailure(run, message) {
  expectExit(await run.ended, 1)
    .stdout.should.match(/✔ first[^]*1\) faulty[^]*✔ next[^]*2 passing.*\n\s+1 failing/)
    .and.match(message);
  await run.nothingLeft();
  readdirSync(run.temp).should.eql([]);
}

const BLOCKED = "$('p').should.be.present;";

describe('Faults', () => {
  for (const browser of ['chromium', 'firefox', 'webkit']) {
    describe(`in ${browser}`, () => {
      const args = ['--browser', browser];
      before(function () {
        if (browser === 'firefox') requireCommands(this, 'firefox|firefox-esr');
        if (browser === 'webkit') requireWebKit(this);
      });

      it('a killed browser fails its test, and the next feature gets another', async () => {
        const run = startWith(BLOCKED, args);
        await run.until(/worker \d+/);
        for (const { pid } of processesWith(run.temp).filter(
          ({ args }) => /--remote-debugging-p|webkit-host/.test(args) && !args.includes('--type='),
        )) {
          process.kill(pid, 'SIGKILL');
        }
        await expectOneFailure(run, /Expected "p" to be present: the browser ended/);
      });

      it('a page that loops for ever fails its test at the timeout', () =>
        expectOneFailure(
          startWith(
            `this.timeout(4000); browser.visit('/?html=<button onclick="for(;;);">x</button>'); $('button').click();`,
            args,
          ),
          /the page had stopped responding \(a script may be looping\) at the test's timeout of 4 s/,
        ));

      it('SIGKILL of the command leaves no process', async () => {
        const run = startWith('for (;;);', args);
        const worker = Number((await run.until(/worker \d+\n/)).match(/worker (\d+)/)[1]);
        run.child.kill('SIGKILL');
        await run.nothingLeft();
        processesWith('node')
          .map(({ pid }) => pid)
          .should.not.include(worker);
      });
    });
  }

  it('a killed tab fails its test', async () => {
    const run = startWith(BLOCKED);
    await run.until(/worker \d+/);
    const { execFileSync } = require('node:child_process');
    const [{ pid: leader }] = processesWith(run.temp).filter(
      ({ args }) => args.includes('--remote-debugging-pipe') && !args.includes('--type='),
    );
    const group = execFileSync('ps', ['-o', 'pgid=', '-p', String(leader)], {
      encoding: 'utf8',
    }).trim();
    const renderers = execFileSync('pgrep', ['-g', group, '-f', '--', '--type=renderer'], {
      encoding: 'utf8',
    })
      .trim()
      .split('\n');
    for (const pid of renderers) process.kill(Number(pid), 'SIGKILL');
    await expectOneFailure(run, /Expected "p" to be present: the tab crashed/);
  });

  it('a popup that crashes as it loads is not taken for one that closed', async function () {
    const [shell] = requireCommands(this, 'chromium-headless-shell');
    const made = project({
      'headless-shell': `#!/bin/sh\nexec '${shell}' --js-flags=--max-old-space-size=64 "$@"`,
    });
    chmodSync(made.path('headless-shell'), 0o755);
    const page = (html) =>
      `/?html=${encodeURIComponent(`<script>var line = new BroadcastChannel("line")</script>${html}`)}`;
    const greedy = page(`<img src=/never><script>line.postMessage("here");
      line.onmessage = () => { for (const all = []; ; ) all.push(Array(1e6).fill(0)); }</script>`);
    const opener = page(`<a target=_blank href="${greedy}">Open</a>
      <script>line.onmessage = ({ data }) => (document.title = data)</script>`);
    const body = `browser.visit('${opener}');
      browser.popup(() => { $('a').click(); browser.should.have.title('here'); browser.evaluate(() => line.postMessage('')); });`;
    const run = startWith(body, ['--browser-path', made.path('headless-shell')]);
    await expectOneFailure(run, /the tab crashed/);
  });

  it('a server that never answers fails the test at its timeout', () =>
    expectOneFailure(
      startWith("this.timeout(1500); browser.visit('/never');"),
      /the server had not answered http:.*\/never at the test's timeout of 1.5 s/,
    ));

  it('a test that loops for ever fails', () =>
    expectOneFailure(
      startWith('this.timeout(500); for (;;);'),
      /Timeout of .* exceeded.*endless loop/,
    ));

  it('a test that calls process.exit fails', () =>
    expectOneFailure(startWith('process.exit(0);'), /process\.exit\(0\) was called/));

  it('a worker that ends with code 0 fails its test', () =>
    expectOneFailure(startWith('process.reallyExit(0);'), /ended unexpectedly \(exit code 0\)/));

  it('a killed worker fails its test', async () => {
    const run = startWith(BLOCKED);
    process.kill(Number((await run.until(/worker \d+\n/)).match(/worker (\d+)/)[1]), 'SIGKILL');
    await expectOneFailure(run, /ended unexpectedly \(SIGKILL\)/);
  });

  for (const [signal, code, body] of [
    ['SIGINT', 130, BLOCKED],
    ['SIGTERM', 143, 'for (;;);'],
  ]) {
    it(`${signal} ends a run that is stuck, with the results so far`, async () => {
      const run = startWith(body);
      await run.until(/worker \d+/);
      run.child.kill(signal);
      expectExit(await run.ended, code).stdout.should.match(/1 passing[^]*The run was interrupted/);
      await run.nothingLeft();
      readdirSync(run.temp).should.eql([]);
    });
  }
});
