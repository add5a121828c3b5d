import fc from 'fast-check';
import { awaitedWork } from '../../lib/driver/idle/awaited-work';

// The page arrives at 1,000 and is clicked at 10,000.
const [ARRIVAL, CLICK] = [1000, 10_000];
const RULES = {
  purpose: 'look',
  longestTimer: 1000,
  wait: 3000,
  isIgnored: (url) => url === '/ignored',
  actions: [CLICK],
  countsSince: -Infinity,
};

/** Work that descends from a task at `at` through timers with these delays. A timer's own is the last. */
function work(kind, at, delays = [], { isLoad = false, isAfterInput, afterUrl, ...rest } = {}) {
  const delayed = delays.reduce((sum, delay) => sum + delay, 0);
  const own = kind === 'timer' ? delays.at(-1) : 0;
  return {
    kind,
    name: 'GET',
    documentAt: ARRIVAL,
    realm: 'page',
    startedAt: at + delayed - own,
    delay: kind === 'timer' ? own : undefined,
    cause: {
      serial: 1,
      at,
      isLoad,
      isAfterInput,
      delayed,
      longestDelay: Math.max(0, ...delays),
      afterUrl,
      firstTimerAt: at,
    },
    ...rest,
  };
}

const isAwaited = (one, rules = {}, age = 0) =>
  awaitedWork(
    [one],
    { ...RULES, ...rules },
    Math.max(one.startedAt, rules.actions?.at(-1) ?? 0) + age,
  ).length === 1;
const times = (count, delay) => Array(count).fill(delay);
const LOAD = { isLoad: true };
const NO_ACTION = { actions: [] };
const CLICKED = { actions: [CLICK] };
const LEAVE = { purpose: 'leave' };
const ASK = { purpose: 'ask server' };

describe('The work that is waited for', () => {
  for (const [title, one, rules, age] of [
    ["an action's request, however old", work('request', CLICK), {}, 60_000],
    ['a timer of a second', work('timer', CLICK, [1000])],
    ['a longer timer, under a higher limit', work('timer', CLICK, [1500]), { longestTimer: 2000 }],
    ['the end of a long chain of timers', work('timer', CLICK, times(50, 100))],
    ['what a long timer has led to', work('request', CLICK, [5000])],
    ["an earlier action's request", work('request', CLICK), { actions: [CLICK, CLICK + 5000] }],
    [
      "an earlier action's retry",
      work('timer', CLICK, [500, 500]),
      { actions: [CLICK, CLICK + 600] },
    ],
    [
      'what follows input that the page has had, whatever the driver knows',
      work('timer', CLICK, [900, 900], { isAfterInput: true }),
      NO_ACTION,
    ],
    ['work of unknown cause, long after the action', work('call', CLICK + 60_000)],
    ["a load's timer", work('timer', ARRIVAL, [4, 1000], LOAD), NO_ACTION],
    ["a load's request, behind a long timer", work('request', ARRIVAL, [1500], LOAD), NO_ACTION],
    [
      "a load's request, just after the first action",
      work('request', ARRIVAL, [], LOAD),
      CLICKED,
      900,
    ],
    [
      'the timer of a frame that the action has opened',
      work('timer', CLICK + 50, [300], { ...LOAD, documentAt: CLICK + 40 }),
    ],
    ['a message that may yet be answered', work('message', CLICK), {}, 900],
    ['a worker that has not answered', work('worker', CLICK), {}, 2500],
    [
      'a worker that has just answered',
      work('worker', CLICK, [], { answeredAt: CLICK + 2000 }),
      {},
      2500,
    ],
    ['the frame of a busy page', work('frame', CLICK, [16]), {}, 2000],
    [
      'a request that an ignored one has led to',
      work('request', CLICK, [], { url: '/save', afterUrl: '/ignored' }),
    ],
    ['a slow write, before leaving', work('request', CLICK, [], { name: 'put' }), LEAVE, 2500],
    ['a debounce, before leaving', work('timer', CLICK, [800]), LEAVE],
    ['a read that has just begun, before leaving', work('request', CLICK), LEAVE, 500],
    ['a slow read, before asking the server', work('request', CLICK), ASK, 2500],
    [
      "a load's request, before asking the server",
      work('request', ARRIVAL, [], LOAD),
      { ...ASK, ...NO_ACTION },
    ],
  ]) {
    it(`includes ${title}`, () => isAwaited(one, rules, age).should.equal(true));
  }

  for (const [title, one, rules, age] of [
    ['a timer of over a second', work('timer', CLICK, [1001])],
    ['a timer on a paused clock', work('timer', CLICK, [100], { isPaused: true })],
    ['a slow poll that the action has started', work('request', CLICK, [2000, 2000])],
    ['a timer from before the action', work('timer', CLICK - 1, [20]), CLICKED],
    ['the request of an older timer', work('request', ARRIVAL, times(91, 100), LOAD), CLICKED],
    [
      "a load's request, long after the first action",
      work('request', ARRIVAL, [], LOAD),
      CLICKED,
      1000,
    ],
    [
      "a load's ticker, after its first second",
      work('timer', ARRIVAL, times(12, 100), LOAD),
      NO_ACTION,
    ],
    [
      'the ticker of an earlier action, once it has run for a wait',
      work('timer', CLICK, times(31, 100)),
      { actions: [CLICK, CLICK + 50] },
    ],
    [
      "a load's poll, after its first second",
      work('request', ARRIVAL, times(3, 100), { ...LOAD, startedAt: ARRIVAL + 1100 }),
      NO_ACTION,
    ],
    ['what has outlasted a wait', work('request', CLICK), { countsSince: CLICK + 3000 }],
    ['an ignored address', work('request', CLICK, [], { url: '/ignored' })],
    [
      'the pause between two requests to an ignored address',
      work('timer', CLICK, [100], { afterUrl: '/ignored' }),
    ],
    ['a message that has had no answer for a second', work('message', CLICK), {}, 1000],
    [
      'a worker that has been silent for a second since its answer',
      work('worker', CLICK, [], { answeredAt: CLICK }),
      {},
      1000,
    ],
    [
      'the frame that a hidden frame never draws',
      work('frame', CLICK, [16], { realm: 'frame' }),
      {},
      1000,
    ],
    ['a slow read, before leaving', work('request', CLICK), LEAVE, 1100],
    ['a ticker, before leaving', work('timer', CLICK, times(12, 100)), LEAVE],
    ['an animation by frames, before asking the server', work('frame', CLICK, times(5, 16)), ASK],
    [
      "a load's write, before leaving",
      work('request', ARRIVAL, [], { ...LOAD, name: 'POST' }),
      { ...LEAVE, ...NO_ACTION },
    ],
    [
      "a load's timer, before asking the server",
      work('timer', ARRIVAL, [300], LOAD),
      { ...ASK, ...NO_ACTION },
    ],
  ]) {
    it(`leaves out ${title}`, () => isAwaited(one, rules, age).should.equal(false));
  }

  describe('for any work', () => {
    const check = (...parts) => fc.assert(fc.property(...parts), { seed: 24, numRuns: 2000 });
    const kinds = [
      'timer',
      'frame',
      'request',
      'message',
      'broadcast',
      'event',
      'worker',
      'animation',
      'call',
    ];
    const delaysUpTo = (max, min = 0) =>
      fc.array(fc.integer({ min, max }), { minLength: 1, maxLength: 30 });
    const anyWork = fc
      .tuple(
        fc.constantFrom(...kinds),
        fc.integer({ min: ARRIVAL, max: 2 * CLICK }),
        fc.oneof(delaysUpTo(40), delaysUpTo(400), delaysUpTo(3000)),
        fc.record({
          isLoad: fc.boolean(),
          realm: fc.constantFrom('page', 'frame'),
          name: fc.constantFrom('GET', 'POST'),
        }),
      )
      .map((parts) => work(...parts));
    const anyRules = fc.record({ actions: fc.subarray([CLICK, CLICK + 500, CLICK + 5000]) });
    const anyAge = fc.nat(3000);

    it("includes all that descends from the last action through short timers, whatever the chain's length", () =>
      check(
        fc.constantFrom('timer', 'request', 'call'),
        fc.nat(9000),
        delaysUpTo(1000),
        anyAge,
        (kind, after, delays, age) => isAwaited(work(kind, CLICK + after, delays), {}, age),
      ));

    it('leaves out all that descends from an older timer', () =>
      check(
        fc.constantFrom(...kinds),
        fc.integer({ min: ARRIVAL, max: CLICK - 1 }),
        delaysUpTo(5000, 51),
        anyAge,
        (kind, at, delays, age) => !isAwaited(work(kind, at, delays), CLICKED, age),
      ));

    it('is no more for leaving than for asking the server, and no more for that than for a look', () =>
      check(anyWork, anyRules, anyAge, (one, rules, age) => {
        const [leave, ask, look] = [LEAVE, ASK, {}].map((purpose) =>
          isAwaited(one, { ...rules, ...purpose }, age),
        );
        return (!leave || ask) && (!ask || look);
      }));

    it('does not come back as time passes', () =>
      check(
        anyWork,
        anyRules,
        anyAge,
        anyAge,
        (one, rules, age, more) => isAwaited(one, rules, age) || !isAwaited(one, rules, age + more),
      ));

    it('is no less under a higher limit', () =>
      check(
        anyWork,
        anyRules,
        anyAge,
        fc.nat(5000),
        (one, rules, age, more) =>
          !isAwaited(one, rules, age) ||
          isAwaited(one, { ...rules, longestTimer: 1000 + more }, age),
      ));

    it('is none once the wait has run out, until the next action', () =>
      check(
        anyWork,
        anyRules,
        (one, rules) => !isAwaited(one, { ...rules, countsSince: Infinity }),
      ));
  });
});
