import { version } from '../../package.json';
import { expectExit, project } from '../support/project';

const PASSING = `describe('D', () => it('passes', () => expect(1).to.equal(1)));`;

describe('The command', () => {
  it('prints its version, its help and its reporters', async () => {
    const { run } = project();
    expectExit(await run('--version'), 0).stdout.should.equal(`${version}\n`);
    expectExit(await run('--help'), 0).stdout.should.contain('-f, --feature <title>');
    expectExit(await run('--reporters'), 0).stdout.should.match(/junit[^]*json-stream/);
  });

  it('defaults to the first of features/, specs/ and spec/, and takes files, globs and bare names', async () => {
    const named = (title) => `it('${title}', () => {});`;
    const { results } = project({
      'specs/a.js': named('a'),
      'specs/deep/[b].ts': named('b'),
      'specs/types.d.ts': 'nonsense here',
      'specs/fixtures/page.js': 'document.title',
      'spec/c.js': named('c'),
      'specs/foo.spec': "visit data:text/html,hi:\n  text 'hi' exists",
    });
    (await results()).tests.should.eql(['✓ a', '✓ b', "✓ text 'hi' exists"]);
    (await results(['spec*/*.js', 'specs/a.js', 'specs/deep/[b].ts'])).tests.should.eql([
      '✓ c',
      '✓ a',
      '✓ b',
    ]);
    (await results('foo')).tests.should.eql(["✓ text 'hi' exists"]);
  });

  const adviceToIgnore = (file) =>
    `\n${file} defines no test, but is run because it lies among them. To leave it out, list it in config.ignore.`;
  const mistakes = [
    ['--grpe x', {}, 'There is no flag --grpe. Did you mean --grep? See --help.'],
    [
      '--shard 3/2',
      {},
      '--shard takes a shard and their number, from 1/4 to 4/4 for four, not "3/2".',
    ],
    ['-R jsno', {}, 'There is no reporter "jsno". Did you mean "json"? See --reporters.'],
    ['nowhere', {}, 'There is no file or folder nowhere.'],
    ['features', { 'features/a.js': '// nothing yet' }, 'No tests found.'],
    [
      'features',
      { 'env.ts': '\nexport const config = {\n  baseURL: "http://x",\n};' },
      'env.ts:3: config has no key "baseURL". Did you mean "baseUrl"?',
    ],
    [
      'features',
      { 'env.coffee': 'exports.config =\n  wait: "3s"' },
      "env.coffee:2: config.wait must be a number of milliseconds, not '3s'.",
    ],
    [
      'features',
      { 'env.js': 'exports.helper = {}' },
      'env.js:1: "helper" is exported, but would be ignored. Did you mean "helpers"?',
    ],
    [
      'features',
      { 'features/b.ts': '\nconst x: = 1;' },
      'features/b.ts:2:10: Type expected. (TS1110)\n  const x: = 1;\n           ^' +
        adviceToIgnore('features/b.ts'),
    ],
    [
      'features',
      { 'features/b.js': '\nfoo(;' },
      "features/b.js:2:5: SyntaxError: Unexpected token ';'\n  foo(;\n      ^" +
        adviceToIgnore('features/b.js'),
    ],
    [
      'features',
      { 'features/b.coffee': '\nx = )' },
      'features/b.coffee:2:5: unmatched )\n  x = )\n      ^' + adviceToIgnore('features/b.coffee'),
    ],
    [
      'features',
      { 'features/b.js': "require('./gone');" },
      "features/b.js:1:1: Error: Cannot find module './gone'\n  require('./gone');\n  ^" +
        adviceToIgnore('features/b.js'),
    ],
    [
      'features',
      { 'features/b.js': 'process.exit(0);' },
      'features/b.js:1:9: Error: process.exit(0) was called, which would have ended the run early.\n  process.exit(0);\n          ^' +
        adviceToIgnore('features/b.js'),
    ],
    [
      'features',
      { 'features/b.js': "feature('A', { dependsOn: ['d'] }, () => {});" },
      'features/b.js:1:1: "A" depends on "d", but no feature has that title. Did you mean "D"?',
    ],
    [
      'features',
      {
        'features/b.js':
          "feature('A', { dependsOn: ['B'] }, () => {});\nfeature('B', { dependsOn: 'A' }, () => {});",
      },
      'features/b.js:1:1: These features depend on each other in a cycle: "A" → "B" → "A".',
    ],
    [
      '--forbid-only',
      { 'features/b.js': "it.only('x', () => {});" },
      'features/b.js:1:4: .only is forbidden here, since it would keep other tests from running.\nRemove it, or pass --no-forbid-only.',
    ],
  ];
  for (const [args, files, message] of mistakes) {
    it(`exits 2 and runs nothing: ${message.split('\n')[0]}`, async () => {
      const run = await project({ 'features/a.js': PASSING, ...files }).run(args);
      [run.stderr, run.stdout, run.code].should.eql([`${message}\n`, '', 2]);
    });
  }

  it('forbids .only when CI is set', async () => {
    const { run } = project({ 'features/a.js': "describe.only('D', () => it('x', () => {}));" });
    expectExit(await run([], { CI: 'true' }), 2);
    expectExit(await run('--no-forbid-only', { CI: 'true' }), 0);
  });

  it('leaves only the JSON on standard output, and marks the console with the user', async () => {
    const run = await project({
      'features/a.js': `console.log('loading');
        feature('F', (context) => it('logs', () => {
          console.log('running');
          require('child_process').execSync('echo child', { stdio: 'inherit' });
          context.newContext('alice').browser.visit('data:text/html,<script>console.log("hello", { a: 1 })</script>');
        }));`,
    }).results('-c');
    run.tests.should.eql(['✓ logs']);
    run.stderr
      .split('\n')
      .should.include.members(['loading', 'running', 'child', '[alice] hello { a: 1 }']);
  });

  it('takes a Mocha reporter from a file', async () => {
    const reporter = `module.exports = function (runner) { runner.on('pass', (test) => console.log('OK', test.fullTitle())); };`;
    (
      await project({ 'features/a.js': PASSING, 'own.js': reporter }).run('-R own.js')
    ).stdout.should.equal('OK D passes\n');
  });

  it('works with each built-in reporter', async () => {
    const { run, read } = project({
      'features/a.js': `${PASSING} it('fails', () => expect(1).to.equal(2)); it('waits');`,
    });
    const names = (await run('--reporters')).stdout.match(/(?<=^ {2})\S+/gm);
    expectExit(await run(names.flatMap((name) => ['-R', `${name}=out/${name}`])), 1);
    for (const name of names) read(`out/${name}`).should.match(/fails|passes/, name);
  });
});
