import { expectExit, project } from '../support/project';

const A = `feature('A', { tags: ['smoke'] }, () => {
  it('one', () => {});
  describe('inner', { tags: 'slow' }, () => {
    for (const n of [2, 3])
      it('n' + n, { tags: ['@odd'] }, () => {
        const place: number = n;
      });
    it.skip('later', { tags: 'odd' });
  });
});
it('loose', () => {});`;

describe('Choosing tests', () => {
  const { run, results } = project({
    'features/a.ts': A,
    'features/b.spec':
      "tags spec, slow\nvisit about:blank:\n  url contains 'blank'\n  url contains 'about'",
  });
  const listed = async (args) =>
    expectExit(await run(`--list ${args}`), 0).stdout.match(/\S+:\d+/g);

  it('lists them, with their lines and tags', async () => {
    (await run('--list')).stdout
      .split('\n')
      .should.eql([
        'features/a.ts:11  loose',
        'features/a.ts:2  A one  [smoke]',
        'features/a.ts:5  A inner n2  [smoke, slow, @odd]',
        'features/a.ts:5  A inner n3  [smoke, slow, @odd]',
        'features/a.ts:8  A inner later  [smoke, slow, odd]  (skipped)',
        "features/b.spec:3  b visit about:blank url contains 'blank'  [spec, slow]",
        "features/b.spec:4  b visit about:blank url contains 'about'  [spec, slow]",
        '',
      ]);
  });

  it('goes by tags', async () => {
    (await results('--tag smoke --skip-tag odd')).tests.should.eql(['✓ one']);
    (await listed('--tag spec --tag odd')).should.have.length(5);
    (await listed('--skip-tag slow,smoke')).should.eql(['features/a.ts:11']);
    (await run('--list --skip-tag slwo')).stderr.should.contain('Warning: no test has the tag');
    const bad = project({ 'features/a.js': "\nit('a', { tag: 'x' }, () => {});" });
    expectExit(await bad.run(), 2).stderr.should.match(/a.js:2.*Did you mean "tags"/);
  });

  it('goes by lines', async () => {
    (await results('features/a.ts:6:9')).tests.should.eql(['✓ n2', '✓ n3']);
    (await listed('features/a.ts:3')).should.have.length(3);
    (await listed('features/a.ts:1')).should.have.length(4);
    (await listed('features/a.ts:2 features/a.ts:11')).should.have.length(2);
    (await listed('features/a.ts:2 features')).should.have.length(7);
    (await listed('features/b.spec:3')).should.eql(['features/b.spec:3']);
  });

  it('runs what failed when it was last run', async () => {
    const { run, results } = project({
      'features/a.js': `const check = (name) => () => expect(process.env.FIXED ?? '').to.contain(name);
        it('a', check('a')); it('b', check('b')); it('fine', () => {});
        describe('hooked', () => { before(check('h')); it('blocked', () => {}); });`,
    });
    expectExit(await run('--last-failed'), 2).stderr.should.contain('no earlier run');
    expectExit(await run(), 1);
    expectExit(await run('-g ^a$', { FIXED: 'a' }), 0);
    (await results('--last-failed', { FIXED: 'h' })).tests.should.eql(['✗ b', '✓ blocked']);
    (await results('--last-failed', { FIXED: 'b' })).tests.should.eql(['✓ b']);
    expectExit(await run('--last-failed'), 0).stderr.should.contain('No test failed');
  });
});

describe('Choosing files', () => {
  const TEST = "it('t', () => {});";

  it('leaves out config.ignore, and names it for a script among the tests', async () => {
    const { run, write } = project({
      'features/a.js': TEST,
      'features/support/reset-db.ts': "console.log('RESET');",
      'features/b.gen.js': 'throw new Error("no")',
    });
    expectExit(await run('check'), 2).stderr.should.match(
      /b.gen.js defines no test.*config.ignore/,
    );
    write('env.js', "exports.config = { ignore: '**/*.gen.js' };");
    expectExit(await run('check'), 0).stderr.should.match(/reset-db.ts defines no test/);
    write('env.js', "exports.config = { ignore: ['**/*.gen.js', 'features/support/'] };");
    (await run('check')).output.should.equal('No mistakes in 1 file.\n');
    expectExit(await run(), 0).output.should.not.contain('RESET');
  });

  it('warns of a feature that is not run, and of an env file that is not used', async () => {
    const { run } = project({
      'env.js': '',
      'features/b.tsx': "feature('B', () => {});",
      'features/widget.tsx': 'export const Widget = () => <p />;',
      'features/admin/env.ts': 'export const config = {};',
      'features/admin/a.js': TEST,
    });
    expectExit(await run(), 0)
      .stderr.split('\n')
      .should.eql([
        'Warning: features/admin/env.ts is not used: the tests beside it run with env.js. Run features/admin by its own path, or list it in config.ignore.',
        'Warning: features/b.tsx has a feature, but is not run. Name it b.ts, or import it from a test file.',
        '',
      ]);
    expectExit(await run('features/admin'), 0).stderr.should.equal('');
  });

  it('takes the env file from --config', async () => {
    const { run } = project({
      'env.js': 'throw new Error("the app\'s own")',
      'features/staging.js': "exports.config = { baseUrl: 'http://staging.test' };",
      'features/a.js': "feature('A', (c) => it.skip(c.baseUrl));",
    });
    (await run('--list --config features/staging.js')).stdout.should.contain('http://staging.test');
    expectExit(await run('check --config gone.js'), 2).stderr.should.contain('no file gone.js');
  });
});
