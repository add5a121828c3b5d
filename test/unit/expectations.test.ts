import { expect } from 'chai';
import { holdsByAbsence } from '../../lib/base/absence';
import { QUERY_METHODS } from '../../lib/dsl/assertions/expectations';

const have = (name, ...args) => QUERY_METHODS[name](false, args);
const contain = (name, ...args) => QUERY_METHODS[name](true, args);

describe('An expectation', () => {
  it('is worded as it was written', () => {
    [
      have('text', 'Tea'),
      contain('value', /t/i),
      have('attr', 'href'),
      contain('texts', ['a', 'b']),
    ]
      .map(([, words]) => words)
      .should.eql([
        'have text "Tea"',
        'contain value /t/i',
        'have attribute href',
        'contain texts ["a", "b"]',
      ]);
  });

  it('has a range for a count, whose bounds are left out', () => {
    have('count', 3)[0].range.should.eql({ least: 3, most: 3 });
    have('count', { above: 1, below: 5 })[0].range.should.eql({ least: 2, most: 4 });
  });

  const REFUSED = {
    'a count that no number has': [
      () => have('count', { above: 1, below: 2 }),
      'No count is above 1 and below 2.',
    ],
    'a count with no bound': [() => have('count', {}), 'needs "above", "below" or both'],
    'a negative count': [() => have('count', -1), 'a whole number'],
    'a class with its dot': [() => have('class', '.done'), 'without its dot: "done"'],
    'no texts to contain': [() => contain('texts', []), 'one text or more'],
    'a missing text': [() => have('text', undefined), 'The expected text'],
  };
  for (const [name, [build, message]] of Object.entries(REFUSED))
    it(`refuses ${name}`, () => void expect(build).to.throw(message));

  it('holds by absence where a page that has not got there yet would meet it', () => {
    const byAbsence = ([expectation], negated = false) => holdsByAbsence({ expectation, negated });
    const early = [have('count', 0), have('count', { below: 3 }), have('texts', [])];
    early.map((one) => byAbsence(one)).should.eql([true, true, true]);
    const late = [have('count', 2), have('count', { above: 0 }), have('text', 'Tea')];
    late.map((one) => byAbsence(one)).should.eql([false, false, false]);
    late.map((one) => byAbsence(one, true)).should.eql([true, true, true]);
  });
});
