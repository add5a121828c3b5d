import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { mochaReporters } from '../../lib/cli/reporters/find-reporter';
import { expectExit, project, ROOT, start } from '../support/project';

const SUITE = `describe('Outer', () => {
  it('passes', () => {});
  it('fails', () => { throw new Error('broken'); });
  it.skip('is skipped', () => {});
  describe('Inner', () => {
    it('passes too', () => {});
    after(() => { throw new Error('no tidying'); });
  });
  describe('Empty', () => {});
});`;

/** Prints each event, with what a reporter can see of it then. Only a hook that fails is told of. */
const LOGGER = `module.exports = function (runner) {
  for (const event of ['start', 'suite', 'suite end', 'test', 'test end', 'pass', 'fail', 'pending', 'end']) {
    runner.on(event, (one, error) => console.log(event, runner.total, JSON.stringify(one && [
      one.type, one.fullTitle(), one.file, one.state, one.tests?.map(({ title }) => title), error?.message])));
  }
  runner.on('end', () => console.log(['suites', 'tests', 'passes', 'pending', 'failures'].map((key) => runner.stats[key])));
};`;

describe('Reporters', () => {
  const made = project({
    'features/a.js': SUITE,
    'broken/a.js': `describe('Early', () => { before(() => { throw new Error('no start'); }); it('never runs', () => {}); });
      describe('Steps', () => feature.step('fails', () => { throw new Error('no step'); }));`,
    'logger.js': LOGGER,
    'multi.json': JSON.stringify({ reporterEnabled: 'spec, mocha-junit-reporter' }),
  });
  before(() => symlinkSync(join(ROOT, 'node_modules'), made.path('node_modules')));
  const mocha = (...args) =>
    start(
      process.execPath,
      [join(ROOT, 'node_modules/mocha/bin/mocha.js'), '--no-config', 'features', ...args],
      {
        cwd: made.folder,
      },
    ).ended;

  it('hear the events that Mocha would give them', async () => {
    const [ours, theirs] = await Promise.all([
      made.run('features -R ./logger.js'),
      mocha('-R', './logger.js'),
    ]);
    ours.stdout.split('\n').should.eql(theirs.stdout.split('\n')).and.have.length.above(20);
  });

  it('that come with Mocha all survive a failed hook and a failed step', async () => {
    const names = mochaReporters().flatMap(([name]) => ['-R', `${name}=${name}.txt`]);
    expectExit(
      await made.run(['features', 'broken', '--repeat', '2', ...names]),
      1,
    ).stderr.should.equal('');
    for (const name of ['spec', 'progress', 'landing', 'nyan', 'tap', 'xunit', 'json'])
      made.read(`${name}.txt`).should.contain('no tidying').and.contain('no step');
  });

  it('give GitHub the file and the line', async () => {
    (await made.run('features -R github-actions')).stdout.should.match(
      /^::error file=features\/a\.js,line=3,col=\d+::broken$/m,
    );
  });

  const inXml = () =>
    [
      ...made
        .read('test-results.xml')
        .matchAll(/<(?:testsuite|testcase|failure) (?:name|message)="([^"]*)"/g),
    ].map(([, name]) => name);
  const JUNIT = [
    'Root Suite',
    'Outer',
    'Outer passes',
    'Outer fails',
    'broken',
    'Inner',
    'Outer Inner passes too',
    'Outer Inner &quot;after all&quot; hook for &quot;passes too&quot;',
    'no tidying',
  ];
  const titlesIn = ({ tests, afterHooks, suites }) => [
    ...[...tests, ...afterHooks].map(({ state, title }) => `${state} ${title}`),
    ...suites.flatMap(titlesIn),
  ];
  for (const [name, options, read, expected] of [
    ['mocha-junit-reporter', [], inXml, JUNIT],
    ['mocha-multi-reporters', ['-O', 'configFile=multi.json'], inXml, JUNIT],
    [
      'mochawesome',
      [],
      () => titlesIn(JSON.parse(made.read('mochawesome-report/mochawesome.json')).results[0]),
      [
        'passed passes',
        'failed fails',
        'pending is skipped',
        'passed passes too',
        'failed "after all" hook for "passes too"',
      ],
    ],
    [
      'mocha-teamcity-reporter',
      [],
      ({ stdout }) => stdout.match(/(?<=##teamcity\[test)(Failed|Ignored) name='[^']*/g),
      [
        "Failed name='fails",
        "Ignored name='is skipped",
        `Failed name='"after all" hook for "passes too"`,
      ],
    ],
  ]) {
    it(`from ${name} report each test and failed hook`, async () => {
      read(expectExit(await made.run(['features', '-R', name, ...options]), 1)).should.eql(
        expected,
      );
      expectExit(await made.run(['broken', '-R', name, ...options]), 1).stderr.should.equal('');
    });
  }
});
