import fc from 'fast-check';
import { canSpell, requiredTextOf } from '../../lib/page/seeing/required-text';

describe('The text that a RegExp requires', () => {
  for (const [expression, required] of [
    [/Successfully deployed/, 'Successfully deployed'],
    [/^\d+ items? left$/, ' item'],
    [/Total: \$4\.50/, 'Total: $4.50'],
    [/Saved|Sent/, ''],
    [/Order (12)?345/, 'Order '],
    [/ab{0,2}c/, 'a'],
    [/\u0041bcdef/, ''],
    [/Größe 42/, 'e 42'],
  ]) {
    it(`is "${required}" for ${expression}`, () => {
      requiredTextOf(expression.source).should.equal(required);
    });
  }

  it('is in every text that matches', () => {
    const tokens = [
      'a',
      'b',
      'ab',
      '.',
      '?',
      '*',
      '+',
      '|',
      '(a)',
      '(?!b)',
      '[ab]',
      '{0,2}',
      '\\.',
      '\\w',
      '\\x61',
      '^',
      '$',
    ];
    const source = fc
      .array(fc.constantFrom(...tokens), { maxLength: 6 })
      .map((some) => some.join(''));
    const text = fc.string({ unit: fc.constantFrom('a', 'b', '.'), maxLength: 6 });
    const holds = (source, text) => {
      try {
        new RegExp(source);
      } catch {
        return true;
      }
      return !new RegExp(source).test(text) || text.includes(requiredTextOf(source));
    };
    fc.assert(fc.property(source, text, holds), { seed: 27, numRuns: 5000 });
  });

  it('can be spelled exactly if some of the pieces join up to it', () => {
    const word = (maxLength) =>
      fc.string({ unit: fc.constantFrom('a', 'b'), minLength: 1, maxLength });
    const joinings = (pieces) =>
      pieces.reduce((all, piece) => all.flatMap((text) => [text, text + piece]), ['']);
    const holds = (pieces, text) =>
      canSpell(pieces, text) === joinings(pieces).some((joined) => joined.includes(text));
    fc.assert(fc.property(fc.array(word(3), { maxLength: 5 }), word(6), holds), {
      seed: 27,
      numRuns: 3000,
    });
  });
});
