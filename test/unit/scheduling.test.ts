import { Slots } from '../../lib/runner/scheduling/slots';
import { intoStages } from '../../lib/runner/scheduling/stages';

describe('Slots', () => {
  it('are given out from the lowest', async () => {
    const slots = new Slots(3);
    [await slots.take(), await slots.take(), slots.free].should.eql([0, 1, [2]]);
  });

  it('go first to where a worker is running, if such a slot is free', async () => {
    const slots = new Slots(3);
    const hasWorker = (slot) => slot === 2;
    [await slots.take(hasWorker), await slots.take(hasWorker)].should.eql([2, 0]);
  });

  it('pass to those who wait in the order in which they asked, and are never free in between', async () => {
    const slots = new Slots(2);
    const taken = ['a', 'b', 'c', 'd'].map(() => slots.take());
    slots.release(1);
    slots.release(0);
    slots.free.should.eql([]);
    (await Promise.all(taken)).should.eql([0, 1, 1, 0]);
    slots.release(0);
    slots.release(1);
    slots.isAnyTaken.should.be.false;
  });
});

describe('Stages', () => {
  const work = (name) => ({
    name,
    unit: [...name].map((file) => ({ feature: { file, alone: file === file.toUpperCase() } })),
  });
  const stages = (names, options) =>
    intoStages(names.split(' ').map(work), { slots: 2, bail: false, ...options }).map((stage) =>
      stage.map(({ name }) => name).join(' '),
    );

  it('begin with the longest work, and with work whose time is not known', () => {
    stages('a b cd e', { times: { a: 1, b: 5, c: 3, d: 3 } }).should.eql(['e cd b a']);
  });

  it('keep the order of the files without times, on one slot, and with bail', () => {
    const times = { a: 1, b: 5 };
    stages('a bc d').should.eql(['a bc d']);
    stages('a b', { times, slots: 1 }).should.eql(['a b']);
    stages('a b', { times, bail: true }).should.eql(['a b']);
  });

  it('give each unit with a feature that is to be alone a stage after the others', () => {
    stages('A b cD e').should.eql(['b e', 'A', 'cD']);
    stages('A b', { slots: 1 }).should.eql(['A b']);
  });
});
