import { eventually, expectExit, PAGES_ENV, project } from '../support/project';

const eventsIn = (text) =>
  text
    .split('\n')
    .slice(0, -1)
    .map((line) => JSON.parse(line));
const ofType = (events, wanted) => events.filter(({ type }) => type === wanted);

describe('--reporter events', () => {
  it('tells the plan, and each start, step, failure, piece of evidence and end, and nothing else', async () => {
    const { run, has } = project({
      'env.js': `console.log('from the env file'); ${PAGES_ENV}`,
      'features/a.js': `feature('F', { tags: 'smoke' }, (context, browser, $) => {
        beforeEach(() => browser.visit('/?body=' + encodeURIComponent('<input type=password>')));
        it('fails\\u2028', () => {
          console.log('from a test');
          $('input').fill('hunter2-secret');
          'hunter2-secret'.should.equal('other');
        });
        it.skip('is skipped');
      });`,
    });
    const { stdout, stderr } = expectExit(await run('-R events -R dot -R html'), 1);
    const events = eventsIn(stdout);
    events
      .map(({ type, version }) => `${type}${version}`)
      .join(' ')
      .should.equal('plan1 start1 step1 step1 failure1 evidence1 end1 start1 end1 summary1');
    const [plan, , , fill, failure, evidence, , , skipped, summary] = events;
    const { id, ...test } = plan.tests[0];
    test.should.deep.include({
      file: 'features/a.js',
      line: 3,
      title: 'fails\u2028',
      tags: ['smoke'],
      kind: 'test',
    });
    test.suites[0].should.include({ title: 'F', line: 1 });
    fill.should.deep.include({
      id,
      title: 'fill "input" with "••••••"',
      place: { file: 'features/a.js', line: 5 },
    });
    failure.should.deep.include({
      id,
      expected: 'other',
      place: { file: 'features/a.js', line: 6, column: 35 },
    });
    [evidence.pages[0].screenshot, summary.reports.html].map(has).should.eql([true, true]);
    skipped.state.should.equal('skipped');
    summary.should.include({ ok: false, passed: 0, failed: 1, skipped: 1 });
    stdout.should.not.match(/hunter2|\u2028/);
    stderr.should.include('from the env file').and.include('from a test').and.include('1 failing');
  });

  it('tells a step while its test is still running, from any worker', async () => {
    const waiting = (name) => `feature('${name}', (context, browser) => it('waits', () => {
      browser.visit('/${name}');
      wait.until(() => require('fs').existsSync('go'), { for: 60000 });
    }).timeout(0));`;
    const { start, write } = project({
      'env.js': PAGES_ENV,
      'features/a.js': waiting('a'),
      'features/b.js': waiting('b'),
    });
    const running = start('-R events -j 2');
    await eventually(
      () => ofType(eventsIn(running.stdout), 'step').length >= 2,
      'a step of each file',
    );
    ofType(eventsIn(running.stdout), 'end').should.eql([]);
    write('go', '');
    eventsIn(expectExit(await running.ended, 0).stdout)
      .at(-1)
      .should.include({ ok: true, passed: 2 });
  });

  it('tells retries, failed hooks and failed .spec commands, each with one end', async () => {
    const { run } = project({
      'env.js': PAGES_ENV,
      'features/a.js': `let tries = 0;
        describe('A', () => it('is flaky', () => (++tries).should.equal(2)));
        describe('B', () => { before(() => { throw new Error('no'); }); it('is blocked', () => {}); });`,
      'features/b.spec': "visit /:\n  click button 'None'\n  text 'x' exists\n",
    });
    const events = eventsIn(
      expectExit(await run('-R events --retries 1 --wait 100 -j 1'), 1).stdout,
    );
    const tests = new Map(ofType(events, 'start').map(({ test }) => [test.id, test]));
    ofType(events, 'end')
      .map(({ id, state, flaky }) => `${tests.get(id).kind} ${state}${flaky ? ' flaky' : ''}`)
      .should.eql([
        'test passed flaky',
        'hook failed',
        'test skipped',
        'step failed',
        'test skipped',
      ]);
    ofType(events, 'start')
      .slice(0, 2)
      .map(({ attempt }) => attempt)
      .should.eql([1, 2]);
    ofType(events, 'failure')
      .at(-1)
      .place.should.eql({ file: 'features/b.spec', line: 2, column: 3 });
  });

  it('gives the plan alone with --list, and a mistake with its place', async () => {
    const { run, write } = project({
      'features/a.spec': "scenario 'A':\n  visit /:\nscenario 'B':\n  visit /:\n",
    });
    const titlesAt = async (path) =>
      eventsIn(expectExit(await run(`${path} --list -R events`), 0).stdout).map(({ tests }) =>
        tests.map(({ title }) => title),
      );
    (await titlesAt('features')).should.eql([['A', 'B']]);
    (await titlesAt('features/a.spec:1')).should.eql([['A']]);
    write('features/b.spec', 'visit /');
    const [error, ...others] = eventsIn(expectExit(await run('-R events'), 2).stdout);
    error.mistakes
      .map(({ place }) => place)
      .should.eql([{ file: 'features/b.spec', line: 1, column: 8 }]);
    others.should.eql([]);
  });

  it('goes to a file beside the usual report, and serves merged shards', async () => {
    const { run, read } = project({ 'features/a.js': "it('works', () => {});" });
    expectExit(await run('--shard 1/1 -R events=out/events.jsonl'), 0).stdout.should.include(
      '1 passing',
    );
    const merged = expectExit(await run('merge -R events'), 0).stdout;
    for (const text of [read('out/events.jsonl'), merged])
      eventsIn(text)
        .map(({ type }) => type)
        .should.eql(['plan', 'start', 'end', 'summary']);
  });
});
