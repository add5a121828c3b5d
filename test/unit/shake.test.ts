import fc from 'fast-check';
import { fewestThatFail } from '../../lib/runner/weak-tests/shake';

describe('Shaking', () => {
  it('narrows a failure to exactly the requests that it needs', () =>
    fc.assert(
      fc.asyncProperty(
        fc.shuffledSubarray([...'abcdefghijklmnop'], { minLength: 1 }),
        fc.nat(3),
        async (names, more) => {
          const needed = names.toSorted().slice(0, more + 1);
          const found = await fewestThatFail(names, async (some) =>
            needed.every((name) => some.includes(name)),
          );
          found.should.have.members(needed);
        },
      ),
      { seed: 1 },
    ));
});
