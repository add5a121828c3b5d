import { should as getShould } from 'chai';
import fc from 'fast-check';
import { splitUnit } from '../../lib/runner/scheduling/split-unit';
import { shareOf, weighByTime } from '../../lib/runner/selecting/shard';
import { SignIns } from '../../lib/runner/services/sign-ins';
import { plannedFeature } from '../support/plans';

const should = getShould();

const selected = (title, tests, fields) => {
  const feature = plannedFeature(title, tests.split(''), fields);
  return { feature, tests: feature.tests };
};

describe('A parallel feature', () => {
  const split = (unit, slots) =>
    splitUnit(unit, slots, ({ tests }) => tests.map(({ title }) => title).join('')).map((own) =>
      own.join('+'),
    );

  it('goes out test by test or, with hooks around it, in a share for each worker', () => {
    const unit = [
      selected('A', 'ab'),
      selected('B', 'cde', { parallel: 'tests' }),
      selected('C', 'fghij', { parallel: 'shares' }),
      selected('D', 'k'),
    ];
    split(unit, 2).should.eql(['ab+k', 'c', 'd', 'e', 'fgh', 'ij']);
    split(unit, 1).should.eql(['ab+cde+fghij+k']);
  });

  it('stays whole where another feature needs it, or it another', () => {
    split(
      [
        selected('A', 'ab', { parallel: 'tests' }),
        selected('B', 'cd', { parallel: 'tests', dependsOn: ['A'] }),
      ],
      4,
    ).should.eql(['ab+cd']);
  });
});

describe('Shards by time', () => {
  const divide = (units, timings, count) =>
    Array.from({ length: count }, (_, at) =>
      [
        ...shareOf(
          units,
          at + 1,
          count,
          weighByTime(units, timings, (file) => file.slice(5, -3)),
        ),
      ].map(([{ feature }]) => feature.id),
    );

  it('balance the time, and reckon a new file by its tests', () => {
    const units = [
      [selected('slow', 'a')],
      [selected('quick', 'abcd')],
      [selected('brief', 'abc')],
      [selected('new', 'ab')],
    ];
    divide(units, { slow: 7000, quick: 400, brief: 600, gone: 9000 }, 2).should.eql([
      ['slow'],
      ['new', 'brief', 'quick'],
    ]);
  });

  it('run each file once, whatever the times', () => {
    const times = fc.array(fc.option(fc.nat(5000), { nil: undefined }), {
      minLength: 1,
      maxLength: 12,
    });
    fc.assert(
      fc.property(times, fc.integer({ min: 1, max: 5 }), (all, count) => {
        const names = all.map((_, at) => `f${at}`);
        const timings = Object.fromEntries(names.map((name, at) => [name, all[at]]));
        divide(
          names.map((name) => [selected(name, 'ab')]),
          timings,
          count,
        )
          .flat()
          .should.have.members(names);
      }),
      { seed: 20261231, numRuns: 100 },
    );
  });
});

describe('Sign-ins', () => {
  const worker = () => {
    let end;
    return { ended: new Promise((resolve) => (end = resolve)), end: () => end() };
  };
  const FAILURE = { failure: { message: 'no' } };

  it('are done by the first to ask, while the others wait', async () => {
    const signIns = new SignIns(0);
    should.not.exist(await signIns.ask('ann', worker()));
    const waiting = signIns.ask('ann', worker());
    signIns.settle('ann', { state: 1 });
    [await waiting, await signIns.ask('ann', worker())].should.eql([{ state: 1 }, { state: 1 }]);
  });

  it('fail for good once the retries are used up', async () => {
    const signIns = new SignIns(1);
    for (let tries = 0; tries < 2; tries++) {
      should.not.exist(await signIns.ask('ann', worker()));
      signIns.settle('ann', FAILURE);
    }
    (await signIns.ask('ann', worker())).should.eql(FAILURE);
  });

  it('leave nobody waiting for a worker that has ended, or in a circle', async () => {
    const [signIns, one, two] = [new SignIns(0), worker(), worker()];
    await Promise.all([signIns.ask('ann', one), signIns.ask('bob', two)]);
    const waiting = signIns.ask('bob', one);
    (await signIns.ask('ann', two)).failure.message.should.contain('in a circle');
    two.end();
    (await waiting).failure.message.should.contain('the worker that was signing in ended');
  });
});
