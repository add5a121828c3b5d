import { FeatureRun } from '../../lib/runner/attempts/feature-run';
import { SerialOrder } from '../../lib/runner/serial-order';
import { plannedFeature, result } from '../support/plans';

/**
 * Runs a feature on a worker that plays one script for each pass. In a script, `a` passes, `!a` fails, `-a` skips
 * itself, `@a` waits for mail, `!hook>a` is a hook of `a` that fails, and `*a` crashes the worker.
 */
async function play(titles, scripts, { retries = 1, mail = [], ...fields } = {}) {
  const feature = plannedFeature('F', titles.split(' '), fields);
  const [asked, live] = [[], []];
  const worker = {
    async ask({ tests }) {
      asked.push(tests.join(' ').replaceAll('F:', ''));
      for (const word of scripts[asked.length - 1].split(' ')) {
        const [, sign, title, of] = /^([-!@*]?)([\w+]+)(?:>(\w+))?$/.exec(word);
        const isHook = title === 'hook';
        const state = { '!': 'failed', '-': 'skipped' }[sign] ?? 'passed';
        const own = result(title, state, {
          id: isHook ? 'F:+hook' : `F:${title}`,
          kind: isHook ? 'hook' : 'test',
        });
        const test = { id: own.id, kind: own.kind, title, suites: [], file: own.file };
        worker.listener({ is: 'busy', test });
        if (sign === '*') return { is: 'crash', reason: 'killed', since: 0, test };
        const waitForMail = async () => ({ result: result(title, mail.shift(), { id: own.id }) });
        const attempt = {
          result: own,
          hookOf: of && `F:${of}`,
          ...(sign === '@' && { waitForMail }),
        };
        worker.listener({ is: 'attempt', attempt: deepFreeze(attempt) });
      }
      return { is: 'done' };
    },
  };
  const claim = { get: async () => worker, release() {}, another: () => claim };
  const order = new SerialOrder(
    (event, to) => to === 'live' && event.result && live.push(event.result),
    false,
  );
  const receive = (notice) => (notice.is === 'attempt' ? notice : undefined);
  const options = {
    retries,
    idSuffix: '',
    bail: false,
    display: String,
    appIn: async () => ({ receive }),
  };
  await new FeatureRun({ feature, tests: feature.tests }, order.openPart(), claim, options).run(
    () => {},
  );
  const sumUp = (results) =>
    results
      .map(
        ({ title, state, earlierErrors }) => `${title} ${state}${'+'.repeat(earlierErrors.length)}`,
      )
      .join(', ');
  return { asked, results: sumUp(order.results), live: sumUp(live) };
}

function deepFreeze(value) {
  if (typeof value === 'object' && value !== null)
    Object.values(Object.freeze(value)).forEach(deepFreeze);
  return value;
}

describe('A pass', () => {
  it('reports the tests that a failed hook kept from running as skipped', async () => {
    (await play('a b c', ['a !hook>b'], { retries: 0 })).results.should.equal(
      'a passed, hook failed, b skipped, c skipped',
    );
  });

  it('fails the test in which the worker was lost, and skips the rest', async () => {
    (await play('a b c', ['a *b'], { retries: 0 })).results.should.equal(
      'a passed, b failed, c skipped',
    );
  });

  it('lets the mail decide a form, and does not keep later results from live subscribers', async () => {
    const { results, live } = await play('a b', ['@a b'], { retries: 0, mail: ['failed'] });
    [results, live].should.eql(['a failed, b passed', 'b passed, a failed']);
  });
});

describe('A retry', () => {
  it('runs only the test that failed, and reports it in its place with its earlier error', async () => {
    (await play('a b c', ['a !b c', 'b'])).should.eql({
      asked: ['a b c', 'b'],
      results: 'a passed, b passed+, c passed',
      live: 'a passed, c passed, b passed+',
    });
  });

  it('gives up after as many as were asked for', async () => {
    (await play('a', ['!a', '!a', '!a'], { retries: 2 })).results.should.equal('a failed++');
  });

  it('gives each failure a pass of its own', async () => {
    (await play('a b', ['!a !b', 'a', '!b'])).should.include({ results: 'a passed+, b failed+' });
  });

  it('runs a sequential feature again from its start, once for all its failures', async () => {
    const { asked, results } = await play('a b c d', ['a !b !c d', 'a b c'], { sequential: true });
    [asked[1], results].should.eql(['a b c', 'a passed, b passed+, c passed+, d passed']);
  });

  it('runs what a failed hook kept from running, and gives its error to the first of those', async () => {
    (await play('a b', ['!hook', 'a b'])).results.should.equal('a passed+, b passed');
  });

  it('runs what a crash kept from running', async () => {
    (await play('a b', ['*a', 'a b'])).results.should.equal('a passed+, b passed');
  });

  it('reports a test once although its afterEach hook failed', async () => {
    const { results, live } = await play('a b', ['a !hook>a', 'a b']);
    [results, live].should.eql(['a passed+, b passed', 'a passed+, b passed']);
  });

  it('keeps an afterEach hook that fails again as a failure', async () => {
    (await play('a', ['a !hook>a', 'a !hook>a'])).results.should.equal('a passed, hook failed+');
  });

  it('cannot mend a failed after hook', async () => {
    (await play('a', ['a !hook'])).should.deep.include({
      asked: ['a'],
      results: 'a passed, hook failed',
    });
  });

  it('does not let a test that skips itself hide its failure', async () => {
    (await play('a', ['!a', '-a'])).results.should.equal('a failed');
  });

  it('submits a form again whose mail did not come', async () => {
    (await play('a', ['@a', '@a'], { mail: ['failed', 'passed'] })).results.should.equal(
      'a passed+',
    );
  });

  it('runs all of a feature that defines tests as it runs', async () => {
    const { asked, results } = await play('a', ['a !+0 +1', 'a +0 +1']);
    [asked[1], results].should.eql(['a', 'a passed, +0 passed+, +1 passed']);
  });
});
