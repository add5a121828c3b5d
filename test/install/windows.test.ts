import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, cpSync, openSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { startChromeDriver } from '../support/chromedriver';
import { startCloud } from '../support/cloud';
import {
  ROOT,
  eventually,
  expectExit,
  project,
  requireCommands,
  temporaryFolder,
} from '../support/project';
import { fromConda } from '../support/conda';

const onWindows = (path) => `Z:${path.replaceAll('/', '\\')}`;
const VISITING = `feature('A', (c, browser, $) => it('visits', () => { browser.visit('/'); $('h1').should.have.text('Home'); }));`;

describe('Under node.exe, in wine', () => {
  const prefix = temporaryFolder();
  const env = { ...process.env, WINEPREFIX: prefix, WINEDEBUG: '-all', CI: undefined };
  let node, driver, cloud;

  /** Node cannot write to one of Linux's pipes there, so its output goes to a file. */
  async function wine(args, { cwd, variables, program = 'wine' } = {}) {
    const log = join(temporaryFolder(), 'output');
    const file = openSync(log, 'a');
    const child = spawn(program, args, {
      cwd,
      env: { ...env, ...variables },
      stdio: ['ignore', file, file],
    });
    const [code] = await once(child, 'exit').finally(() => closeSync(file));
    return { code, output: readFileSync(log, 'utf8') };
  }

  const specford = ({ folder }, args, variables) =>
    wine([node, onWindows(join(ROOT, 'bin/specford.js')), ...args], {
      cwd: folder,
      variables: {
        WINEPATH: onWindows(join(node, '..')),
        NODE_OPTIONS: `--require ${JSON.stringify(onWindows(join(__dirname, 'wine-sockets.cjs')))}`,
        ...variables,
      },
    });

  before(async function () {
    requireCommands(this, 'wine');
    node = await fromConda(this, 'windows', 'node.exe', '--platform', 'win-64', 'nodejs=20');
    expectExit(await wine(['winecfg', '-v', 'win10']), 0);
    driver = await startChromeDriver(this);
    cloud = await startCloud(driver.url);
  });
  after(async () => {
    await cloud?.stop();
    driver?.stop();
    if (node) await wine(['--kill'], { program: 'wineserver' });
  });

  // The browser is Linux's, and is not told that Windows has no root.
  const remote = () => ['--webdriver', cloud.url, '--no-sandbox'];

  it('tries the browsers that are among the programs and on the Path', async () => {
    const made = project({ 'features/a.js': VISITING });
    const chrome = join(prefix, 'drive_c/Program Files/Google/Chrome/Application/chrome.exe');
    // A program that ends at once stands for each.
    for (const file of [chrome, made.path('msedge.exe')])
      cpSync(join(prefix, 'drive_c/windows/system32/hostname.exe'), file);
    const run = await specford(made, [], { WINEPATH: onWindows(made.folder) });
    expectExit(run, 2).output.should.match(
      /chrome\.exe did not start[^]*msedge\.exe did not start/,
    );
  });

  // Wine's taskkill ignores /t, so whether the app is stopped cannot be seen here.
  it('runs TypeScript and .spec from a glob with backslashes, starts the app, and writes reports', async () => {
    const made = project({
      'env.ts': `export const config = { server: { command: 'node app.js' } };`,
      'app.js': `require('http').createServer((_, to) => to.setHeader('content-type', 'text/html').end('<h1>Home</h1>')).listen(process.env.PORT, '127.0.0.1');`,
      'features/a b.ts': VISITING,
      'features/c.spec': `visit /:\r\n  text 'Home' exists\r\n  text 'Away' exists\r\n`,
    });
    const flags = ['--typecheck', '--wait', '1s', '--trace', 'on-failure', '--reporter', 'junit'];
    const run = await specford(made, ['features\\*', ...flags, ...remote()]);
    expectExit(run, 1).output.should.match(/2 passing[^]*1 failing[^]*features\/c\.spec:3/);
    made.read('specford-results/junit.xml').should.contain('failures="1"');
    made.has('specford-results/report.html').should.equal(true);
  });

  it('ends a worker that loops, and gives its slot back', async () => {
    const made = project({
      'features/a.js': `feature('A', (c, browser) => it('loops', () => { browser.visit('about:blank'); for (;;); }));`,
    });
    expectExit(await specford(made, ['--timeout', '3s', ...remote()]), 1).output.should.contain(
      'endless loop',
    );
    await eventually(() => cloud.sessions.every(({ isDeleted }) => isDeleted), 'the slot');
  });

  it('exits with a number when its reader has gone', async () => {
    const made = project({
      'features/a.js': `it('talks', async () => { for (;;) console.log(await new Promise((done) => setTimeout(done, 10, 'line'))); });`,
      'reader.js': `const child = require('child_process').spawn(process.execPath, [process.argv[2]]);
        child.stdout.once('data', () => child.stdout.destroy());
        child.on('exit', (code) => console.log('code', code));`,
    });
    const { output } = await wine([node, 'reader.js', onWindows(join(ROOT, 'bin/specford.js'))], {
      cwd: made.folder,
    });
    output.should.contain('code 141');
  });
});
