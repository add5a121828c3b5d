import { waitPolicyFor } from '../../lib/dsl/calls/wait-policy';

const present = { locator: { steps: [] }, expectation: { of: 'present' }, negated: false };
const absent = { ...present, negated: true };
const unchecked = {
  ...present,
  locator: { steps: [{ kind: 'find', finder: { states: { checked: false } } }] },
};

function wordsFor(method, args, timing, inside) {
  const { looksOnce, awaitsIdle, awaitsSaving } = waitPolicyFor(method, args, timing, {
    wait: 3000,
    inside,
  });
  return [
    awaitsSaving && 'saving',
    awaitsIdle && `idle ${awaitsIdle}`,
    looksOnce ? 'once' : 'waits',
  ]
    .filter(Boolean)
    .join(', ');
}

describe('The wait policy', () => {
  const CASES = [
    ['an assertion', 'expect', present, {}, undefined, 'waits'],
    ['a negative', 'expect', absent, {}, undefined, 'idle unless loading, waits'],
    [
      'an assertion on what is not checked',
      'expect',
      unchecked,
      {},
      undefined,
      'idle unless loading, waits',
    ],
    ['once', 'expect', present, { look: 'once' }, undefined, 'idle unless loading, once'],
    ['now', 'expect', absent, { look: 'now' }, undefined, 'once'],
    ['whenIdle', 'expect', present, { whenIdle: true }, undefined, 'idle always, waits'],
    [
      'whenIdle with now',
      'expect',
      present,
      { whenIdle: true, look: 'now' },
      undefined,
      'idle always, once',
    ],
    ['a negative in wait.until', 'expect', absent, {}, 'condition', 'once'],
    ['an assertion in wait.retry', 'expect', present, {}, 'block', 'idle unless loading, once'],
    ['a read', 'read', {}, {}, undefined, 'waits'],
    ['a condition such as is.visible', 'read', { orFalse: true }, {}, undefined, 'once'],
    ['a read in wait.retry', 'read', {}, {}, 'block', 'idle always, once'],
    ['length', 'count', {}, {}, undefined, 'once'],
    ['texts', 'texts', {}, {}, undefined, 'idle unless loading, waits'],
    ['texts in wait.until', 'texts', {}, {}, 'condition', 'once'],
    ['an action in a wait', 'act', {}, {}, 'block', 'waits'],
    ['an action with now', 'act', {}, { look: 'now' }, undefined, 'once'],
    ['a visit', 'visit', {}, {}, undefined, 'saving, waits'],
    ['a visit with now', 'visit', {}, { look: 'now' }, undefined, 'waits'],
  ];
  for (const [name, method, args, timing, inside, words] of CASES)
    it(`for ${name} is: ${words}`, () =>
      void wordsFor(method, args, timing, inside).should.equal(words));

  it("takes a query's own wait over the suite's, also 0", () => {
    [{}, { wait: 0 }]
      .map((timing) => waitPolicyFor('read', {}, timing, { wait: 3000 }).wait)
      .should.eql([3000, 0]);
  });
});
