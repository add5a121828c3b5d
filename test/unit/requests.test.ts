import { describeGivingUp } from '../../lib/driver/idle/describe-work';
import { placeReport, workOfRequests } from '../../lib/driver/idle/place-work';
import { RequestTracker } from '../../lib/driver/idle/request-tracker';

const begun = (id, more = {}) => ({
  is: 'begun',
  id,
  method: 'GET',
  url: `http://app/${id}`,
  kind: 'data',
  frame: 'top',
  isParsed: false,
  ...more,
});
const idsOf = (requests) => requests.map(({ id }) => id);

describe('The request tracker', () => {
  let tracker;
  beforeEach(() => (tracker = new RequestTracker()));

  it('keeps a request until the page has had time to deal with its end', () => {
    tracker.handle(begun('a'), 0);
    tracker.handle({ is: 'ended', id: 'a' }, 500);
    [tracker.open, tracker.stillOpen(510), tracker.stillOpen(600)]
      .map(idsOf)
      .should.eql([[], ['a'], []]);
  });

  it('does not open a request again whose beginning is reported after its end', () => {
    tracker.handle({ is: 'ended', id: 'a' }, 0);
    tracker.handle(begun('a'), 1);
    tracker.open.should.eql([]);
  });

  it('follows a redirect under its first address', () => {
    tracker.handle(begun('a'), 0);
    tracker.handle({ is: 'redirected', id: 'a' }, 5);
    tracker.open[0].redirectedAt.should.equal(5);
    tracker.handle(begun('a', { url: 'http://app/next' }), 6);
    tracker.open[0].should.include({ url: 'http://app/a', redirectedAt: undefined });
  });

  it('leaves out beacons, sockets and the requests of a frame that has gone', () => {
    for (const [id, more] of Object.entries({
      a: { kind: 'background' },
      b: { kind: 'socket' },
      c: { frame: 'inner' },
      d: {},
    }))
      tracker.handle(begun(id, more), 0);
    tracker.dropFrames((frame) => frame === 'inner');
    idsOf(tracker.open).should.eql(['d']);
  });
});

describe("The browser's account of requests", () => {
  const place = { documentAt: 0 };
  const cause = (at) => ({ serial: 1, at, isLoad: false, delayed: 0, longestDelay: 0 });
  const request = { ...begun('cart'), startedAt: 5000 };
  const causesOf = (claims, work = []) =>
    workOfRequests([request], { work, claims }, place).map(({ cause }) => cause.at);
  const claim = (startedAt, at, more) => ({
    url: 'http://app/cart#x',
    startedAt,
    cause: cause(at),
    isEndObserved: false,
    ...more,
  });

  it('gives a request that no script has made an unknown cause, of its own time', () => {
    causesOf([]).should.eql([5000]);
    causesOf([claim(100, 1)]).should.eql([5000]);
  });

  it('adds nothing for one whose end the observer sees', () => {
    causesOf([claim(4990, 1, { isEndObserved: true })]).should.eql([]);
    causesOf([], [{ url: 'http://app/cart' }]).should.eql([]);
  });

  it('keeps the cause of each script that may have made it', () => {
    causesOf([claim(4900, 1), claim(4990, 4990)]).should.eql([1, 4990]);
  });

  it("is joined with a page's on the driver's clock", () => {
    const report = {
      now: 300,
      claims: [],
      work: [{ kind: 'timer', startedAt: 250, cause: cause(200) }],
    };
    const [timer] = placeReport(report, 9000, place).work;
    [timer.startedAt, timer.cause.at].should.eql([8952, 8902]);
  });
});

describe('The words for a wait that has run out', () => {
  it("name each piece of work once, with the page's line and its caller's outside a library", () => {
    const stack =
      'Error\n    at a (anonymous:1:5)\n    at send (http://app/lib.js?v=2:2:90)\n    at http://app/lib.js?v=2:3:1\n    at pay (http://app/till.js:14:3)';
    const post = { kind: 'request', name: 'post', url: 'http://app/pay', stack };
    const timer = {
      kind: 'timer',
      name: 'setInterval',
      delay: 250,
      stack: 'a@anonymous:1:5\ntick@http://app/:7:1\n',
    };
    describeGivingUp([post, post, timer], 3000).should.equal(
      'went on after 3 s without an answer to POST http://app/pay (begun at http://app/lib.js:2, from http://app/till.js:14), ' +
        'and with the page still waiting for a setInterval of 250 ms (begun at http://app/:7)',
    );
  });
});
