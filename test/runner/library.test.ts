import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { PAGES_ENV, processesWith, project, ROOT, temporaryFolder } from '../support/project';

/** The runner is private, so it is bundled here as the command bundles it. */
function loadRunner() {
  const [{ text }] = buildSync({
    entryPoints: [join(ROOT, 'lib/runner/runner.ts')],
    bundle: true,
    platform: 'node',
    packages: 'external',
    write: false,
  }).outputFiles;
  const module = {};
  new Function('module', 'require', '__dirname', text)(module, require, join(ROOT, 'dist'));
  return module.exports;
}

describe('The runner, as a library', () => {
  let openRunner;
  const opened = [];
  before(() => ({ openRunner } = loadRunner()));
  afterEach(() => Promise.all(opened.splice(0).map((runner) => runner.close())));

  function open(files, options = {}) {
    const app = project(files);
    const env = { ...process.env, SPECFORD_CACHE_DIR: temporaryFolder(), GREETING: 'hello' };
    const runner = openRunner({ cwd: app.folder, env, tests: { paths: ['features'] }, ...options });
    const events = [];
    runner.subscribe((event) => void events.push(event));
    opened.push(runner);
    return { app, runner, events };
  }
  const sumUp = ({ results }) =>
    results.map(({ file, title, state }) => `${file} ${title} ${state}`);

  it('lists and runs the tests of another folder, with its own environment, and sends what they print', async () => {
    const { app, runner, events } = open({
      'features/a.js': `describe('A', () => {
        it('greets', () => console.log(process.env.GREETING, process.cwd()));
        it('fails', () => { throw new Error('no'); });
      });`,
      'features/b.tsx': "feature('B', () => {});",
    });
    const [{ tests }] = await runner.list();
    tests
      .map(({ title, lines }) => [title, lines[0]])
      .should.eql([
        ['greets', 2],
        ['fails', 3],
      ]);
    sumUp(await runner.run({ ids: new Set([tests[0].id]) })).should.eql([
      'features/a.js greets passed',
    ]);
    events.map(({ is }) => is).should.eql(['warning', 'begin', 'enter', 'output', 'result', 'end']);
    events[0].text.should.match(/^features\/b.tsx has a feature/);
    events[3].text.should.equal(`hello ${app.folder}\n`);
  });

  it('gives the mistakes of all files as data', async () => {
    const { app, runner } = open({
      'features/a.spec': 'visit /:\n  clik #a\n',
      'features/b.ts': '\n\nconst = 1;',
    });
    const { mistakes, message } = await runner.run().catch((error) => error);
    const places = mistakes.map(({ file, line }) => `${file}:${line}`);
    [...new Set(places)].should.eql([
      `${app.path('features/a.spec')}:2`,
      `${app.path('features/b.ts')}:3`,
    ]);
    message.should.match(/^features\/a.spec:2:3: /);
  });

  it('can run again after a run has been cancelled, and leaves no process when it is closed', async () => {
    const { app, runner, events } = open(
      {
        'env.js': PAGES_ENV,
        'features/a.js': `feature('A', (context, browser, $) => {
          it('signs in', () => {
            browser.visit('/page?html=<input type=password>');
            $('input').fill('hunter22');
            console.log('typed hunter22');
          });
          it('loops', () => { console.log('looping'); for (;;); });
        });`,
      },
      { staysWarm: true },
    );
    const cancellation = new AbortController();
    runner.subscribe(({ text }) => void (text === 'looping\n' && cancellation.abort()), 'live');
    const cancelled = await runner.run({}, { signal: cancellation.signal });
    cancelled.interrupted.should.be.true;
    sumUp(cancelled).should.eql(['features/a.js signs in passed', 'features/a.js loops failed']);

    app.write(
      'features/a.js',
      app.read('features/a.js').replace('for (;;);', 'console.log(process.pid);'),
    );
    const again = await runner.run();
    [again.interrupted, ...again.results.map(({ state }) => state)].should.eql([
      false,
      'passed',
      'passed',
    ]);
    JSON.stringify(events).should.contain('typed ').and.not.contain('hunter22');
    const worker = Number(events.findLast(({ is }) => is === 'output').text);
    const isRunning = () => processesWith('worker.js').some(({ pid }) => pid === worker);
    isRunning().should.be.true;
    await runner.close();
    isRunning().should.be.false;
  });
});
