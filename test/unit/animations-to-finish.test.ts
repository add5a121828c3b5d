import { expect } from 'chai';
import { animationsToFinish } from '../../lib/driver/idle/animations-to-finish';

const animation = (id, delay, startedAt = 0) => ({
  id,
  kind: 'animation',
  realm: 'page',
  delay,
  startedAt,
});
const timer = (id, delay, more) => ({
  ...animation(id, delay),
  kind: 'timer',
  name: 'setTimeout',
  ...more,
});
const toFinish = (...work) => animationsToFinish(work, work);

describe('The animations that may end at once', () => {
  it('come with the timers that begin and end with them, each in its order', () => {
    toFinish(timer(1, 555), animation(2, 550, 16), animation(3, 300), timer(4, 300)).should.eql({
      animations: [3, 2],
      timers: [4, 1],
    });
  });

  for (const [title, other] of Object.entries({
    'a timer of another length': timer(2, 400),
    'a timer from another moment': timer(2, 550, { startedAt: 300 }),
    'an interval': timer(2, 550, { name: 'setInterval' }),
    "a worker's timer": timer(2, 550, { realm: 'worker' }),
    'a request': { kind: 'request', name: 'GET', realm: 'page', startedAt: 0 },
  })) {
    it(`are none while ${title} is waited for too`, () =>
      expect(toFinish(animation(1, 550), other)).to.equal(undefined));
  }

  it('leave out those that nothing waits for', () => {
    const [ending, ended] = [timer(1, 200), animation(2, 200)];
    animationsToFinish([ending], [ending, ended, animation(3, 5000)]).should.eql({
      animations: [2],
      timers: [1],
    });
  });
});
