import { Endpoint } from '../../lib/driver/connectors/endpoint/endpoint';
import { SessionResult } from '../../lib/driver/connectors/endpoint/session-result';
import { vendorOf } from '../../lib/driver/connectors/endpoint/vendors';

describe('An endpoint', () => {
  it('tries its socket under its own path and query, and sends credentials to no other host', () => {
    new Endpoint('https://ann:pw@proxy.test/grid/wd/hub?key=k')
      .socketsFor('ws://node.test:4444/session/1/se/bidi?token=t')
      .map(({ url, headers }) => `${url} ${'authorization' in headers}`)
      .should.eql([
        'wss://proxy.test/grid/session/1/se/bidi?token=t&key=k true',
        'wss://proxy.test/grid/wd/hub/session/1/se/bidi?token=t&key=k true',
        'wss://proxy.test/session/1/se/bidi?token=t&key=k true',
        'ws://node.test:4444/session/1/se/bidi?token=t false',
      ]);
  });

  it('masks the keys among its capabilities, as they are and as they would be escaped', () => {
    const capabilities = {
      'LT:Options': { accessKey: 'a/"b', build: 'nightly' },
      'x:password': 'hunter2',
    };
    new Endpoint('http://grid.test', capabilities)
      .redact(`${JSON.stringify(capabilities)} a/"b a%2F%22b`)
      .should.contain('nightly')
      .and.not.match(/a\/|a%2F|hunter2/);
  });

  it('is a vendor by its domain or its options, and not by a name that only looks alike', () => {
    [
      vendorOf('hub-cloud.browserstack.com', {}),
      vendorOf('localhost', { 'lt:options': {} }),
      vendorOf('notsaucelabs.com', {}),
    ]
      .map((vendor) => vendor?.optionsKey)
      .should.eql(['bstack:options', 'lt:options', undefined]);
  });
});

describe("A session's result", () => {
  function markAfter(states, { isOrderly = true, isInFeature = false } = {}) {
    const result = new SessionResult();
    result.endFeature(states.map(([id, state]) => ({ id, state, title: id, feature: 'F' })));
    if (isInFeature) result.beginFeature();
    return result.scripts(vendorOf('hub.lambdatest.com', {}), { names: false, isOrderly }).join();
  }
  const PASSED = ['a', 'passed'];

  it('goes by the last try of each test', () => {
    markAfter([['a', 'failed'], PASSED]).should.equal('lambda-status=passed');
    markAfter([PASSED, ['b', 'failed']]).should.equal('lambda-status=failed');
  });

  it('is failed if it was cut short, and left open while a mail is awaited or nothing has run', () => {
    markAfter([PASSED], { isOrderly: false }).should.equal('lambda-status=failed');
    markAfter([PASSED], { isInFeature: true }).should.equal('lambda-status=failed');
    [markAfter([PASSED, ['b', 'undecided']]), markAfter([])].should.eql(['', '']);
  });
});
