import { expect } from 'chai';
import { planSkip } from '../../lib/page/idle/plan-skip';

const NOW = 10_000;
const RULES = { longestAnimation: 500, longestSkip: 1000, longestTimer: 1000 };

const animation = (delay, startedAt = NOW) => ({ delay, startedAt });
const work = (kind, name, more = {}) => {
  const { delay = 0, startedAt = NOW } = more;
  const cause = { at: startedAt, delayed: delay, longestDelay: delay, ...more.cause };
  return { kind, name, startedAt, ...more, cause };
};
const timer = (delay, more) => work('timer', 'setTimeout', { delay, ...more });
const skipOf = (animations, open = [], rules = {}) =>
  planSkip(animations, open, { ...RULES, ...rules }, NOW)?.by;

describe('Skipping animations for an action', () => {
  it('goes as far as the next end', () => {
    skipOf([animation(450), animation(300)]).should.equal(300);
  });

  it('takes ends that are close together in one step', () => {
    skipOf([animation(10), animation(40), animation(80)]).should.equal(80);
    skipOf([animation(10), animation(400)]).should.equal(100);
  });

  it('takes along a timer that ends with an animation, though that began late', () => {
    const twin = timer(305, { startedAt: NOW - 90 });
    planSkip([animation(300)], [twin], RULES, NOW).should.eql({ by: 215, timers: [twin] });
  });

  for (const [name, open] of Object.entries({
    'a debounce': timer(150),
    'a timer that a second animation could overtake': timer(900),
    'a request': work('request', 'POST'),
    'a frame': work('frame', 'requestAnimationFrame'),
    'a countdown that began with it': work('timer', 'setInterval', {
      delay: 100,
      cause: { delayed: 300 },
    }),
  })) {
    it(`does not pass ${name}`, () => expect(skipOf([animation(300)], [open])).to.be.undefined);
  }

  for (const [name, open] of Object.entries({
    "a notice's timer": timer(6000),
    'a long poll': work('request', 'GET', { startedAt: NOW - 5000 }),
    'an older ticker': work('timer', 'setInterval', {
      delay: 50,
      cause: { at: NOW - 400, delayed: 400 },
    }),
  })) {
    it(`leaves ${name} as it is`, () => {
      planSkip([animation(300)], [open], RULES, NOW).should.eql({ by: 300, timers: [] });
    });
  }

  it('does nothing for a long animation, nor beyond its allowance', () => {
    expect(skipOf([animation(900)])).to.be.undefined;
    expect(skipOf([animation(300)], [], { longestSkip: 200 })).to.be.undefined;
    expect(skipOf([])).to.be.undefined;
  });
});
