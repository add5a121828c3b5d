import { chmodSync, symlinkSync, mkdirSync, readdirSync } from 'node:fs';
import { installedPlaces } from '../../lib/driver/connectors/install/find-browser';
import { expectExit, freePort, project, requireCommands } from '../support/project';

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
      expectExit(await run(`--browser ${browser} --browser-path ./fake`), 2).stderr.should.match(
        /did not start \(exit code 127\)\.\n.*libnss3.so\n.*It lacks a system library/,
      );
    }
  });

  it('prefers the headless shell, and knows the places on each system', () => {
    const places = (headed, platform, env) =>
      installedPlaces({ name: 'chromium', headed }, platform, env);
    places(false, 'linux', { PATH: '/bin' })[0].should.equal('/bin/chromium-headless-shell');
    places(true, 'linux', { PATH: '/bin' })[0].should.equal('/bin/chromium');
    places(false, 'darwin', {}).should.include(
      '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
    );
    places(false, 'win32', { PROGRAMFILES: 'C:' }).should.include(
      'C:/Microsoft/Edge/Application/msedge.exe',
    );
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
