import {
  PAGES_ENV,
  eventually,
  expectExit,
  processesWith,
  project,
  temporaryFolder,
} from '../support/project';

describe('--watch', () => {
  it('runs again what a change affects, in the same browser, and survives a syntax error', async () => {
    const temp = temporaryFolder();
    const { start, write } = project({
      'env.js': PAGES_ENV,
      'lib/inner.ts': "export const word = 'one';",
      'lib/outer.ts': "export * from './inner';",
      'features/a.ts':
        "import { word } from '../lib/outer'; feature('A', (c, browser) => it(`a ${word}`, () => browser.visit('/')));",
      'features/b.js':
        "feature('B', (context) => { context.include('../lib/help'); it(`b ${context.word}`, () => {}); });",
      'lib/help.js': "exports.helpers = { word: 'one' };",
      'features/c.spec': 'require user U\nvisit /ann:\n  text U.path exists',
      'features/fixtures/user.json': '{ "path": "/ann" }',
    });
    const run = start('--watch -j 1', { TMPDIR: temp });
    const round = async () =>
      (await run.until(/Watching for changes/)).match(/(?<=[✔)] )(a|b|d|text) \S+(?=\s)/g);
    const browsers = () =>
      processesWith(temp)
        .filter(({ args }) => args.includes('--remote-debugging-pipe') && !args.includes('--type='))
        .map(({ pid }) => pid);
    try {
      (await round()).should.eql(['a one', 'b one', 'text U.path']);
      const first = browsers();
      write('lib/inner.ts', "export const word = 'two';");
      (await round()).should.eql(['a two']);
      write('lib/help.js', 'exports.helpers = {');
      (await run.until(/Watching for changes/)).should.contain('SyntaxError');
      write('lib/help.js', "exports.helpers = { word: 'two' };");
      (await round()).should.eql(['b two']);
      write('features/fixtures/user.json', '{ "path": "/an" }');
      (await round()).should.eql(['text U.path']);
      write('features/d.js', "it('d new', () => {});");
      (await round()).should.eql(['d new']);
      write('env.js', `${PAGES_ENV}\n`);
      (await round()).should.have.members(['a two', 'b two', 'text U.path', 'd new']);
      browsers().should.eql(first).and.not.be.empty;
    } finally {
      run.child.kill('SIGINT');
      await run.ended;
    }
  });

  it('restarts the app when its source changes or it dies, and obeys keys', async () => {
    const app = (word) =>
      `require('fs').writeFileSync('src/app.pid', String(process.pid));
       require('http').createServer((_, r) => r.end('${word}')).listen(process.env.PORT, '127.0.0.1');`;
    const { start, write, read, path } = project({
      'src/app.js': app('old'),
      'features/a.js': `feature('A', ({ http }) => {
        for (const word of ['old', 'new']) it(word, () => http.get('/').body.should.equal(word)); });`,
    });
    const server = { command: `node ${path('src/app.js')}` };
    write('env.js', `exports.config = ${JSON.stringify({ server, watch: 'src' })};`);
    const run = start('--watch');
    const round = async () =>
      (await run.until(/Watching for changes/)).match(/(✔|\d\)) (old|new)/g);
    (await round()).should.eql(['✔ old', '1) new']);
    run.child.stdin.write('f');
    (await round()).should.eql(['1) new']);
    write('src/app.js', app('new'));
    (await round()).should.eql(['1) old', '✔ new']);
    process.kill(Number(read('src/app.pid')), 'SIGKILL');
    await eventually(() => processesWith(path('src/app.js')).length === 0, 'the app to end');
    run.child.stdin.write('a');
    (await round()).should.eql(['1) old', '✔ new']);
    run.child.stdin.write('q');
    expectExit(await run.ended, 0);
  });
});
