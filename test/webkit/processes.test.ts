import { execFileSync } from 'node:child_process';
import { chmodSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { basename, join } from 'node:path';
import { useScreen } from '../recording/screen';
import {
  PAGES_ENV,
  eventually,
  expectExit,
  project,
  requireWebKit,
  temporaryFolder,
} from '../support/project';
import { proxyEnv, startProxy } from '../support/proxy';

const FEATURE = `feature('F', (context, browser, $) => it('t', () => {
  browser.visit('/');
  context.newContext({ timezone: 'Asia/Tokyo' }).browser.visit('/');
  console.log('ready');
  if (process.env.STAYS) $('p').should.be.present;
}));`;

/** The processes that have a folder in their environment, as all that a run starts have its TMPDIR. */
const processesOf = (folder) =>
  readdirSync('/proc').flatMap((pid) => {
    try {
      const isOurs =
        /^\d+$/.test(pid) && readFileSync(`/proc/${pid}/environ`, 'utf8').includes(folder);
      return isOurs
        ? { pid: Number(pid), name: readFileSync(`/proc/${pid}/comm`, 'utf8').trim() }
        : [];
    } catch {
      return [];
    }
  });

describe("WebKit's processes", () => {
  let programs;
  before(function () {
    programs = requireWebKit(this, 'ss');
  });
  const made = (files) => project({ 'env.js': PAGES_ENV, 'features/a.js': FEATURE, ...files });

  for (const end of ['its own', 'SIGINT', 'SIGKILL']) {
    it(`listen only on loopback, and are all gone after an end by ${end}`, async () => {
      const temp = temporaryFolder();
      const run = made().start('--browser webkit --wait 25s', {
        TMPDIR: temp,
        STAYS: end === 'its own' ? '' : '1',
      });
      if (end !== 'its own') {
        await run.until(/ready/);
        const running = processesOf(temp);
        running
          .map(({ name }) => name)
          .should.include.members(['Xvfb', 'gjs', 'WebKitWebDriver', 'WebKitWebProces']);
        const sockets = execFileSync(programs[3], ['-Hlntup'], { encoding: 'utf8' }).split('\n');
        const own = sockets.filter((line) =>
          running.some(({ pid }) => line.includes(`pid=${pid},`)),
        );
        own.length.should.be.at.least(4);
        own.filter((line) => !/ 127\.0\.0\.1:\d/.test(line)).should.eql([]);
        run.child.kill(end);
      } else expectExit(await run.ended, 0);
      await eventually(
        () => processesOf(temp).length === 0,
        () => JSON.stringify(processesOf(temp)),
        5000,
      );
      if (end !== 'SIGKILL') readdirSync(temp).should.eql([]);
    });
  }

  it('lose only the tab when its process is killed', async () => {
    const temp = temporaryFolder();
    const run = made().start('--browser webkit --wait 25s', { TMPDIR: temp, STAYS: '1' });
    await run.until(/ready/);
    for (const { pid, name } of processesOf(temp))
      if (name === 'WebKitWebProces') process.kill(pid, 'SIGKILL');
    expectExit(await run.ended, 1).stdout.should.contain('the tab crashed');
  });

  it('name the package of a program that is missing', async () => {
    const bin = join(temporaryFolder(), 'bin');
    mkdirSync(bin);
    for (const program of [process.execPath, ...programs.slice(1)])
      symlinkSync(program, join(bin, basename(program)));
    const { stderr } = expectExit(await made().run('--browser webkit', { PATH: bin }), 2);
    stderr.should.match(/sudo apt-get install webkit2gtk-driver$/m);
  });

  it('name the package of the bindings', async () => {
    const { run, path } = made({
      'bin/gjs': `#!/bin/sh\nexec '${programs[1]}' -c 'imports.gi.versions.WebKit2 = "0.1"; imports.gi.WebKit2'`,
    });
    chmodSync(path('bin/gjs'), 0o755);
    const { stdout, stderr } = await run('--browser webkit', {
      PATH: `${path('bin')}:${process.env.PATH}`,
    });
    (stdout + stderr).should.contain('sudo apt-get install gir1.2-webkit2-4.1');
  });

  it('keep loopback, and what no_proxy names, from a proxy', async () => {
    const proxy = await startProxy();
    const run = await made({
      'features/a.js': `feature('F', (context, browser) => it('t', () => {
        browser.visit('/');
        const { port } = new URL(browser.url);
        for (const host of ['localhost', 'shop.localhost', 'shop.test']) browser.visit('http://' + host + ':' + port + '/');
      }));`,
    }).run('--browser webkit', proxyEnv({ http_proxy: proxy.url, no_proxy: '.localhost' }));
    proxy.stop();
    expectExit(run, 0);
    [...new Set(proxy.seen.map((line) => /\/\/([^:]+)/.exec(line)[1]))].should.eql(['shop.test']);
  });

  describe('on a screen', () => {
    const screen = useScreen();

    it('keep clicks apart', async () => {
      const run = await made({
        'features/a.js': `feature('F', (context, browser, $) => it('t', () => {
          browser.visit('data:text/html,<button onclick="document.title += event.detail">Go</button>');
          $('button').click().click().doubleClick();
          browser.should.have.title('1112');
        }));`,
      }).run('--browser webkit --headed', { DISPLAY: screen.DISPLAY });
      expectExit(run, 0);
    });

    it('refuse to record, and leave the file alone', async () => {
      const { run, read } = made({ 'old.spec': 'visit /:\n' });
      const { stdout, stderr, code } = await run(
        'record / --browser webkit --out old.spec --force',
        { DISPLAY: screen.DISPLAY },
      );
      (stdout + stderr).should.contain('Record in another browser');
      code.should.not.equal(0);
      read('old.spec').should.equal('visit /:\n');
    });
  });

  it('are not looked for at an endpoint', async () => {
    const { stdout, stderr } = await made().run('--browser webkit --webdriver http://127.0.0.1:2');
    (stdout + stderr).should.contain('WebKit runs only on this machine');
  });
});
