import fc from 'fast-check';
import { parseExactJson, toExactJson } from '../../lib/loader/long-numbers';

describe('Numbers in a fixture', () => {
  it('keep every digit', () => {
    const numbers = fc.stringMatching(/^-?[1-9]\d{0,30}(\.\d{0,30}[1-9])?$/);
    fc.assert(
      fc.property(numbers, fc.string(), (number, text) => {
        const json = `{"a":[${number}],"b":${JSON.stringify(text + number)}}`;
        return toExactJson(parseExactJson(json)) === json;
      }),
      { seed: 3, numRuns: 1000 },
    );
  });

  it('stay numbers where that loses nothing', () => {
    parseExactJson('[100, 19.90, 2.0, 1e3, -0.5]').should.eql([100, 19.9, 2, 1000, -0.5]);
  });
});
