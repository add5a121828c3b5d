import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { chmodSync, cpSync, symlinkSync, mkdirSync, readdirSync } from 'node:fs';
import { installedPlaces } from '../../lib/driver/connectors/install/find-browser';
import { expectExit, freePort, project, requireCommands, ROOT, start } from '../support/project';

const FEATURE = `feature('F', (c, browser, $) => it('sees', () => { browser.visit('data:text/html,<button>hi</button>'); $('button').click(); }));`;

describe('Finding a browser', () => {
  function withFakeBrowser(files, script) {
    const made = project({ ...files, fake: `#!/bin/sh\n${script}` });
    chmodSync(made.path('fake'), 0o755);
    return made;
  }

  it('starts none for files with only describe, for check, or for a .spec with a mistake', async () => {
    const { run, has, path } = withFakeBrowser(
      {
        'plain/a.ts': "describe('a feature', () => it('x', () => {}));",
        'features/a.js': FEATURE,
        'features/b.spec': 'require gone X\nvisit /:',
      },
      'touch started',
    );
    const env = { SPECFORD_BROWSER_PATH: path('fake') };
    expectExit(await run('plain', env), 0);
    expectExit(await run('check features/a.js', env), 0);
    expectExit(await run('features', env), 2);
    has('started').should.be.false;
  });

  it('says why a browser is not there, or did not start, and what to do', async () => {
    const { run } = withFakeBrowser(
      { 'features/a.js': FEATURE },
      'echo "error while loading shared libraries: libnss3.so" >&2; exit 127',
    );
    expectExit(await run('--browser-path ./missing'), 2).stderr.should.match(
      /^There is no browser to run at \.\/missing\.\nCorrect --browser-path/,
    );
    for (const browser of ['chromium', 'firefox']) {
      const command = browser === 'chromium' ? 'install' : 'features';
      expectExit(
        await run(`${command} --browser ${browser} --browser-path ./fake`),
        2,
      ).stderr.should.match(
        /did not start \(exit code 127\)\.\n.*libnss3.so\n.*It lacks a system library: libnss3.so/,
      );
    }
  });

  const NO_SANDBOX = 'echo "[FATAL:zygote] No usable sandbox!" >&2; exit 133';
  /** A project whose PATH begins with these scripts in place of browsers. */
  function withScripts(scripts) {
    const made = project({ 'features/a.js': FEATURE });
    for (const [name, script] of Object.entries(scripts)) {
      made.write(`bin/${name}`, `#!/bin/sh\n${script}`);
      chmodSync(made.path(`bin/${name}`), 0o755);
    }
    const env = { SPECFORD_BROWSER_PATH: '', SPECFORD_CACHE_DIR: made.path('cache') };
    return { ...made, env: { ...env, PATH: `${made.path('bin')}:${process.env.PATH}` } };
  }

  it('tries the next browser, and says why', async function () {
    requireCommands(this, 'chromium|chromium-browser|google-chrome');
    const made = withScripts({ 'chromium-headless-shell': NO_SANDBOX });
    for (const args of [[], 'install']) {
      expectExit(await made.run(args, made.env), 0).stderr.should.match(
        /^Warning: using .*\n {2}The browser at .*bin\/chromium-headless-shell did not start.*\n.*No usable sandbox/,
      );
    }
  });

  it('drops the sandbox only when asked, for a user who is not root', async function () {
    const [shell] = requireCommands(this, 'chromium-headless-shell');
    const script = `PATH=/usr/bin:/bin; case "$*" in *--no-sandbox*) exec ${shell} "$@";; esac; ${NO_SANDBOX}`;
    const made = withScripts({ chromium: script, 'google-chrome': 'echo broken >&2; exit 1' });
    // That user may have no way into the folders of Node and of this checkout.
    for (const part of ['bin', 'dist'])
      cpSync(join(ROOT, part), made.path(`specford/${part}`), { recursive: true });
    cpSync(join(ROOT, 'node_modules/chai'), made.path('specford/node_modules/chai'), {
      recursive: true,
    });
    cpSync(process.execPath, made.path('bin/node'));
    execFileSync('chmod', ['-R', 'a+rwX', made.folder]);
    const user = process.getuid() === 0 ? { uid: 65534, gid: 65534 } : {};
    const env = { ...made.env, HOME: made.folder, PATH: made.path('bin') };
    const install = (...args) =>
      start(made.path('bin/node'), [made.path('specford/bin/specford.js'), 'install', ...args], {
        cwd: made.folder,
        env,
        ...user,
      }).ended;
    expectExit(await install(), 2).stderr.should.match(
      /none of the \d that are installed started[^]*No usable sandbox[^]*pass --no-sandbox[^]*google-chrome did not start.*\n +broken/,
    );
    expectExit(await install('--no-sandbox'), 0).stdout.should.contain('The browser is ready');
  });

  it('starts under a long TMPDIR, and leaves nothing there', async function () {
    const [chromium] = requireCommands(this, 'chromium');
    const made = project({ 'features/a.js': FEATURE });
    const TMPDIR = made.path('workspace/'.repeat(12));
    mkdirSync(TMPDIR, { recursive: true });
    expectExit(await made.run(['--browser-path', chromium], { TMPDIR }), 0);
    readdirSync(TMPDIR).should.eql([]);
  });

  it("keeps a snap's profile where the snap can read it, until the end", async function () {
    const [shell] = requireCommands(this, 'chromium-headless-shell');
    const made = withScripts({
      'chromium-headless-shell': `# Stands for /snap/bin/chromium\necho "$@" > "$HOME/arguments"; exec ${shell} "$@"`,
    });
    expectExit(await made.run([], { ...made.env, HOME: made.folder }), 0);
    made.read('arguments').should.contain(`--user-data-dir=${made.path('snap/chromium/common')}/`);
    readdirSync(made.path('snap/chromium/common')).should.eql([]);
  });

  it('fetches no browser that is built for another processor', async () => {
    const made = project({
      'arm.js': "Object.defineProperty(process, 'arch', { value: 'arm64' })",
    });
    const env = {
      PATH: '',
      SPECFORD_CACHE_DIR: made.path('cache'),
      SPECFORD_BROWSER_PATH: '',
      NODE_OPTIONS: '-r ./arm.js',
    };
    expectExit(await made.run('install', env), 2).stderr.should.contain(
      'not built for Linux on arm64',
    );
  });

  it('prefers the headless shell, and knows the places on each system', () => {
    const places = (headed, platform, env) =>
      installedPlaces({ name: 'chromium', headed }, platform, env);
    places(false, 'linux', { PATH: '/bin' })[0].should.equal('/bin/chromium-headless-shell');
    places(true, 'linux', { PATH: '/bin' })[0].should.equal('/bin/chromium');
    places(false, 'darwin', {}).should.include(
      '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
    );
    places(false, 'win32', { ProgramFiles: 'C:', Path: 'D:\\a;"E:\\b c"' }).should.include.members([
      'C:\\Microsoft\\Edge\\Application\\msedge.exe',
      'D:\\a\\chrome.exe',
      'E:\\b c\\chrome.exe',
    ]);
  });

  describe('on a machine without one', () => {
    let bare;
    beforeEach(function () {
      if (process.platform !== 'linux' || process.arch !== 'x64') this.skip();
      const made = project({ 'features/a.js': FEATURE });
      const env = {
        PATH: made.path('bin'),
        SPECFORD_CACHE_DIR: made.path('cache'),
        SPECFORD_BROWSER_PATH: '',
      };
      if (
        installedPlaces({ name: 'chromium', headed: false }, 'linux', env).some((place) =>
          require('node:fs').existsSync(place),
        )
      )
        this.skip();
      mkdirSync(made.path('bin'));
      for (const command of requireCommands(this, 'npm', 'node'))
        symlinkSync(command, made.path(`bin/${command.split('/').pop()}`));
      bare = { ...made, env };
    });

    it('fetches one once, saying so', async () => {
      expectExit(await bare.run([], bare.env), 0).stderr.should.match(
        /No browser found\. Fetching Chromium into .*\n {2}downloading[^]*unpacking 4 of 4/,
      );
      const again = expectExit(await bare.run('install', bare.env), 0);
      again.output.should.match(/^The browser is ready: .*cache\/browsers\/headless-shell/);
    }).timeout(300_000);

    it('says why none could be fetched, and leaves nothing half done', async () => {
      const nowhere = `http://127.0.0.1:${await freePort()}`;
      const env = {
        ...bare.env,
        npm_config_registry: nowhere,
        npm_config_cache: bare.path('npm'),
        npm_config_fetch_retry_mintimeout: '1',
        SPECFORD_DOWNLOAD_URL: nowhere,
      };
      for (const args of ['install', 'install --headed']) {
        expectExit(await bare.run(args, env), 2).stderr.should.match(
          /Could not fetch Chromium:[^]*ECONNREFUSED[^]*Install Chromium, Chrome or Edge/,
        );
      }
      readdirSync(bare.path('cache/browsers')).should.eql([]);
    });
  });
});
