import fc from 'fast-check';
import { isFormattingOf } from '../../lib/page/fields/formatting';

describe('A formatting of the text that was filled in', () => {
  const pairs = (text) =>
    text
      .trim()
      .split('\n')
      .map((line) => line.trim().split('|'));

  it('may add and drop separators, units, blanks and case', () => {
    pairs(`5551234567|(555) 123-4567
      5551234567|+1 (555) 123-4567
      07400123456|+44 7400 123456
      (555) 123-4567|5551234567
      555|(555) ___-____
      31/12|31/12/yyyy
      1/2/1999|01/02/1999
      1234.5|$ 1,234.50
      1234.5|1.234,50 €
      -12|-$12.00
      12|12 kg
      Café|CAFE
      example.test|https://example.test
      123456789|•••-••-6789
      |(___) ___
      |0.00`)
      .filter(([wanted, actual]) => !isFormattingOf(wanted, actual))
      .should.eql([]);
  });

  it('may not change what it says', () => {
    pairs(`12.5|125
      1.5|1,500
      1500|1.50
      25|0.25
      12.345|12.35
      -5|5
      5|-5
      12|120
      9007199254740993|9007199254740992
      new|oldnew
      new|old new
      a@b|ab
      f(|f()
      - item|item
      abc|
      |1`)
      .filter(([wanted, actual]) => isFormattingOf(wanted, actual))
      .should.eql([]);
  });

  it('never loses a digit or a letter', () => {
    const texts = fc.stringMatching(/^[1-9a-z]{2,12}$/);
    fc.assert(
      fc.property(texts, fc.nat(), (text, at) => {
        const shorter = [...text].toSpliced(at % text.length, 1).join('');
        return !isFormattingOf(text, shorter);
      }),
      { seed: 7, numRuns: 2000 },
    );
  });
});
