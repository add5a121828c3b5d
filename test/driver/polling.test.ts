import { Polling } from '../../lib/driver/network/polling';

describe('Polling', () => {
  /** The verdicts on requests that come in bunches of five after an action, on a page known to poll. */
  function verdictsOn(urlAt) {
    const polling = new Polling();
    const judge = (index, hasCause, time) =>
      polling.judge({ method: 'GET', url: urlAt(index), bodySize: 0 }, hasCause, time);
    for (const index of [0, 1, 2]) judge(index, false, 1000 * index);
    polling.noteAction();
    return Array.from({ length: 20 }, (_, index) =>
      judge(index + 3, true, 5000 + 300 * 2 ** Math.floor(index / 5)),
    );
  }

  it('is known within ten requests, though an endpoint tells of them in bunches', () => {
    verdictsOn((index) => `http://app/poll?t=${1_800_000_000_000 + index}`).should.eql([
      ...Array(10).fill('caused'),
      ...Array(10).fill('tick'),
    ]);
  });

  it('does not take in the different requests that an action makes at once', () => {
    verdictsOn((index) => `http://app/item?id=${index}`).should.eql(Array(20).fill('caused'));
  });
});
